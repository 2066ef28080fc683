using Knack.Hierarchy;
using Knack.Rollouts;

namespace Knack.Play;

/// <summary>The end of a rollout of play whose skill has an undoing behaviour.</summary>
internal static class Undoing
{
    /// <summary>
    /// Puts things back after a check or a move that was cut short, and whenever the hand may be full.
    /// </summary>
    /// <returns>Why the next rollout cannot go on from here, or null if it can.</returns>
    public static async ValueTask<ResetCause?> PerformAsync(
        Execution execution, ExecutableSkill skill, Behaviour undo, Rollout rollout, List<Step> steps)
    {
        bool isDue = rollout.Steps.Any(step => step.Kind == StepKind.Check) || rollout.Tripped || execution.Holding;
        if (isDue && !undo.IsVoid && !await execution.UndoAsync(skill, undo, steps))
        {
            return ResetCause.NotUndone;
        }

        bool canSenseAll = !execution.Holding || skill.Senses.All(sense => sense.Action.SuitsGrasp);
        return canSenseAll ? null : ResetCause.NotUndone;
    }

    /// <summary>The steps of the undoing as one, or null if there were none.</summary>
    public static Step? AsStep(ExecutableSkill skill, List<Step> steps)
    {
        if (steps is [] or [{ Kind: StepKind.Undo }])
        {
            return steps.FirstOrDefault();
        }

        // It ends at a reading only if that was wild, or got no answer.
        Step last = steps[^1];
        bool wasRefused = last is { Kind: StepKind.Sense, Result: StepResult.Done };
        return new(StepKind.Undo, skill.Skill.Undo!.Name)
        {
            Inner = [.. steps.Select(RolloutInProgress.AsGiven)],
            Duration = Cost.Of(steps).Time,
            Result = wasRefused ? StepResult.Forbidden : last.Result,
            Reason = wasRefused ? last.Reading?.Unfamiliarity : last.Reason,
        };
    }
}
