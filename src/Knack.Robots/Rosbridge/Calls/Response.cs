using System.Globalization;
using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>What a service, action or topic answered. "The robot said no" is an answer; "the call broke" throws.</summary>
/// <param name="Source">Who answered.</param>
/// <param name="Values">The response, result or message.</param>
/// <param name="Aborted">Whether the server of an action gave its goal up.</param>
internal sealed record Response(Endpoint Source, JsonElement Values, bool Aborted = false)
{
    private const int Succeeded = 4;
    private const int Cancelled = 5;
    private const int GaveUp = 6;
    private const int LongestReason = 1000;

    private static readonly FieldPath Success = new("success");
    private static readonly FieldPath Data = new("data");
    private static readonly FieldPath ErrorCode = new("error_code");
    private static readonly FieldPath Message = new("message");

    /// <summary>Where the usual types explain a failure. Franka's gripper uses <c>error</c>.</summary>
    private static readonly string[] ReasonFields = ["message", "error_string", "error", "error_message", "error_msg"];

    public static JsonElement Nothing { get; } = JsonElement.Parse("{}");

    /// <summary>What a ROS 1 action server says beside its result.</summary>
    public string? StatusText { get; init; }

    /// <summary>The robot's own words on what went wrong, if it has any.</summary>
    public string? Reason =>
        ReasonFields.Select(name => Values.Field(name)?.AsText()).Append(StatusText)
            .FirstOrDefault(text => text is { Length: > 0 }) is { } reason ? LenientJson.Shorten(reason, LongestReason) : null;

    /// <summary>Whether it holds measures, and does not say that it failed or saw nothing.</summary>
    public bool HasMeasured => !HasNoOutcome && (Source.Field is null ? Success.Find(Values)?.AsFlag() != false : AsVerdict());

    /// <summary>
    /// Whether the goal was aborted and the endpoint's own <c>field</c> does not tell how it went. A gripper may abort because it
    /// has stalled on the object, and say so. A zero, false or empty field tells nothing: a result that nobody filled in has it.
    /// </summary>
    private bool HasNoOutcome => Aborted && !IsFilledIn(Source.Field?.Find(Values));

    public static Response Of(Endpoint source, JsonElement reply)
    {
        JsonElement values = reply.Field("values") ?? Nothing;
        if (reply.Field("result")?.AsFlag() != true)
        {
            // This includes the bridge's own time-out, after which the robot may be moving still.
            throw WrongAnswerException.NoReply(
                $"the call of the {source} broke: {LenientJson.Shorten(values.AsText() ?? reply.Excerpt(), LongestReason)}");
        }

        if (source.Kind == EndpointKind.Service)
        {
            return values.ValueKind == JsonValueKind.Object
                ? new(source, values)
                : throw WrongAnswerException.Expected($"an object as \"values\" from the {source}", reply);
        }

        // Bridges of early 2024 put the status and the result inside the values.
        (JsonElement? status, JsonElement? result) =
            reply.Field("status") is { } outer ? (outer, values) : (values.Field("status"), values.Field("result"));
        return status?.AsNumber() switch
        {
            Succeeded or GaveUp => new(source, result ?? Nothing, status?.AsNumber() == GaveUp),
            Cancelled => throw new WrongAnswerException($"the goal of the {source} was cancelled."),
            _ => throw WrongAnswerException.NoReply($"the goal of the {source} has no final status: {reply.Excerpt()}"),
        };
    }

    /// <summary>How a command ended. A response without a verdict, as of std_srvs/Empty, means that it was done.</summary>
    public BehaviourResult AsResult()
    {
        bool hasVerdict = Source.Field is not null || Source.Wanted is not null || Success.Find(Values) is not null;
        return !HasNoOutcome && (!hasVerdict || AsVerdict())
            ? BehaviourResult.Done
            : new(false, Reason ?? $"the {Source} {(Aborted ? "aborted its goal" : "declined")}");
    }

    /// <summary>Trajectory controllers may finish a goal as succeeded, and report a violated tolerance only by a code.</summary>
    public BehaviourResult AsMotionResult() => Source.Field is null && ErrorCode.Find(Values)?.AsNumber() is not null
        ? (this with { Source = Source with { Field = ErrorCode, Wanted = "0" } }).AsResult()
        : AsResult();

