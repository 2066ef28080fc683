using System.Text.Json;

namespace Knack.Robots;

/// <summary>The four requests of the robot protocol, over any connection.</summary>
/// <param name="send">Sends a request and returns the whole reply.</param>
/// <param name="logTail">What to append to the message of a fault.</param>
internal sealed class RobotRequests(
    Func<string, Action<Utf8JsonWriter>, CancellationToken, Task<JsonElement>> send, Func<Task<string>> logTail)
{
    public async ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        await CallAsync("reset", "skill", skill, Replies.Reset, cancellation, json =>
        {
            if (state is not null)
            {
                json.WriteString("state", state);
            }
        });

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        CallAsync("sense", "name", name, Replies.Sense, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        CallAsync("behave", "name", behaviour.Name, Replies.Behave, cancellation, json =>
        {
            if (behaviour.Args is { } args)
            {
                WriteArgs(json, args, behaviour.Values);
            }

            if (behaviour.Trajectory is { } trajectory)
            {
                WriteTrajectory(json, trajectory);
            }
        });

    public ValueTask<CheckResult> CheckAsync(string name, CancellationToken cancellation) =>
        CallAsync("check", "name", name, Replies.Check, cancellation);

    /// <summary>
    /// Writes them anew, because their own text may span lines. A chosen value always has a point or an exponent: Python would
    /// otherwise read 0 or a range's end as an integer, which a ROS 2 message refuses for a float.
    /// </summary>
    private static void WriteArgs(Utf8JsonWriter json, JsonElement args, IReadOnlyDictionary<string, double> chosen)
    {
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

        foreach ((string name, double value) in chosen)
        {
            string text = JsonSerializer.Serialize(value);
            json.WritePropertyName(name);
            json.WriteRawValue(text.AsSpan().ContainsAny('.', 'E') ? text : $"{text}.0");
        }

        json.WriteEndObject();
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
            return read(Replies.Result(await send(method, WriteParameters, cancellation)));
        }
        catch (WrongAnswerException wrong)
        {
            throw wrong.At($"{method} '{name}'", await logTail());
        }

        void WriteParameters(Utf8JsonWriter json)
        {
            json.WriteString(key, name);
            more?.Invoke(json);
        }
    }
}
