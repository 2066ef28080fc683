using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Resetting;

/// <summary>
/// Chooses how each rollout begins, for a skill whose play makes its own starts. The resets that can be foreseen come first,
/// while the person is still there.
/// </summary>
internal sealed class StartChoice(GuidedLearner learner, LearningTask task)
{
    /// <summary>
    /// Play begins with so many resets, of which one may be for the taught situation. They give a first idea of the starts'
    /// range, and the resets that check the proof add to it.
    /// </summary>
    private const int OpeningResets = 4;

    /// <summary>One success in the taught situation usually leads to another elsewhere within so many rollouts.</summary>
    private const int FailuresToRevisit = 7;

    private readonly Dictionary<string, Stint> stints = [];
    private string? latestCell;
    private int surveyed;
    private int taughtVisits;
    private int failuresElsewhere;
    private bool hasSucceededAsTaught;
    private bool hasSucceededElsewhere;

    /// <summary>Whether the latest rollout began with a reset, so that no dead end can explain how it went.</summary>
    public bool IsFresh => StintOf(latestCell).Length <= 1;

    /// <summary>Whether the next ordinary reset has to show what real starts look like.</summary>
    public bool IsSurveying => surveyed + Math.Min(1, taughtVisits) < OpeningResets
        && learner.Words.Readable > 0
        && !RealStarts.AreAllDeclared(learner.Words);

    private int FewestRealTrials => AgreementTest.TrialsLeft(task.Skill.TargetSuccess, own: [], earlier: []);

    public void Add(Rollout rollout)
    {
        bool succeeded = rollout.Outcome == Outcome.Success;
        if (rollout.BeganPrepared)
        {
            taughtVisits++;
            hasSucceededAsTaught |= succeeded;
        }
        else
        {
            surveyed += rollout.BeganMade ? 0 : 1;
            failuresElsewhere += succeeded ? 0 : 1;
            hasSucceededElsewhere |= succeeded;
        }

        if (!rollout.IsRun)
        {
            latestCell = rollout.Cell;
            StintOf(rollout.Cell).Add(rollout);
        }
    }

    /// <summary>
    /// The start to aim for once more, or null. It was missed, or the policy's first reading has shown that an unwatched move did
    /// not get there. Otherwise the starts that are hard to reach would come less often than they should.
    /// </summary>
    public MadeStart? StartToRepeat(string? cell) => StintOf(cell) switch
    {
        { ToRepeat: { } missed } => missed,
        { Unwatched: { Steps: [{ Made: { } made }, ..] } rollout } when made.Aims.Any(aim => Missed(aim, rollout)) => made,
        _ => null,
    };

    /// <inheritdoc cref="IRuleLearner.NextStart"/>
    public StartRequest Next(string? cell, ResetCause? obstacle)
    {
        StartRequest taught = StartRequest.Reset(ResetCause.Taught, task.Skill.WorksIn);
        if (!hasSucceededAsTaught && IsFresh && learner.WantedStart is not null)
        {
            return taught;
        }

        if (IsSurveying)
        {
            // The reset is due anyway, but the person has to hear that the undoing failed.
            return StartRequest.Reset(obstacle == ResetCause.NotUndone ? obstacle : ResetCause.Survey);
        }

        Stint stint = StintOf(cell);
        Judge judge = learner.JudgeOf(learner.Choice.Current);
        bool isSettled = learner.TriesWrittenRules || judge.AwaitsRealTrials || judge.IsProven;
        if (!isSettled && (MayFollowUnsteeredNumber() || (IsWorthCalling(stint) && learner.WantedStart is not null)))
        {
            return taught;
        }

        // Written rules are there from the start, so their real trials need not wait for the end.
        if (learner.TriesWrittenRules && judge.Check is null && judge.Tally.Trials < FewestRealTrials)
        {
            return StartRequest.Reset(ResetCause.Check);
        }

        if ((obstacle ?? new ResetNeed(stint, judge, task).Cause() ?? LastResort()) is not { } cause)
        {
            return Made(judge);
        }

        // Any other visit to the taught situation waits until somebody has to come anyway.
        return !judge.AwaitsRealTrials && learner.WantedStart is not null ? taught : StartRequest.Reset(cause);
    }

    /// <summary>A visit is worth a person's time if nothing works with the present part, or if they are there already.</summary>
    private static bool IsWorthCalling(Stint stint) =>
        stint is { FailuresInRow: >= FailuresToRevisit } or { Length: 1, BeganTaught: true };

    private bool Missed(Aim aim, Rollout rollout)
    {
        WorldModel model = learner.Model;
        Measured name = new(aim.Sensing, aim.Measure ?? "");
        int v = model.Words.Numbers.FirstOrDefault(each => model.Words.MeasureOf(each) == name, -1);
        Reading? first = rollout.Opening.Skip(1).FirstOrDefault(step => step.Name == aim.Sensing)?.Reading;
        if (aim is not { Result: AimResult.Reached, Number: { } number } || v < 0 || first is null)
        {
            return false;
        }

        double error = model.Calibration.Scales[v].Wrap(first.Number(name.Measure) - number);
        return Math.Abs(error) > model.RealStarts.SpreadOf(v)?.Tolerance;
    }

    private StartRequest Made(Judge judge)
    {
        bool lacksParts = judge is { IsProven: false, Check: { Kept.Count: > 0, RealTrialsLeft: > 0 } };
        bool mayNeedMore = judge is { IsProven: false, Check: { RealTrialsLeft: 0, Unvouched: > 0 } };
        return StartRequest.Made with
        {
            IsBrief = judge.AwaitsRealTrials || lacksParts || mayNeedMore,
            ResetsToCome = judge.IsProven ? 0 : judge.Check?.RealTrialsLeft ?? FewestRealTrials,
        };
    }

    /// <summary>Before play gives up, one reset shows whether the part was to blame.</summary>
    private ResetCause? LastResort() => learner.Status == SkillStatus.Learning && learner.IsAtLoss ? ResetCause.DeadEnd : null;

    /// <summary>
    /// Whether the basic behaviour may depend on a number that only a reset changes. The sign of that is a model that says so, or
    /// no success outside the taught situation. Each further visit there then shows much for one reset.
    /// </summary>
    private bool MayFollowUnsteeredNumber()
    {
        int mostVisits = TaughtVisits.First + learner.Words.Numbers.Length;
        if (task.Skill.WorksIn is null || !hasSucceededAsTaught || taughtVisits >= mostVisits)
        {
            return false;
        }

        WorldModel model = learner.Model;
        int[] unsteered = [.. model.Words.Numbers.Where(v => model.RealStarts.Varies(v) && !model.Steerability.CanMakeStarts(v))];
        bool hasEvidence = hasSucceededElsewhere || taughtVisits > 1;
        bool isBelieved = hasEvidence && unsteered.Any(v => model.Goal.Share(v) >= Settings.Sure);
        bool isSuspected = !hasSucceededElsewhere && unsteered.Length > 0 && failuresElsewhere >= FailuresToRevisit;
        return isBelieved || (isSuspected && taughtVisits < TaughtVisits.First + unsteered.Length);
    }

    private Stint StintOf(string? cell) =>
        stints.TryGetValue(cell ?? "", out Stint? known) ? known : stints[cell ?? ""] = new();
}
