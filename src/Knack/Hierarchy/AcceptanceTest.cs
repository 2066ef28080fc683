using Knack.Learning;
using Knack.Learning.Guided.Judging;
using Knack.Policies;

namespace Knack.Hierarchy;

/// <summary>
/// Judges the trials of one acceptance test. To pass, a policy needs those alone to prove it, so that an old proof does not vouch
/// for today's cell. It also needs its whole record to prove it, so that repeating a test until it passes by luck gains nothing.
/// Reports go by the whole record, so no verdict is given that they would contradict.
/// </summary>
/// <param name="number">The test's number among those of its skill.</param>
/// <param name="policy">The policy under test.</param>
internal sealed class AcceptanceTest(int number, RulePolicy policy)
{
    /// <summary>A policy that was refuted before gets so many new trials, in which a mended cell can show.</summary>
    private const int FewestRetrials = 10;

    private readonly List<Rollout> trials = [];
    private (ILearner Learner, Judge Judge)? own;
    private int read;

    public int Number => number;

    public RulePolicy Policy => policy;

    public IReadOnlyList<Rollout> Trials => trials;

    public ProofVerdict Verdict { get; private set; }

    /// <summary>What the test's own trials say, without the rest of the policy's record.</summary>
    public ProofVerdict OwnVerdict { get; private set; }

    /// <summary>The skill's latest test, or null if there is none or the skill has been played or changed since.</summary>
    public static AcceptanceTest? Latest(LearntSkill learnt)
    {
        if (learnt.History.LastTested is not { Policy: { Test: { } latest } note } last
            || last.Setup.Parts != learnt.Setup.Parts
            || note.Id != learnt.Policy.Id
            || RecordOf(learnt, learnt.Policy) is null)
        {
            return null;
        }

        AcceptanceTest test = new(latest, learnt.Policy);
        test.CatchUp(learnt);
        return test;
    }

    /// <summary>All that counts for and against a policy, or null if the skill's learner has no judge.</summary>
    public static Judge? RecordOf(LearntSkill learnt, RulePolicy policy) => (learnt.Learner as IRuleLearner)?.JudgeOf(policy);

    /// <summary>Takes in the trials that the journal has gained, and judges again.</summary>
    public void CatchUp(LearntSkill learnt)
    {
        // The learner is made anew whenever the past changes, as by a correction.
        if (own?.Learner != learnt.Learner)
        {
            own = (learnt.Learner, new(learnt.Task, policy));
            trials.Clear();
            read = 0;
        }

        Judge judge = own.Value.Judge;
        for (; read < learnt.History.Evidence.Count; read++)
        {
            Rollout stored = learnt.History.Evidence[read];
            if (stored.Test == number && stored.Policy!.Id == policy.Id)
            {
                trials.Add(stored);
                judge.Add(learnt.History.Screened.Rollouts[read]);
            }
        }

        OwnVerdict = VerdictOf(judge);
        Verdict = RecordOf(learnt, policy) is { } record ? Together(record, learnt) : ProofVerdict.Undecided;
    }

    private static ProofVerdict VerdictOf(Judge judge) => judge switch
    {
        { IsProven: true } => ProofVerdict.Proven,
        { IsSurelyRefuted: true } => ProofVerdict.Refuted,
        _ => ProofVerdict.Undecided,
    };

    private ProofVerdict Together(Judge record, LearntSkill learnt)
    {
        if (record.IsProven)
        {
            // The status also waits for new states to come up, and for enough trials after an alarm.
            bool passes = OwnVerdict == ProofVerdict.Proven && learnt.Status == SkillStatus.WellTrained;
            return passes ? ProofVerdict.Proven : ProofVerdict.Undecided;
        }

        bool missesTarget = trials.Count(trial => trial.Outcome == Outcome.Success) < learnt.Skill.TargetSuccess * trials.Count;
        bool failsAgain = record.IsSurelyRefuted && trials.Count >= FewestRetrials && missesTarget;
        return OwnVerdict == ProofVerdict.Refuted || failsAgain ? ProofVerdict.Refuted : ProofVerdict.Undecided;
    }
}
