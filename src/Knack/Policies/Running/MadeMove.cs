namespace Knack.Policies;

/// <summary>A move that a rule has fixed, with those that follow it. The last one is a try. Instances never change.</summary>
internal sealed class PlannedMove(BoundCall call, double[] values, PlannedMove? next)
{
    public BoundCall Call { get; } = call;

    public double[] Values { get; } = values;

    public PlannedMove? Next { get; } = next;

    /// <summary>The number of moves from this one on.</summary>
    public int Count { get; } = 1 + (next?.Count ?? 0);
}

/// <summary>A move that a run has made, with those before it. Instances never change, so copies of a memory share them.</summary>
internal sealed class MadeMove(PlannedMove move, MadeMove? earlier)
{
    public BoundCall Call => move.Call;

    public double[] Values => move.Values;

    public MadeMove? Earlier { get; } = earlier;

    /// <summary>What to go on with if the policy cannot look again: the rest of the rule, or the same try once more.</summary>
    public PlannedMove Rest => move.Next ?? move;
}
