using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// If the policy does worse than the model expects, which step is to blame? Its own moves are made and watched.
/// </summary>
internal static class FailingStepQuestion
{
    public static void Ask(Appraisal appraisal, Place place)
    {
        (WorldModel model, Situation here, Stakes stakes) = (appraisal.Model, appraisal.Here, appraisal.Stakes);
        if (stakes.PolicyMoves is { } moves && moves.Count - 1 <= appraisal.StepsLeft && model.Words.Variables.Length > 0)
        {
            double gain = appraisal.Gain(place with { Node = new(here, stakes.Standing) }, model.Goal.Ceiling);
            int[] route = [.. moves.Select(move => move.Action).SkipLast(1)];

            // Each watched run that has explained nothing halves the chance that the next will. A state that the policy does not
            // read may be what it lacks, and it takes a few runs in each to show that.
            int watched = model.Goal.Trials.Count(trial => ReadAll(model, trial) && IsWatchedRun(model, here, trial.At, route));
            double halvings = model.Words.Numbers.Length > 0 ? watched / Settings.PriorTrials : watched;
            appraisal.Offer(place, gain * Settings.Hope * Math.Pow(2, -halvings), moves);
        }
    }

    /// <summary>Whether a try came with every state that can be read there, and that a policy could read too.</summary>
    private static bool ReadAll(WorldModel model, Trial trial)
    {
        bool CanBeRead(int v) =>
            !model.Calibration.IsHidden(v, trial.At) && !model.Words.Variables[v].Sensors.All(model.Calibration.IsUseless);
        return model.Words.Task.Skill.MaxReadings == 1 || !model.Words.Named.Any(v => double.IsNaN(trial[v]) && CanBeRead(v));
    }

    /// <summary>
    /// Whether a history is just this route from a start like the present one, with a reading after its last step.
    /// </summary>
    private static bool IsWatchedRun(WorldModel model, Situation here, Situation end, int[] route)
    {
        (Situation start, PastStep? last) = (end, null);
        for (; start.Last is { } step; start = step.Before)
        {
            last ??= step.Action < model.Words.Basic ? step : null;
        }

        return end.Actions.Where(action => action < model.Words.Basic).SequenceEqual(route)
            && start.Agrees(here, model.Words.Named)
            && (last is null || model[last.Action].Uses.Exists(
                use => ReferenceEquals(use.Before, last.Before) && use.After.Any(double.IsFinite)));
    }
}
