using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>A condition that is written out only when it is needed, and by moment whether it holds.</summary>
internal sealed record Cut(Func<Condition> Condition, bool[] Holds);

/// <summary>Something that a condition can test, with its value at each of some moments.</summary>
internal abstract class Gauge
{
    /// <summary>
    /// The condition under which the gains sum highest, or null if none gains more than its cost over having none.
    /// </summary>
    public abstract Cut? Best(double[] gains, double cost);
}
