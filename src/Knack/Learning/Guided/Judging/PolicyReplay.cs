using Knack.Policies;
using Knack.Skills;

namespace Knack.Learning.Guided.Judging;

/// <summary>What a policy would have made of a stored rollout.</summary>
/// <param name="Start">The named states that its first readings give, or null if the rollout lacks those readings.</param>
/// <param name="Declines">Whether the policy makes no move from there: it knows no way, or lacks a number.</param>
/// <param name="Agrees">Whether every step of the rollout is the one that the policy would have made.</param>
/// <param name="Confirmed">Whether no further reading before the first move contradicts the start.</param>
internal readonly record struct PolicyReplay(string? Start, bool Declines, bool Agrees, bool Confirmed)
{
    public static PolicyReplay Of(Rollout rollout, RulePolicy policy, LearningTask task, Func<string, bool> grasps)
    {
        // A rollout from before the skill's arguments were changed may begin where no run does now.
        if (!SkillArguments.Allows(task.Skill, rollout.Arguments))
        {
            return default;
        }

        List<Step> steps = [.. rollout.Steps.Where(step => step is { SetsScene: false, Purpose: not StepPurpose.Guard })];
        List<Step> firstLook = [.. steps.TakeWhile(step => step is { Kind: StepKind.Sense, Reading: not null })];
        RolloutInProgress progress = new() { Arguments = rollout.Arguments };
        PolicyRun run = new(policy, progress, task.ProfileOf);
        (PolicyReplay replay, int next) = (new(null, false, true, true), 0);
        foreach (Move move in run.Moves())
        {
            if (replay.Start is null && move.Kind == StepKind.Sense)
            {
                // An explorer's readings in another order still tell where the rollout began.
                int place = firstLook.FindIndex(step => step.Name == move.Name);
                if (place < 0)
                {
                    return default;
                }

                (progress.Reading, replay, next) =
                    (firstLook[place].Reading, replay with { Agrees = replay.Agrees && place == 0 }, next + 1);
                firstLook.RemoveAt(place);
                continue;
            }

            if (replay.Start is null)
            {
                bool contradicted = firstLook.Exists(step => run.StateOf(step.Name) is { } state && state != step.Reading!.State);
                replay = new(run.States, move.Declining is not null, replay.Agrees, !contradicted);
            }

            if (!replay.Agrees || move.Declining is not null || next == steps.Count)
            {
                return replay with { Agrees = replay.Agrees && next == steps.Count };
            }

            // A void basic behaviour leaves only its check.
            Step step = steps[next];
            bool isTry = move.Kind == StepKind.Basic;
            replay = replay with { Agrees = (isTry && step.Kind == StepKind.Check) || Matches(move, step) };
            next += isTry && step.Kind == StepKind.Basic && next + 1 < steps.Count ? 2 : 1;
            progress.Reading = step.Reading;
            progress.Holding = move.Kind == StepKind.Sense ? progress.Holding
                : isTry && !task.Skill.Basic.IsVoid ? task.Skill.Basic.Grasps
                : progress.Holding || (!isTry && grasps(step.Name));
            if (!replay.Agrees || step is { Kind: StepKind.Sense, Reading: null })
            {
                break;
            }
        }

        return replay with { Agrees = replay.Agrees && next == steps.Count };
    }

    private static bool Matches(Move move, Step step) => move.Kind == step.Kind && step.Purpose == StepPurpose.Preparation
        && (move.Kind == StepKind.Basic || move.Name == step.Name)
        && (move.Values is null || step.Result == StepResult.Forbidden
            || move.Values.All(each => step.Values?.GetValueOrDefault(each.Key, double.NaN) == each.Value));
}
