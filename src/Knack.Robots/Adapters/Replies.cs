using System.Text.Json;
using static Knack.Robots.WrongAnswerException;

namespace Knack.Robots;

/// <summary>Reads an adapter's replies. A wrong one throws a <see cref="WrongAnswerException"/>.</summary>
internal static class Replies
{
    public const int MethodNotFound = -32601;
    public const int LongestName = 200;

    private const int LongestReason = 1000;

    /// <summary>The result within a reply.</summary>
    public static JsonElement Result(JsonElement reply)
    {
        if (reply.Field("error") is not { ValueKind: not JsonValueKind.Null } error)
        {
            return reply.Field("result")
                ?? throw new WrongAnswerException($"its reply {reply.Excerpt()} has neither \"result\" nor \"error\".");
        }

        string words = LenientJson.Shorten((error.Field("message") ?? error).AsText() ?? error.Excerpt(), LongestReason);
        throw new WrongAnswerException(ErrorCode(reply) switch
        {
            MethodNotFound => $"it does not know that request ({words}). An adapter must answer reset, sense, behave and check.",
            { } code => $"it reported error {code}: {words}",
            null => $"it reported an error: {words}",
        });
    }

    public static double? ErrorCode(JsonElement reply) => reply.Field("error")?.Field("code")?.AsNumber();

    public static bool Reset(JsonElement result) =>
        (result.Field("ok") ?? result.Field("success") ?? result).AsFlag() == false
            ? throw new WrongAnswerException($"it answered {result.Excerpt()}, so the situation is not set up.")
            : result.ValueKind is JsonValueKind.Object or JsonValueKind.Null or JsonValueKind.True ? true
            : throw Expected("{}", result);

    public static BehaviourResult Behave(JsonElement result) => result.Field("ok")?.AsFlag() switch
    {
        true => BehaviourResult.Done,
        false => new(false, result.Field("reason") is { ValueKind: not JsonValueKind.Null } reason
            ? LenientJson.Shorten(reason.AsText() ?? reason.Excerpt(), LongestReason)
            : null),
        null => throw Expected("""{"ok": true} or {"ok": false, "reason": "..."}""", result),
    };

    /// <summary>A robot that is older than scores may use the name for something else, so a wrong one is no fault.</summary>
    public static CheckResult Check(JsonElement result)
    {
        bool success = result.Field("success")?.AsFlag() ?? throw Expected("""{"success": true} or {"success": false}""", result);
        if (result.Field("score") is not { ValueKind: not JsonValueKind.Null } score)
        {
            return new(success);
        }

        return score.AsNumber() is { } number ? new(success, number) : new(success) { IgnoredScore = score.Excerpt() };
    }

    public static Sensation Sense(JsonElement result) => (result.Field("state"), result.Field("values")) switch
    {
        ({ ValueKind: not JsonValueKind.Null }, { ValueKind: not JsonValueKind.Null }) =>
            throw new WrongAnswerException("it answered with both \"state\" and \"values\". Send the state or the recording."),
        ({ ValueKind: not JsonValueKind.Null } state, _) =>
            new Sensation(Name(state) ?? throw Expected("the state's name as text, such as {\"state\": \"90\"}", result)),
        (_, { }) => new Sensation(RecordingReply.Read(result)),
        _ => result.Field("measures") is { } measures ? MeasuresReply.Read(measures) : throw Expected(
            """{"channels": [...], "time": [...], "values": [[...], ...]}, {"state": "..."} or {"measures": {...}}""", result),
    };

    public static string? Name(JsonElement value) => value.AsText() is { Length: > 0 and <= LongestName } name ? name : null;
}
