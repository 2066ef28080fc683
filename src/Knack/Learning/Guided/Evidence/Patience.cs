namespace Knack.Guided;

/// <summary>
/// The robot actions that each state has used up since the last progress or surprise, plain successful tries not counted. Each
/// kind of progress can happen only once in a state, so patience always runs out in the end.
/// </summary>
internal sealed class Patience(int readings)
{
    private readonly long[] spent = new long[readings];
    private readonly Progress[] made = new Progress[readings];

    public long SpentIn(int reading) => spent[reading];

    public void Spend(int reading, int actions) => spent[reading] += actions;

    public void Note(int reading, Progress progress)
    {
        if ((made[reading] & progress) == 0)
        {
            made[reading] |= progress;
            Renew();
        }
    }

    public void Renew() => Array.Clear(spent);

    /// <summary>After a change in the world, to solve a state again is progress.</summary>
    public void StartOver()
    {
        Array.Clear(made);
        Renew();
    }
}

[Flags]
internal enum Progress
{
    /// <summary>The state has been felt.</summary>
    Reached = 1,

    /// <summary>A rollout from it has succeeded, by whatever means.</summary>
    Freed = 2,

    /// <summary>One route from it has succeeded twice, and more often than not.</summary>
    Repeated = 4,
}
