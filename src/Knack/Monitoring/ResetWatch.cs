using Knack.Common;
using Knack.Learning;

namespace Knack.Monitoring;

/// <summary>
/// Notices a reset that does not set the scene afresh, so that each start follows from how the last rollout ended. The trials
/// then show little about real starts. A reset that goes through the states in a fixed order pays no heed to the end, and passes.
/// </summary>
internal static class ResetWatch
{
    /// <summary>So many of the latest rollouts are looked at.</summary>
    private const int Window = 300;

    /// <summary>A pattern has to hold for at least so many resets, and is looked for in at most so many of the latest.</summary>
    private const int FewestResets = StartSurvey.Starts, LatestResets = 30;

    /// <summary>Noise and faults spoil up to this share of the comparisons, even where the reset does nothing.</summary>
    private const double Slack = 0.1;

    /// <summary>The odds for a start that is carried over, against one drawn afresh, at which it is reported.</summary>
    private const double Odds = 1000;

    private const string Cure =
        "Mend it, or give the skill an 'undo' so that play makes its own starts. Then 'knack forget' the skill and play again.";

    /// <returns>A warning, or null if there is no sign of it.</returns>
    public static string? Warning(IReadOnlyList<Rollout> evidence, IEnumerable<SensingProfile> sensing)
    {
        List<Rollout> rollouts = [.. evidence.TakeLast(Window)];
        List<StartSeries> all = [.. sensing.SelectMany(profile => StartSeries.Of(profile, rollouts))];
        List<StartSeries> suspects = all.FindAll(series => series.Jumps && (IsCarriedOver(series) || StuckAtSuccess(series)));

        if (suspects.Count > 0)
        {
            return $"The reset may not set the scene afresh: by {NamesOf(suspects)}, each start follows from how the last "
                + "rollout ended. The success rate holds for such starts only, and may be far lower from real ones. "
                + $"Check the reset. {Cure}";
        }

        // One thing that never varies is ordinary. It is suspicious only if nothing else varies either.
        List<StartSeries> compared = all.FindAll(series => LatestWithEnds(series).Count > 0);
        List<StartSeries> idle = compared.FindAll(series =>
            LatestWithEnds(series).Count(each => IsTelling(series, each)) >= FewestResets || StandsStillUnseen(series));
        return idle.Count > 0 && compared.TrueForAll(NeverVaries)
            ? $"No reading has shown the reset change anything: by {NamesOf(idle)}, each start reads like the last reading "
                + $"before it. The success rate holds for that one start only. If the starts should vary, check the reset. {Cure}"
            : null;
    }

    private static string NamesOf(List<StartSeries> all) => Words.List([.. all.Select(series => series.Name)]);

    private static List<Handover> WithEnds(StartSeries series) => series.Handovers.FindAll(each => !double.IsNaN(each.LastEnd));

    private static List<Handover> LatestWithEnds(StartSeries series) => [.. WithEnds(series).TakeLast(LatestResets)];

    /// <summary>
    /// A state, or a number that no move changes, may hide what a preparation did, and what the reset undid. It tells only if the
    /// skill succeeds with no preparation at all.
    /// </summary>
    private static bool IsTelling(StartSeries series, Handover handover) =>
        series is { IsNamed: false, Jumps: true } || handover is { LastSucceeded: true, LastPrepared: false };

    /// <summary>
    /// A policy that moves and then tries without a look leaves no ends to compare. It is then enough that the starts have
    /// stopped varying, and that a reset has once left a number where a move had put it.
    /// </summary>
    private static bool StandsStillUnseen(StartSeries series)
    {
        List<Handover> latest = [.. series.Handovers.TakeLast(LatestResets)];
        bool WasKept(Handover each) =>
            !series.AreAlike(each.LastStart, each.LastEnd) && series.AreAlike(each.Start, each.LastEnd);

        // The policy stirs the part by its own noise, which is little beside that move.
        bool HaveStayedSince(Handover kept) =>
            latest.Count(each => !series.AreAlikeBeside(each.Start, each.LastStart, kept.Start)) <= Slack * latest.Count;
        return series is { IsNamed: false, Jumps: true }
            && latest.Count >= FewestResets
            && WithEnds(series).Where(WasKept).Any(HaveStayedSince);
    }

    /// <summary>A named state gets no slack, or a good reset with one very common state would be blamed.</summary>
    private static bool NeverVaries(StartSeries series)
    {
        List<Handover> latest = LatestWithEnds(series);
        int changed = latest.Count(each => !series.AreAlike(each.Start, each.LastEnd));
        return changed <= (series.IsNamed ? 0 : Slack * latest.Count);
    }

    /// <summary>
    /// Whether starts equal the last end far more often than their shares explain. Where the rollout before had changed things,
    /// that must hold too: otherwise the reset merely gives the same state several times running.
    /// </summary>
    private static bool IsCarriedOver(StartSeries series)
    {
        List<Handover> known = WithEnds(series);
        double logOdds = 0;
        foreach (Handover handover in known)
        {
            double alike = series.Handovers.Count(other => series.AreAlike(other.Start, handover.LastEnd));
            double byChance = (alike + 0.5) / (series.Handovers.Count + 1);
            bool isSame = series.AreAlike(handover.Start, handover.LastEnd);
            logOdds += Math.Log(isSame ? (1 - Slack) / byChance + Slack : Slack);
        }

        List<Handover> moved = known.FindAll(each => !series.AreAlike(each.LastStart, each.LastEnd));
        int kept = moved.Count(each => series.AreAlike(each.Start, each.LastEnd));
        return logOdds >= Math.Log(Odds) && 2 * kept > moved.Count;
    }

    /// <summary>
    /// Whether the first success left things in a new place, where all later starts lie. No reading shows what the basic
    /// behaviour itself does, as when it opens a drawer that then stays open.
    /// </summary>
    private static bool StuckAtSuccess(StartSeries series)
    {
        int first = series.Handovers.FindIndex(each => each.LastSucceeded);
        if (first < 0 || series.Handovers.Count - first < FewestResets)
        {
            return false;
        }

        List<double> before = [.. series.Handovers[..(first + 1)].Select(each => each.LastStart).Where(double.IsFinite)];
        List<Handover> after = series.Handovers[first..];
        bool IsFresh(Handover handover) => before.Exists(start => series.AreAlike(start, handover.Start));

        // A policy that always corrects stirs the part by its own noise, which is no sign of a reset.
        bool HasStayed(Handover last, Handover next) =>
            before.TrueForAll(start => series.AreAlikeBeside(last.Start, next.Start, start));
        int changes = after.Zip(after.Skip(1), HasStayed).Count(stayed => !stayed);
        return before.Count > 0 && !after.Exists(IsFresh) && changes <= Slack * after.Count;
    }
}
