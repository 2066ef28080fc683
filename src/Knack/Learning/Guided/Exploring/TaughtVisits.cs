using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// Decides when a rollout begins in the taught situation. Play begins there, and returns while that still teaches something.
/// </summary>
internal sealed class TaughtVisits
{
    /// <summary>The successes there that play begins with.</summary>
    private const int First = 2;

    /// <summary>One rollout in so many looks there for a sort of part that it has not shown yet.</summary>
    private const int Rarely = 8;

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
        if (visits - successes >= Settings.PriorTrials * (1 + 3 * model.Words.Task.Skill.Basic.Parameters.Count))
        {
            return false;
        }

        if (successes < First)
        {
            return visits == rollouts || !model.Goal.HasHit;
        }

        Trial[] taught = [.. model.Goal.Trials.Where(trial => trial is { IsTaught: true, Hit: true })];
        return (visits == rollouts && successes < First + model.Words.Numbers.Count(v => Varies(v, taught, model)))
            || model.Words.Named.Any(v => MayShowFurtherState(v, taught, model));
    }

    /// <summary>Each number that differs between the visits may follow another, which one more visit helps to tell.</summary>
    private static bool Varies(int v, Trial[] taught, WorldModel model) => taught.Any(trial =>
        Math.Abs(model.Calibration.Scales[v].Wrap(trial[v] - taught[0][v])) > 2 * model.Calibration.NoiseOfChange(v));

    /// <summary>
    /// Whether a state that no behaviour changes, such as the sort of part, has come up and never had a success. The more states
    /// the visits have shown, the longer they go on.
    /// </summary>
    private bool MayShowFurtherState(int v, Trial[] taught, WorldModel model)
    {
        IEnumerable<double> solved = model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial[v]);
        int shown = taught.Select(trial => trial[v]).Where(double.IsFinite).Distinct().Count();
        int worthwhile = shown > 1 ? 4 * shown * shown : Math.Min(First + rollouts / Rarely, Rarely);
        return visits < worthwhile && !model.IsMoved(v)
            && model.Starts.Select(start => start.Values[v]).Where(double.IsFinite).Except(solved).Any();
    }
}
