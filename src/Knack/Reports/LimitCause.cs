using Knack.Common;
using Knack.Hierarchy;
using Knack.Rollouts;

namespace Knack.Reports;

/// <summary>
/// Says what a skill still lacked when play reached its limit. It goes by the evidence alone, so it has an answer for any learner
/// and after any number of rollouts.
/// </summary>
internal static class LimitCause
{
    /// <summary>The learner's own diagnosis, if it has one, with the limit as its last cause.</summary>
    public static Diagnosis AddTo(Assessment assessment, LearntSkill learnt, ReachedLimit limit)
    {
        string text = limit.Refused is { } need
            ? $"The limit of {Phrases.Count(limit.Count, "reset")} came first. The next one was needed {need.Text}. "
                + WhatIsMissing(assessment, learnt, need)
            : $"The limit of {Phrases.Count(limit.Count, "robot action")} came first. {WhatIsMissing(assessment, learnt)}";
        Diagnosis diagnosis = assessment.Diagnosis ?? new([], []);
        return diagnosis with { Causes = [.. diagnosis.Causes, new(CauseKind.LimitReached, text)] };
    }

    private static string WhatIsMissing(Assessment assessment, LearntSkill learnt, ResetPurpose need)
    {
        if (need == ResetPurpose.Trial)
        {
            return "The test has no verdict yet. Prove it again to go on.";
        }

        if (need == ResetPurpose.Recording)
        {
            return "The haptic database still lacks recordings. Play on, or lower 'recordings-per-state'.";
        }

        if (learnt.Status != SkillStatus.Learning)
        {
            return "Not all the rollouts that were asked for have been played.";
        }

        if (learnt.History.Evidence.Count == 0)
        {
            return "No rollout has been played yet. Allow more resets.";
        }

        return need.Cause == ResetCause.Check && assessment.Origins is { } origins
            ? $"{Phrases.Origins(origins)} Play on while someone is there to reset."
            : WhatIsMissing(assessment, learnt);
    }

    private static string WhatIsMissing(Assessment assessment, LearntSkill learnt)
    {
        List<Rollout> evidence = learnt.History.Evidence;
        List<Rollout> successes = evidence.FindAll(rollout => rollout.Outcome == Outcome.Success);
        if (evidence.Count == 0)
        {
            return "It went into collecting recordings, and no rollout was played. Play on, or lower 'recordings-per-state'.";
        }

        if (successes.Count == 0)
        {
            string advice = learnt.Skill.WorksIn is { } state
                ? $"Make sure that the basic behaviour works in '{state}', then play on."
                : "Play on, or name a situation in which the basic behaviour works under 'works-in'.";
            return $"No try has succeeded in {Phrases.Count(evidence.Count, "rollout")}. {advice}";
        }

        if (successes.TrueForAll(rollout => rollout.BeganPrepared))
        {
            return "The skill has succeeded only in the taught situation, and from no ordinary start yet. Play on.";
        }

        return assessment.HasFigure ? AboutPolicy(assessment, learnt) : "The best policy so far has had no trial yet. Play on.";
    }

    private static string AboutPolicy(Assessment assessment, LearntSkill learnt)
    {
        string target = $"the target of {Words.Percent(learnt.Skill.TargetSuccess)}";
        int trials = assessment.States.Sum(state => state.Trials);
        int successes = assessment.States.Sum(state => state.Successes);
        string record = $"The policy has succeeded in {successes} of {Phrases.Count(trials, "trial")}";
        if (assessment.Refused > 0)
        {
            return $"{record}, and refuses {Phrases.Share(assessment.Refused)} of the starts. Play on.";
        }

        return successes < learnt.Skill.TargetSuccess * trials
            ? $"{record}, which is short of {target}. Play on."
            : $"{record}, which is too few to prove {target}. Play on.";
    }
}
