using Knack.Rollouts;

namespace Knack.Learning.Guided.Resetting;

/// <summary>How one cell's play has gone since its latest reset.</summary>
internal sealed class Stint
{
    /// <summary>The rollouts, the one after the reset included.</summary>
    public int Length { get; private set; }

    public bool BeganTaught { get; private set; }

    public int SuccessesInRow { get; private set; }

    public int FailuresInRow { get; private set; }

    /// <summary>The trials of a policy that have failed since the last success.</summary>
    public int FailedTrialsInRow { get; private set; }

    public bool HasFailed { get; private set; }

    /// <summary>The starts in a row that play could not make.</summary>
    public int MissedInRow { get; private set; }

    /// <summary>The same, counted on across resets.</summary>
    public int MissedSinceMade { get; private set; }

    /// <summary>
    /// The start to aim for once more, because it was missed once. A fault then does not change which starts are made.
    /// </summary>
    public MadeStart? ToRepeat { get; private set; }

    /// <summary>The latest rollout from a self-made start, if the last move to that start was not watched.</summary>
    public Rollout? Unwatched { get; private set; }

    /// <summary>The resets since play last tried to make a start.</summary>
    public int ResetsInRow { get; private set; }

    /// <summary>The resets that a dead end was suspected for, and after which the next rollout failed as well.</summary>
    public int FalseAlarms { get; private set; }

    /// <summary>Whether the latest attempt at a start ended because the part could not be seen.</summary>
    public bool HasLostSight { get; private set; }

    public void Add(Rollout rollout)
    {
        if (rollout.WasReset)
        {
            Begin(rollout);
        }
        else
        {
            ResetsInRow = 0;
            MissedInRow = rollout.BeganOrdinary ? 0 : MissedInRow + 1;
            MissedSinceMade = rollout.BeganOrdinary ? 0 : MissedSinceMade + 1;
            ToRepeat = MissedSinceMade % 2 == 1 ? rollout.Steps[0].Made : null;
            bool endsWithMove = rollout.Steps is [{ Inner: [.., { Kind: StepKind.Behave }] }, ..];
            Unwatched = rollout.BeganOrdinary && endsWithMove ? rollout : null;
        }

        bool succeeded = rollout.Outcome == Outcome.Success;
        bool wasTrial = rollout.Policy is { Followed: true };
        Length++;
        SuccessesInRow = succeeded ? SuccessesInRow + 1 : 0;
        FailuresInRow = succeeded ? 0 : FailuresInRow + 1;
        FailedTrialsInRow = succeeded ? 0 : FailedTrialsInRow + (wasTrial ? 1 : 0);
        HasFailed |= !succeeded;
        HasLostSight = rollout.Steps is [{ Kind: StepKind.Start, EndsBlind: true }];
    }

    private void Begin(Rollout rollout)
    {
        bool wasFalseAlarm = rollout.Steps[0].Cause == ResetCause.DeadEnd && !HasLostSight && rollout.Outcome != Outcome.Success;
        FalseAlarms += wasFalseAlarm ? 1 : 0;
        ResetsInRow++;
        BeganTaught = rollout.BeganPrepared;
        Length = 0;
        SuccessesInRow = 0;
        FailuresInRow = 0;
        FailedTrialsInRow = 0;
        MissedInRow = 0;
        HasFailed = false;
    }
}
