using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Common;

namespace Knack.Robots.Yaml;

/// <summary>
/// A node of a YAML file that knows its line. Scalars stay text until asked for a type, so <c>90</c>, <c>no</c> and
/// <c>on</c> can be names. Every accessor throws an <see cref="InputException"/> that names the place.
/// </summary>
internal sealed class YamlValue(string file, int line)
{
    private const int MostUnknownKeys = 50;

    public string File => file;

    public int Line => line;

    public string? Scalar { get; init; }

    public bool Quoted { get; init; }

    public IReadOnlyList<YamlValue>? Sequence { get; init; }

    public IReadOnlyList<(YamlValue Key, YamlValue Value)>? Mapping { get; init; }

    public bool IsNull => !Quoted && Scalar is "" or "~" or "null";

    /// <summary>The value under a key of this mapping, or null if it is absent or empty.</summary>
    public YamlValue? this[string key] =>
        Entries().FirstOrDefault(entry => entry.Key.Scalar == key).Value is { IsNull: false } value ? value : null;

    public InputException Error(string cause) => new(cause, file, line, new YamlFaultException(this));

    /// <summary>A mapping's entries in the file's order. Nothing at all counts as an empty mapping.</summary>
    public IReadOnlyList<(YamlValue Key, YamlValue Value)> Entries() =>
        Mapping ?? (IsNull ? [] : throw Expected("keys with values, such as {key: value}"));

    /// <summary>Refuses any key but these, with a line of the message for each, and returns this mapping.</summary>
    public YamlValue Only(params IReadOnlyList<string> keys)
    {
        List<UnknownKey> unknown =
        [
            .. Entries().Select(entry => entry.Key).Where(key => !keys.Contains(key.Text())).Take(MostUnknownKeys)
                .Select(key => new UnknownKey(key, Spelling.Nearest(key.Text(), keys), key.Unknown("key", keys))),
        ];
        if (unknown is not [UnknownKey first, .. var others])
        {
            return this;
        }

        string causes = string.Join('\n', [first.Error.Cause, .. others.Select(other => other.Error.Message)]);
        throw new InputException(causes, file, first.Key.Line, new YamlFaultException(this) { UnknownKeys = unknown });
    }

    public YamlValue Required(string key, string meaning) =>
        this[key] ?? throw Error($"'{key}' is missing here. It gives {meaning}.");

    public IReadOnlyList<YamlValue> Items() => Sequence ?? throw Expected("a list, such as [a, b]");

    /// <summary>A list's items, or a lone value as a list of one.</summary>
    public IReadOnlyList<YamlValue> OneOrMore() => Sequence ?? [this];

    public string Text() => Scalar is { Length: > 0 } ? Scalar : throw Expected("a name or text");

    /// <summary>The text, which must name one of the known things of this <paramref name="sort"/>.</summary>
    public string OneOf(string sort, IEnumerable<string> known) =>
        known.Contains(Text()) ? Text() : throw Unknown(sort, known);

    /// <summary>A list of names without repeats.</summary>
    public IReadOnlyList<string> Names()
    {
        HashSet<string> seen = [];
        return [.. Items().Select(
            item => seen.Add(item.Text()) ? item.Text() : throw item.Error($"'{item.Text()}' is listed twice. Remove one."))];
    }

    public bool Flag() => Scalar?.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw Expected("true or false"),
    };

    public double Number(double min, double max) =>
        !double.TryParse(Scalar, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? throw Expected("a number, such as 0.5")
        : number >= min && number <= max ? number
        : throw Error(FormattableString.Invariant($"{Scalar} is out of range. Use a value from {min} to {max}."));

    public int Whole(int min, int max) =>
        double.IsInteger(Number(min, max)) ? (int)Number(min, max) : throw Expected("a whole number");

    /// <summary>A time in seconds, from a millisecond to a day.</summary>
    public TimeSpan Seconds() => TimeSpan.FromSeconds(Number(0.001, 86_400));

    /// <summary>The path that this names, taken from the folder of the YAML file.</summary>
    public string FullPath() => Text().Contains('\0', StringComparison.Ordinal)
        ? throw Expected("a path")
        : Path.GetFullPath(Text(), Path.GetDirectoryName(Path.GetFullPath(file))!);

    /// <summary>The value as JSON, with unquoted scalars typed as JSON would type them.</summary>
    public JsonElement Json() => JsonSerializer.SerializeToElement(ToNode());

    private static bool LacksBlank((YamlValue Key, YamlValue Value) entry) =>
        entry is { Key: { Quoted: false, Scalar: { } key }, Value.IsNull: true } && key.Contains(':', StringComparison.Ordinal);

    private JsonNode? ToNode() => this switch
    {
        { Mapping: { } entries } when entries.FirstOrDefault(LacksBlank).Key is { } key =>
            throw key.Error($"'{key.Scalar}' is one word to YAML. Put a blank after the colon."),
        { Mapping: { } entries } =>
            new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key.Text(), entry.Value.ToNode()))),
        { Sequence: { } items } => new JsonArray([.. items.Select(item => item.ToNode())]),
        { IsNull: true } => null,
        { Quoted: false, Scalar: "true" or "false" } => Scalar == "true",
        { Quoted: false } when long.TryParse(
            Scalar, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) => whole,
        { Quoted: false } when double.TryParse(Scalar, NumberStyles.Float, CultureInfo.InvariantCulture, out double real)
            && double.IsFinite(real) =>
            // ROS 2 refuses a whole number where it expects a float, so 1.0 keeps its point.
            JsonNode.Parse(
                real.ToString(double.IsInteger(real) && Math.Abs(real) < 1e15 ? "0.0" : "R", CultureInfo.InvariantCulture)),
        _ => Scalar,
    };

    private InputException Unknown(string sort, IEnumerable<string> known) =>
        Error($"Unknown {sort} '{Text()}'. {Spelling.Suggest(Text(), known)}");

    private InputException Expected(string wanted) => Error($"Expected {wanted}, but found {Description}.");

    private string Description =>
        Mapping is not null ? "keys with values" : Sequence is not null ? "a list" : IsNull ? "nothing" : $"'{Scalar}'";
}
