using System.Collections.Immutable;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// A behaviour's laws and precedents, as some of its uses give them. Each is fitted when it is first asked for.
/// </summary>
internal sealed class Mechanics(
    int action, ImmutableList<Use> uses, Vocabulary words, SensorModel calibration, StateEffect[] tables)
{
    /// <summary>
    /// Of many uses, the first and the latest are kept. The first were experiments, and cover more ground than a policy's trials.
    /// </summary>
    private const int First = 48, Latest = 112;

    /// <summary>Fits are slow, so the next waits for one new use to every so many old ones.</summary>
    private const int UsesPerNew = 6;

    /// <summary>The number of uses at which a new fit is due.</summary>
    public int NextFit => uses.Count + 1 + uses.Count / UsesPerNew;

    /// <summary>The uses that count: those that were carried out, with a variable read before and afterwards.</summary>
    public Use[] Watched => field ??= FirstAndLatest([.. uses.Select(WithoutSaturated).Where(WasWatched)]);

    /// <summary>By number.</summary>
    public Law[] Laws => field ??= FitLaws();

    public Precedents Precedents => field ??= Watched.Length == 0
        ? Precedents.None(words.Variables.Length, faults: 0)
        : new PrecedentFitter(Watched, words, calibration, Laws, ChanceByTable).Fit(action);

    private static bool WasWatched(Use use) =>
        use.Completed && use.After.Zip(use.Before.Values, (after, before) => after - before).Any(double.IsFinite);

    private static Use[] FirstAndLatest(Use[] all) => all.Length <= First + Latest ? all : [.. all[..First], .. all[^Latest..]];

    /// <summary>A move from a saturated reading began at an unknown place, so it tells nothing of that number.</summary>
    private Use WithoutSaturated(Use use)
    {
        bool IsSaturated(int v) => v >= words.Named.Length && calibration.Scales[v].SideBeyondView(use.Before.Values[v]) != 0;
        return words.Numbers.Any(IsSaturated)
            ? use with { After = [.. use.After.Select((value, v) => IsSaturated(v) ? double.NaN : value)] }
            : use;
    }

    private Law[] FitLaws() => [.. words.Numbers.Select(v => new LawFitter(action, v, Watched, words, calibration).Fit())];

    private double ChanceByTable(Use use, int v) =>
        tables[v].At(use.Before).Chance((int)use.Before.Values[v], (int)use.After[v]);
}
