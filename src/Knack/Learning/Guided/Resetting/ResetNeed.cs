using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Decides whether a rollout has to begin with a real reset, for a skill whose play makes its own starts.</summary>
internal sealed class ResetNeed(LearningTask task)
{
    /// <summary>So many real starts give a first idea of their range. The resets that check the proof add to it.</summary>
    private const int SurveyResets = 3;

    /// <summary>One success in the taught situation usually leads to another elsewhere within so many rollouts.</summary>
    private const int FailuresToRevisit = 7;

    /// <summary>So many failures in a row may mean that the part is spoilt. That doubles whenever a reset has not helped.</summary>
    private const int FailuresToSuspect = 20;

    /// <summary>A policy that had been doing well fails so often in a row about once in a thousand times.</summary>
    private const int FailedTrialsToSuspect = 3;

    /// <summary>Play gives up steering after so many missed starts in a row, and one more for each so many behaviours.</summary>
    private const int MissesToGiveUp = 4, BehavioursPerMiss = 4;

    /// <summary>Where starts have long been out of reach, play tries to make one only after so many resets.</summary>
    private const int ResetsBetweenAttempts = 6;

    /// <summary>A part has taught what it can once the skill has worked with it so many times in a row.</summary>
    private const int SuccessesToMoveOn = 2;

    /// <summary>The same while its trials may still add to a proof, or if nothing is known to depend on the part.</summary>
    private const int SuccessesToDoubt = 8;

    private readonly Dictionary<string, Stint> stints = [];
    private int surveyed;
    private int taughtVisits;
    private int taughtSuccesses;
    private int failuresElsewhere;
    private bool hasSucceededElsewhere;
    private string? latestCell;

    /// <summary>Whether the latest rollout began with a reset, so that no dead end can explain how it went.</summary>
    public bool IsFresh => StintOf(latestCell).Length <= 1;

    public void Add(Rollout rollout)
    {
        surveyed += rollout is { BeganMade: false, BeganPrepared: false } ? 1 : 0;
        bool succeeded = rollout.Outcome == Outcome.Success;
        taughtVisits += rollout.BeganPrepared ? 1 : 0;
        taughtSuccesses += rollout.BeganPrepared && succeeded ? 1 : 0;
        failuresElsewhere += rollout.BeganPrepared || succeeded ? 0 : 1;
        hasSucceededElsewhere |= !rollout.BeganPrepared && succeeded;
        if (!rollout.IsRun)
        {
            latestCell = rollout.Cell;
            StintOf(rollout.Cell).Add(rollout);
        }
    }

    /// <inheritdoc cref="Stint.ToRepeat"/>
    public MadeStart? StartToRepeat(string? cell) => StintOf(cell).ToRepeat;

    public bool IsSurveyDue(Vocabulary words) =>
        surveyed < SurveyResets && words.Sensors.Length > 0 && !RealStarts.AreAllDeclared(words);

    /// <summary>
    /// Whether the taught situation has to be seen again, because the basic behaviour may depend on a number that only a reset
    /// changes. The sign of that is a model that says so, or no success anywhere else. Each visit then shows much for one reset.
    /// </summary>
    public bool IsTaughtVisitDue(Func<WorldModel> modelOf)
    {
        if (task.Skill.WorksIn is null || taughtSuccesses == 0 || taughtVisits >= 2 + task.Sensing.Sum(each => each.Measures?.Count))
        {
            return false;
        }

        WorldModel model = modelOf();
        int[] unsteered = Array.FindAll(model.Words.Numbers, v => model.RealStarts.Varies(v) && !model.Steerability.Steers(v));
        return hasSucceededElsewhere
            ? unsteered.Any(v => model.Goal.Share(v) >= Settings.Sure)
            : unsteered.Length > 0 && failuresElsewhere >= FailuresToRevisit;
    }

    /// <summary>Why the cell's next rollout needs a reset after the survey, or null if it needs none.</summary>
    public ResetCause? Cause(string? cell, Judge judge)
    {
        Stint stint = StintOf(cell);
        if (IsDeadEnd(stint, judge))
        {
            return ResetCause.DeadEnd;
        }

        if (HasGivenUpSteering(stint))
        {
            return ResetCause.Unreachable;
        }

        if (judge.Check is { Disagrees: true })
        {
            return ResetCause.Check;
        }

        // After a failure the part stays until the skill works with it, since it may have something to teach.
        bool hasWorked = stint.SuccessesInRow >= SuccessesToMoveOn;
        bool dependsOnPart = judge.Check is { Kept.Count: > 0 };
        if (judge.AwaitsRealTrials)
        {
            ResetCause cause = dependsOnPart ? ResetCause.Variety : ResetCause.Check;
            return hasWorked || stint is { Length: 1, HasFailed: false } ? cause : null;
        }

        // What the policy still lacks may lie with other parts.
        bool hasNoMoreToTeach = dependsOnPart && judge.IsRefuted ? hasWorked : stint.SuccessesInRow >= SuccessesToDoubt;
        return hasNoMoreToTeach && !judge.IsProven && (dependsOnPart || judge.IsRefuted) ? ResetCause.Variety : null;
    }

    private static bool IsDeadEnd(Stint stint, Judge judge)
    {
        (double successes, double trials) = judge.Tally;
        double earlier = trials - stint.FailedTrialsInRow;
        bool didWell = earlier >= PolicyProspects.FewestTrials && successes >= Settings.Sure * earlier;
        return stint.HasLostSight
            || (didWell && stint.FailedTrialsInRow >= FailedTrialsToSuspect)
            || stint.FailuresInRow >= FailuresToSuspect * Math.Pow(2, stint.FalseAlarms);
    }

    private bool HasGivenUpSteering(Stint stint)
    {
        int patience = MissesToGiveUp + task.Behaviours.Count / BehavioursPerMiss;
        bool isHopeless = stint.MissedSinceMade >= 2 * patience;
        return isHopeless ? stint.ResetsInRow < ResetsBetweenAttempts : stint.MissedInRow >= patience;
    }

    private Stint StintOf(string? cell) =>
        stints.TryGetValue(cell ?? "", out Stint? known) ? known : stints[cell ?? ""] = new();
}
