using Knack.Learning.Guided.Judging;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Tells whether play can go on with the part that it has, or needs a real reset.</summary>
/// <param name="stint">How play has gone since the latest reset.</param>
/// <param name="judge">The record of the policy on trial.</param>
/// <param name="task">The task.</param>
internal sealed class ResetNeed(Stint stint, Judge judge, LearningTask task)
{
    /// <summary>So many failures in a row may mean a spoilt part. That doubles whenever a reset has not helped.</summary>
    private const int FailuresToSuspect = 20;

    /// <summary>A policy that had been doing well fails so often in a row about once in a thousand times.</summary>
    private const int FailedTrialsToSuspect = 3;

    /// <summary>Play gives up steering after so many missed starts in a row, and one more for each so many behaviours.</summary>
    private const int MissesToGiveUp = 6, BehavioursPerMiss = 4;

    /// <summary>Where starts have long been out of reach, play tries to make one only after so many resets.</summary>
    private const int ResetsBetweenAttempts = 6;

    /// <summary>A part has taught what it can once the skill has worked with it so many times in a row.</summary>
    private const int SuccessesToMoveOn = 2;

    /// <summary>The same while its trials may still add to a proof, or if nothing is known to depend on the part.</summary>
    private const int SuccessesToDoubt = 8;

    /// <summary>Why the next rollout needs a reset, or null if it needs none.</summary>
    public ResetCause? Cause()
    {
        if (IsDeadEnd())
        {
            return ResetCause.DeadEnd;
        }

        if (HasGivenUpSteering())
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
        ResetCause cause = dependsOnPart ? ResetCause.Variety : ResetCause.Check;
        if (judge.AwaitsRealTrials)
        {
            return hasWorked || stint is { Length: 1, HasFailed: false } ? cause : null;
        }

        // What the policy still lacks may lie with other parts.
        bool hasNoMoreToTeach = dependsOnPart && judge.IsRefuted ? hasWorked : stint.SuccessesInRow >= SuccessesToDoubt;
        return hasNoMoreToTeach && !judge.IsProven && (dependsOnPart || judge.IsRefuted) ? cause : null;
    }

    private bool IsDeadEnd()
    {
        (double successes, double trials) = judge.Tally;
        double earlier = trials - stint.FailedTrialsInRow;
        bool didWell = earlier >= PolicyProspects.FewestTrials && successes >= Settings.Sure * earlier;
        return stint.HasLostSight
            || (didWell && stint.FailedTrialsInRow >= FailedTrialsToSuspect)
            || stint.FailuresInRow >= FailuresToSuspect * Math.Pow(2, stint.FalseAlarms);
    }

    private bool HasGivenUpSteering()
    {
        int patience = MissesToGiveUp + task.Behaviours.Count / BehavioursPerMiss;
        bool isHopeless = stint.MissedSinceMade >= 2 * patience;
        return isHopeless ? stint.ResetsInRow < ResetsBetweenAttempts : stint.MissedInRow >= patience;
    }
}
