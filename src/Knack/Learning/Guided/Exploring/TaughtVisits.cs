using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// Decides when a rollout begins in the taught situation. Play begins there, and returns while that still teaches something.
/// </summary>
internal sealed class TaughtVisits
{
    /// <summary>The successes there that play begins with.</summary>
    public const int First = 2;

    /// <summary>One rollout in so many looks there for a sort of part that it has not shown yet.</summary>
    private const int Rarely = 8;

    /// <summary>Each parameter of the basic behaviour allows so many further rounds of failures, for its search.</summary>
    private const int PatiencePerParameter = 3;

    /// <summary>A number differs between two visits if it does by more than so many deviations of the noise.</summary>
    private const double LeastDifference = 2;

    /// <summary>The visits per squared number of states shown, which leaves time for a rare one to come up.</summary>
    private const int VisitsPerSquare = 4;

    /// <summary>So many visits tell a rate of nine in ten from one of six in ten.</summary>
    private const int ToExplainMisses = 12;

    private int rollouts;
    private int visits;
    private int successes;

    public void Add(Rollout rollout)
    {
        rollouts++;
        visits += rollout.BeganPrepared ? 1 : 0;
        successes += rollout is { BeganPrepared: true, Outcome: Outcome.Success } ? 1 : 0;
    }

    public bool IsDue(Func<WorldModel> modelOf)
    {
        if (visits == 0 && rollouts == 0)
        {
            return true;
        }

        // The basic behaviour's own parameters may take a search, but a taught situation that keeps failing is given up.
        WorldModel model = modelOf();
        int parameters = model.Words.Task.Skill.Basic.Parameters.Count;
        if (visits - successes >= Settings.PriorTrials * (1 + PatiencePerParameter * parameters))
        {
            return false;
        }

        // Where resets are dear, one success is enough to begin with.
        bool areResetsDear = model.Words.Task.Skill.Undo is not null;
        if (successes < (areResetsDear ? 1 : First))
        {
            return visits == rollouts || !model.Goal.HasHit;
        }

        Trial[] taught = [.. model.Goal.Trials.Where(trial => trial is { IsTaught: true, Hit: true })];
        bool needsAnother = !areResetsDear
            && visits == rollouts
            && successes < First + model.Words.Numbers.Count(v => Varies(v, taught, model));
        return needsAnother || MayExplainMisses(model) || model.Words.Named.Any(v => MayShowFurtherState(v, taught, model));
    }

    /// <summary>
    /// Where the basic behaviour misses too often, only the taught situation can tell whether it does so by itself, or because
    /// of something that no reading shows.
    /// </summary>
    private bool MayExplainMisses(WorldModel model) =>
        visits < ToExplainMisses && rollouts > Settings.RareStartWait && model.Goal.HasHit && model.Goal.IsWeak;

    /// <summary>Each number that differs between the visits may follow another, which one more visit helps to tell.</summary>
    private static bool Varies(int v, Trial[] taught, WorldModel model)
    {
        Scale scale = model.Calibration.Scales[v];
        double least = LeastDifference * model.Calibration.NoiseOfChange(v);
        return taught.Any(trial => Math.Abs(scale.Wrap(trial[v] - taught[0][v])) > least);
    }

    /// <summary>
    /// Whether a state that no behaviour changes, such as the sort of part, has come up and never had a success. The more states
    /// the visits have shown, the longer they go on.
    /// </summary>
    private bool MayShowFurtherState(int v, Trial[] taught, WorldModel model)
    {
        IEnumerable<double> solved = model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial[v]);
        int shown = taught.Select(trial => trial[v]).Where(double.IsFinite).Distinct().Count();
        int worthwhile = shown > 1 ? VisitsPerSquare * shown * shown : Math.Min(First + rollouts / Rarely, Rarely);
        IEnumerable<double> met = model.Starts.Select(start => start.Values[v]).Where(double.IsFinite);
        return visits < worthwhile && !model.IsMoved(v) && met.Except(solved).Any();
    }
}
