using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>
/// What <c>rosbridge:</c> makes of each name, as text that changes whenever the robot may come to act or answer differently. A
/// namespace is no part of it, so that cells can have one each. Nothing is validated here: reports do not depend on a robot.
/// </summary>
internal sealed class Wiring(YamlValue root)
{
    private static readonly string[] NameKeys = ["service", "action", "publish", "topic"];

    /// <summary>
    /// These say how an endpoint is reached or waited for, and not what it is told or what is read of it. A score and seconds are
    /// read, but prove nothing, so the verdicts from before they were added still count.
    /// </summary>
    private static readonly string[] IdleKeys = ["type", "settle", "max-gap", "score", "seconds"];

    /// <param name="section">One of <c>behaviours</c>, <c>sensing</c> and <c>checks</c>.</param>
    /// <param name="name">A name in it.</param>
    public string? Of(string section, string name) => Text(Find("robot", "rosbridge", section, name));

    private static string? Text(YamlValue? endpoint) => endpoint switch
    {
        null => null,
        { Sequence: { } items } => $"[{string.Join(", ", items.Select(Text))}]",
        { Mapping: { } entries } => string.Join(
            ", ",
            entries.Where(entry => !IdleKeys.Contains(entry.Key.Scalar))
                .Select(entry => NameKeys.Contains(entry.Key.Scalar) ? Text(entry.Value)
                    : $"{entry.Key.Scalar}: {(entry.Key.Scalar == "record" ? Text(entry.Value) : Value(entry.Value))}")
                .Order(StringComparer.Ordinal)),
        _ => endpoint.Scalar?.Split('/')[^1],
    };

    private static string Value(YamlValue value) => value switch
    {
        { Sequence: { } items } => $"[{string.Join(", ", items.Select(Value))}]",
        { Mapping: { } entries } => "{" + string.Join(
            ", ", entries.Select(each => $"{each.Key.Scalar}: {Value(each.Value)}").Order(StringComparer.Ordinal)) + "}",
        _ => value.Scalar ?? "",
    };

    private YamlValue? Find(params string[] path) =>
        path.Aggregate((YamlValue?)root, (yaml, key) => yaml?.Mapping is null ? null : yaml[key]);
}
