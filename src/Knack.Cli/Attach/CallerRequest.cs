using System.Text.Json;
using Knack.Common;
using Knack.Robots;

namespace Knack.Cli;

/// <summary>A request from the program that started <c>knack attach</c>. A parameter that is null counts as left out.</summary>
internal sealed class CallerRequest(JsonElement id, string method, JsonElement? parameters)
{
    public JsonElement Id => id;

    public string Method => method;

    public bool Moves => method is "play" or "run";

    /// <summary>Refuses any other parameter: a misspelt budget would let the robot play on without one.</summary>
    public void Only(params string[] names)
    {
        if (parameters is { ValueKind: not (JsonValueKind.Object or JsonValueKind.Null) } other)
        {
            throw new RpcException(RpcException.InvalidParameters, $"Give \"params\" by name, not as {other.Excerpt()}.");
        }

        if (parameters is { ValueKind: JsonValueKind.Object } given
            && given.EnumerateObject().Select(each => each.Name).Except(names).FirstOrDefault() is { } unknown)
        {
            throw new RpcException(
                RpcException.InvalidParameters,
                $"'{method}' has no parameter '{LenientJson.Shorten(unknown, 200)}'. {Spelling.Suggest(unknown, names)}");
        }
    }

    public string Text(string name) => Given(name)?.AsText() ?? throw Wrong(name, "text");

    public bool Flag(string name) => OptionalFlag(name) ?? false;

    public bool? OptionalFlag(string name) =>
        Given(name) is { } value ? value.AsFlag() ?? throw Wrong(name, "true or false") : null;

    public IReadOnlyList<string> Names(string name) => Given(name) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } list when list.EnumerateArray().All(item => item.AsText() is not null) =>
            [.. list.EnumerateArray().Select(item => item.GetString()!).Distinct()],
        _ => throw Wrong(name, "a list of names"),
    };

    public long? Whole(string name) => Given(name) is not { } value ? null
        : value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long whole) ? whole
        : throw Wrong(name, "a whole number");

    public int? Count(string name) => Whole(name) is not { } whole ? null
        : whole is >= 0 and <= int.MaxValue ? (int)whole
        : throw Wrong(name, $"a whole number from 0 to {int.MaxValue}");

    public TimeSpan? Seconds(string name) => Given(name) is not { } value ? null
        : value.AsNumber() is > 0 and < 1e9 and double seconds ? TimeSpan.FromSeconds(seconds)
        : throw Wrong(name, "a number of seconds above 0");

    public Dictionary<string, ArgumentValue> Arguments(string name)
    {
        const string Wanted = """names, each once and with a number or a choice, such as {"slot": 120},""";
        Dictionary<string, ArgumentValue> arguments = [];
        if (Given(name) is not { } given)
        {
            return arguments;
        }

        if (given.ValueKind != JsonValueKind.Object)
        {
            throw Wrong(name, Wanted);
        }

        foreach (JsonProperty each in given.EnumerateObject())
        {
            if (each.Value.AsArgument() is not { } value || !arguments.TryAdd(each.Name, value))
            {
                throw Wrong(name, Wanted);
            }
        }

        return arguments;
    }

    public Recording? Recording(string name)
    {
        try
        {
            return Given(name) is { } value ? RecordingReply.Read(value) : null;
        }
        catch (WrongAnswerException wrong)
        {
            throw new RpcException(RpcException.InvalidParameters, $"'{method}' cannot use \"{name}\": {wrong.Message}");
        }
    }

    public RpcException Wrong(string name, string wanted) => new(
        RpcException.InvalidParameters,
        $"'{method}' takes {wanted} as \"{name}\", "
        + (Given(name) is { } value ? $"not {value.Excerpt()}." : "which is missing."));

    private JsonElement? Given(string name) =>
        parameters?.Field(name) is { ValueKind: not JsonValueKind.Null } value ? value : null;
}
