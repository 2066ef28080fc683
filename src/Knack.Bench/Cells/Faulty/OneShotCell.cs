namespace Knack.Bench.Cells.Faulty;

/// <summary>A job in which a try from the wrong state spoils the part, so that more tries cannot make up for a fault.</summary>
internal abstract class OneShotCell(long seed) : CodedCell(seed)
{
    private bool isSpoilt;

    protected sealed override void Scatter()
    {
        isSpoilt = false;
        DrawStart();
    }

    protected sealed override bool Works()
    {
        isSpoilt |= !IsReady();
        return !isSpoilt;
    }

    /// <summary>Draws a fresh part. It must set every field of the true state.</summary>
    protected abstract void DrawStart();

    /// <summary>Whether the basic behaviour would work on an unspoilt part in this state.</summary>
    protected abstract bool IsReady();
}
