namespace Knack.Guided;

/// <summary>The first readings of rollouts. Shares follow the latest few hundred, because resets may change.</summary>
internal sealed class StartRecord(int readings)
{
    /// <summary>What is left of a rollout's weight after the next one.</summary>
    private const double Memory = 0.995;

    /// <summary>The visits that each reading is credited with in advance, and the weight below which one has died out.</summary>
    private const double Unseen = 0.3, Faded = 0.05;

    private readonly int[] visits = new int[readings];
    private readonly double[] weights = new double[readings];
    private double total, unfamiliar;

    /// <summary>The share of first readings that were familiar. A run declines on the others.</summary>
    public double Familiarity => 1 - unfamiliar / (total + 1);

    /// <summary>The rollouts that began with this reading, or 0 if none has for very long.</summary>
    public int Visits(int reading) => weights[reading] > Faded ? visits[reading] : 0;

    /// <summary>The chance of this reading after a reset.</summary>
    public double Share(int reading) => (weights[reading] + Unseen) / (total + Unseen * readings);

    public void Add(int reading, bool familiar)
    {
        Vectors.Scale(weights, Memory);
        (visits[reading], weights[reading]) = (visits[reading] + 1, weights[reading] + 1);
        (total, unfamiliar) = (Memory * total + 1, Memory * unfamiliar + (familiar ? 0 : 1));
    }
}