    /// <summary>For commands that have no failure to learn from.</summary>
    public Response RequireDone() =>
        AsResult() is { Ok: false } result
            ? throw new WrongAnswerException($"the {Source} did not succeed: {result.Reason}")
            : this;

    public CheckResult AsCheck() => new(AsVerdict(), Source.Score?.Read(this));

    public bool AsVerdict()
    {
        FieldPath field = Source.Field ?? (Source.Kind == EndpointKind.Topic ? Data : Success);
        JsonElement? value = HasNoOutcome
            ? throw new WrongAnswerException($"the {Source} aborted its goal: {Reason ?? "no reason given"}")
            : field.Find(Values);
        if (Source.Wanted is not { } wanted)
        {
            return value?.AsFlag() ?? throw field.Missing(Source, "true or false", Values);
        }

        return value?.AsNumber() is { } number && double.TryParse(wanted, CultureInfo.InvariantCulture, out double other)
            ? number == other
            : (Word(value) ?? throw field.Missing(Source, "value", Values)) == wanted;
    }

    /// <summary>The answer to a sensing action: these measures, or without any the name of a state.</summary>
    public Sensation AsSensation(IReadOnlyList<MeasureField>? measures)
    {
        if (measures is null)
        {
            return new(AsState());
        }

        // A request that failed leaves its numbers at zero, which would pass for a measurement.
        bool successIsVerdict = Source.Field is null && measures.All(measure => $"{measure.Field}" != $"{Success}");
        if (HasNoOutcome || (successIsVerdict && Success.Find(Values)?.AsFlag() == false))
        {
            throw new WrongAnswerException($"the {Source} did not succeed, so it measured nothing: {Reason ?? Values.Excerpt()}");
        }

        bool measured = Source.Field is null || AsVerdict();
        ILookup<bool, MeasureField> arePoses = measures.ToLookup(measure => measure.Pose is not null);
        return new(arePoses[false].ToDictionary(measure => measure.Measure.Name, measure => measured ? measure.Read(this) : null))
        {
            Poses = arePoses.Contains(true) ? AsPoses([.. arePoses[true]], measured) : null,
        };
    }

    private Dictionary<string, MeasuredPose?> AsPoses(List<MeasureField> fields, bool measured)
    {
        Dictionary<string, PoseMessage?> found =
            fields.ToDictionary(each => each.Measure.Name, each => measured ? each.ReadPose(this) : null);
        foreach (PoseMeasure pose in fields.Select(each => each.Pose!))
        {
            if (pose.From is { } from && found[pose.Name]?.Frame is { } own && found[from]?.Frame is { } other && own != other)
            {
                throw new WrongAnswerException(
                    $"the {Source} gives '{pose.Name}' in the frame '{LenientJson.Shorten(own, 100)}' and '{from}' in "
                    + $"'{LenientJson.Shorten(other, 100)}'. One can be seen from the other only if both are in the same frame.");
            }
        }

        return found.ToDictionary(each => each.Key, each => each.Value?.Pose is { IsFinite: true } ? each.Value?.Pose : null);
    }

    private string AsState()
    {
        FieldPath field = Source.Field ?? (Source.Kind == EndpointKind.Topic ? Data : Message);
        bool successIsState = Source.Kind == EndpointKind.Topic || field.ToString() == Success.ToString();
        if (HasNoOutcome || (!successIsState && Success.Find(Values)?.AsFlag() == false))
        {
            throw new WrongAnswerException($"the {Source} did not succeed, so it named no state: {Values.Excerpt()}");
        }

        return Word(field.Find(Values)) is { Length: > 0 } state
            ? LenientJson.Shorten(state, LongestReason)
            : throw field.Missing(Source, "state's name", Values);
    }

    private static bool IsFilledIn(JsonElement? value) =>
        value?.AsFlag() == true || value?.AsNumber() is not (null or 0) || value?.AsText() is { Length: > 0 };

    private static string? Word(JsonElement? value) =>
        value?.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? value.Value.GetRawText()
            : value?.AsText();
}
