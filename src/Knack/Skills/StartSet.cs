using Knack.Common;

namespace Knack;

/// <summary>
/// The starts that play is to make by itself. Whatever it leaves out is drawn like the starts that real resets have given.
/// </summary>
public sealed record StartSet
{
    /// <summary>For some measures, the range over which the starts are spread evenly. Each needs both of its bounds.</summary>
    public IReadOnlyList<MeasureRange> Ranges { get; init; } = [];

    /// <summary>By sensing action, the named states that are starts, all equally often.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> States { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>Changes whenever other starts are asked for.</summary>
    internal string Fingerprint()
    {
        IEnumerable<string> ranges = Ranges.Select(each => FormattableString.Invariant($"{each.Measure} {each.Min} {each.Max}"));
        IEnumerable<string> states = States.SelectMany(each => each.Value, (each, state) => $"{each.Key} {state}");
        return Digest.Of(string.Join('\n', ranges.Concat(states).Order(StringComparer.Ordinal)));
    }
}
