namespace Knack.Guided;

/// <summary>A sequence of behaviours, and the belief after each of them.</summary>
/// <param name="Belief">The chance of each state at its end.</param>
internal sealed record Forecast(double[] Belief)
{
    public Forecast? Before { get; private init; }

    /// <summary>The product of the behaviours' discounts.</summary>
    public double Discount { get; private init; } = 1;

    public int[] Behaviours => Before is null ? [] : [.. Before.Behaviours, Behaviour];

    private int Behaviour { get; init; }

    /// <summary>For each state, the share of its belief that was there before the last behaviour too.</summary>
    private double[] Stayed { get; init; } = [];

    /// <summary>A Bloom filter of the behaviours so far, which spares most searches through them.</summary>
    private ulong Used { get; init; }

    /// <summary>Runs one more behaviour.</summary>
    public Forecast Then(WorldModel model, int behaviour, double discount = 1, bool mishaps = true)
    {
        double[] stayed = new double[Belief.Length];
        double[] after = model.Advance(Belief, behaviour, mishaps, state => Freshness(model, behaviour, state), stayed);
        return new(after)
        {
            Before = this,
            Behaviour = behaviour,
            Stayed = stayed,
            Used = Used | (1UL << behaviour),
            Discount = Discount * discount,
        };
    }

    /// <summary>
    /// The chance of an effect in a state now, relative to a first try, given the belief that has stayed through earlier ones.
    /// </summary>
    public double Freshness(WorldModel model, int behaviour, int state)
    {
        double freshness = 1, here = 1, last = 1;
        int tries = 0;
        for (Forecast step = this; (step.Used & (1UL << behaviour)) != 0 && here > 0.01; step = step.Before!)
        {
            here *= step.Stayed[state];
            if (step.Behaviour == behaviour)
            {
                double left = model[behaviour].At(state).Again(state, ++tries);
                (freshness, last) = (freshness - here * (last - left), left);
            }
        }

        return freshness;
    }
}
