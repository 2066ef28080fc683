using System.Text.Json;
using Knack.Control;

namespace Knack.Robots;

/// <summary>The four requests of the robot protocol, over any connection.</summary>
/// <param name="send">Sends a request and returns the whole reply.</param>
/// <param name="logTail">What to append to the message of a fault.</param>
internal sealed class RobotRequests(
    Func<string, Action<Utf8JsonWriter>, CancellationToken, Task<JsonElement>> send, Func<Task<string>> logTail)
{
    public RequestClock Clock { get; } = new(TimeProvider.System);

    /// <summary>What the last result gave as its seconds, if that was no duration. Only a robot check tells of it.</summary>
    public string? IgnoredSeconds { get; private set; }

    public async ValueTask ResetAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        await CallAsync("reset", "skill", skill, Replies.Reset, cancellation, json =>
        {
            if (state is not null)
            {
                json.WriteString("state", state);
            }

            WriteArguments(json, arguments);
        });

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        CallAsync("sense", "name", name, Replies.Sense, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        CallAsync("behave", "name", behaviour.Name, Replies.Behave, cancellation, json =>
        {
            if (behaviour.Args is { } args)
            {
                WriteArgs(json, args, behaviour);
            }

            if (behaviour.Trajectory is { } trajectory)
            {
                WriteTrajectory(json, trajectory);
            }
        });

    public ValueTask<CheckResult> CheckAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        CallAsync("check", "name", name, Replies.Check, cancellation, json => WriteArguments(json, arguments));

    /// <summary>An older robot may refuse a field that it does not know, so a skill without arguments sends none.</summary>
    private static void WriteArguments(Utf8JsonWriter json, IReadOnlyDictionary<string, ArgumentValue> arguments)
    {
        if (arguments.Count == 0)
        {
            return;
        }

        json.WriteStartObject("arguments");
        foreach ((string name, ArgumentValue value) in arguments)
        {
            json.WritePropertyName(name);
            value.ToJson().WriteTo(json);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes them anew, because their own text may span lines.</summary>
    private static void WriteArgs(Utf8JsonWriter json, JsonElement args, Behaviour behaviour)
    {
        IReadOnlyDictionary<string, double> chosen = behaviour.ArgValues;
        json.WritePropertyName("args");
        if (chosen.Count == 0)
        {
            args.WriteTo(json);
            return;
        }

        json.WriteStartObject();
        foreach (JsonProperty arg in args.EnumerateObject().Where(arg => !chosen.ContainsKey(arg.Name)))
        {
            arg.WriteTo(json);
        }

        foreach (Parameter parameter in behaviour.ArgParameters)
        {
            json.WritePropertyName(parameter.Name);
            WriteValue(json, parameter, chosen[parameter.Name]);
        }

        json.WriteEndObject();
    }

    /// <summary>
    /// Unless all of a parameter's values are whole, each has a point or an exponent. Python would otherwise read 0 or a range's
    /// end as an integer, which a ROS 2 message refuses for a float.
    /// </summary>
    private static void WriteValue(Utf8JsonWriter json, Parameter parameter, double value)
    {
        string text = parameter.ToJson(value).ToJsonString();
        json.WriteRawValue(parameter.IsWhole || text.AsSpan().ContainsAny('.', 'E') ? text : $"{text}.0");
    }

    private static void WriteTrajectory(Utf8JsonWriter json, Trajectory trajectory)
    {
        json.WritePropertyName("trajectory");
        JsonSerializer.Serialize(json, new
        {
            channels = trajectory.Channels,
            time = trajectory.Time.ToArray(),
            values = Enumerable.Range(0, trajectory.Length).Select(row => trajectory.Row(row).ToArray()),
        });
    }

    private async ValueTask<T> CallAsync<T>(
        string method, string key, string name, Func<JsonElement, T> read, CancellationToken cancellation,
        Action<Utf8JsonWriter>? more = null)
    {
        try
        {
            return read(await Clock.TimeAsync(RequestAsync));
        }
        catch (WrongAnswerException wrong)
        {
            throw wrong.At($"{method} '{name}'", await logTail());
        }

        async ValueTask<JsonElement> RequestAsync()
        {
            IgnoredSeconds = null;
            JsonElement result = Replies.Result(await send(method, WriteParameters, cancellation));

            // A robot that is older than this field may use its name for something else, so a wrong one is no fault.
            if (result.Field("seconds") is { ValueKind: not JsonValueKind.Null } seconds && !Clock.Report(seconds.AsNumber()))
            {
                IgnoredSeconds = seconds.Excerpt();
            }

            return result;
        }

        void WriteParameters(Utf8JsonWriter json)
        {
            json.WriteString(key, name);
            more?.Invoke(json);
        }
    }
}
