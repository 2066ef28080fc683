namespace Knack.Policies;

/// <summary>What the readings of one sensing action in one look say together.</summary>
internal struct Votes
{
    /// <summary>The states read, the latest first. A single reading needs no list.</summary>
    private Ballot? ballots;
    private int most;
    private int second;

    /// <summary>The state read most often, the latest among equals, or null before any reading.</summary>
    public string? State { get; private set; }

    /// <summary>The votes by which that state is ahead. Readings of measures all have one state, so it counts them.</summary>
    public readonly int Lead => most - second;

    public void Add(string state)
    {
        if (State is null)
        {
            State = state;
            most = 1;
            return;
        }

        ballots = new(state, ballots ?? new(State, null));
        int own = 0;
        for (Ballot? ballot = ballots; ballot is not null; ballot = ballot.Earlier)
        {
            own += ballot.State == state ? 1 : 0;
        }

        if (state != State)
        {
            second = Math.Max(second, Math.Min(own, most));
        }

        if (own >= most)
        {
            State = state;
            most = own;
        }
    }

    private sealed record Ballot(string State, Ballot? Earlier);
}
