using Knack.Common;
using Knack.Hierarchy;

namespace Knack.Reports;

/// <summary>
/// Says what a skill still lacked when play reached its limit. It goes by the evidence alone, so it has an answer for any learner
/// and after any number of rollouts.
/// </summary>
internal static class LimitCause
{
    /// <summary>The learner's own diagnosis, if it has one, with the limit as its last cause.</summary>
    public static Diagnosis AddTo(Assessment assessment, LearntSkill learnt, int limit)
    {
        string text = $"The limit of {Phrases.Count(limit, "robot action")} came first. {WhatIsMissing(assessment, learnt)}";
        Diagnosis diagnosis = assessment.Diagnosis ?? new([], []);
        return diagnosis with { Causes = [.. diagnosis.Causes, new(CauseKind.LimitReached, text)] };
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
