using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>Weighs what another policy promises against the trials that a change to it would lose.</summary>
internal sealed class PolicyChange(LearningTask task, PolicyProspects prospects, Func<RulePolicy, Judge> judgeOf)
{
    public bool IsWorthMaking(RulePolicy held, RulePolicy next, WorldModel model)
    {
        Outlook ofNext = prospects.Tempered(next);
        Outlook ofHeld = prospects.Tempered(held);
        Judge judge = judgeOf(held);
        double shown = judge.LikelyLeast;

        // A policy that neither the model nor its trials give any success is not worth keeping.
        if (ofHeld.Success + shown == 0)
        {
            return true;
        }

        double gain = Gain(ofHeld, ofNext, shown, model.IsKeptLean);
        if (gain <= 0)
        {
            return false;
        }

        // The held policy moves where it is now known to fail, which no number of trials makes up for.
        if (ofNext.Declines > ofHeld.Declines + Settings.CommonShare)
        {
            return true;
        }

        // Whatever the model thinks, play must not give up on a refuted policy while another may yet be proven.
        if (judgeOf(next).IsRefuted && judge.Rate >= task.Skill.TargetSuccess && !judge.IsRefuted)
        {
            return false;
        }

        double lost = Delay(judge, judgeOf(next), ofNext.Success - ofHeld.Success) / Settings.WorthOfSuccess;

        // With numbers, every new plan differs a little. But the small gains of trimming are what its rollouts were made for.
        bool wasTrimmed = judge.Trials == 0 && prospects.MayBeTrimmed(held);
        double margin = model.Relevance.Numbers.Length > 0 && !wasTrimmed ? Settings.ActionCost : 0;
        return gain > lost + margin;
    }

    /// <summary>The value that a change promises. The held policy's trials decide where they show more than the model.</summary>
    private double Gain(Outlook held, Outlook next, double shownSuccess, bool isKeptLean)
    {
        double gain = next.Value - held.Value - Math.Max(0, shownSuccess - held.Success);

        // Actions count for less while the policy falls short, as they do in the search.
        bool fallsShort = task.Skill.MaxReadings > 1 && Math.Max(shownSuccess, held.Success) < Settings.Comfortable(task.Skill);
        if (fallsShort && !isKeptLean)
        {
            gain += (1 - Settings.ThriftWhenShort) * Settings.ActionCost * (next.Cost - held.Cost);
        }

        return gain;
    }

    /// <summary>
    /// The robot actions by which a change of policy puts off the end of play. Trials are a loss only as far as they were leading
    /// to a proof, and a better policy makes up for them by being quicker to prove.
    /// </summary>
    private double Delay(Judge held, Judge next, double rise)
    {
        double target = task.Skill.TargetSuccess;
        double promise = Math.Clamp((held.Rate - target) / (2 * Settings.Tolerance), Settings.MissChance, 1);
        double lost = promise * Math.Max(0, held.Actions - next.Actions);
        double trialsForNext = SequentialTest.TrialsToProve(Math.Min(1, held.Rate + rise), target) - next.Trials;
        double trialsForHeld = SequentialTest.TrialsToProve(held.Rate, target) - held.Trials;
        double longer = trialsForNext - trialsForHeld;
        return double.IsNaN(longer) || held.Trials == 0 ? lost : Math.Clamp(longer * held.Actions / held.Trials, 0, lost);
    }
}
