namespace Knack.Learning;

/// <summary>
/// Sees to it that some starts are read after the first success. A policy that reads nothing would otherwise be proven with no
/// sign of where its trials began, even if the reset had left the job done.
/// </summary>
internal sealed class StartSurvey
{
    /// <summary>So many starts that are all alike, and unlike those before, are seldom chance.</summary>
    public const int Starts = 8;

    private bool hasSucceeded;
    private int read;

    public bool IsDue => hasSucceeded && read < Starts;

    public void Add(Rollout rollout)
    {
        bool isReadStart =
            !rollout.IsRun && rollout.Steps is [{ Kind: StepKind.Reset, Prepared: null }, { Reading: not null }, ..];
        read += hasSucceeded && isReadStart ? 1 : 0;
        hasSucceeded |= rollout.Outcome == Outcome.Success;
    }
}
