namespace Knack.Guided;

/// <summary>
/// How often one behaviour goes astray: to some other state, into a dead end, or by being cut short. Within each of these
/// three ways the states keep their usual shares, so that a frequent outcome has to be explained as an effect.
/// </summary>
/// <param name="Uses">The steps that it has run.</param>
/// <param name="Strays">The expected number of those that left it in some live state by accident.</param>
/// <param name="Ruins">The expected number that led to a dead end by accident.</param>
/// <param name="Cuts">The expected number that were cut short by accident.</param>
internal readonly record struct MishapCounts(double Uses, double Strays, double Ruins, double Cuts)
{
    /// <summary>The uses that the usual rates are worth as a prior, for a sound behaviour and for a faulty one.</summary>
    private const double SoundStrength = 60, FaultyStrength = 2;

    /// <summary>The prior odds that a behaviour is faulty, and how often it then goes astray.</summary>
    private const double FaultyOdds = 0.05, FaultyRate = 0.35;

    public double Total => Strays + Ruins + Cuts;

    /// <summary>One step's counts, from its chance of having been a mishap into each state.</summary>
    public static MishapCounts Of(LatentStates states, ReadOnlySpan<double> chances) =>
        new(1, Vectors.Total(chances[..states.Live]), Vectors.Total(chances[states.Live..states.Cut]), chances[states.Cut]);

    public MishapCounts Plus(MishapCounts other, double weight) =>
        new(Uses + weight * other.Uses, Strays + weight * other.Strays, Ruins + weight * other.Ruins, Cuts + weight * other.Cuts);

    /// <summary>The posterior chance of a mishap into each state, given the usual chances.</summary>
    public double[] Estimate(LatentStates states, double[] usual)
    {
        MishapCounts prior = Of(states, usual);
        double evidence = Total * Math.Log(FaultyRate / prior.Total) + (Uses - Total)
            * Math.Log((1 - FaultyRate) / (1 - prior.Total));
        double odds = FaultyOdds * Math.Exp(Math.Min(50, evidence));
        double strength = (SoundStrength + odds * FaultyStrength) / (1 + odds);
        double stray = Scale(Strays / prior.Strays, Uses), ruin = Scale(Ruins / prior.Ruins, Uses);
        double cut = Scale(Cuts / prior.Cuts, Uses);
        double[] chances = new double[usual.Length];
        for (int state = 0; state < chances.Length; state++)
        {
            chances[state] = usual[state] * (state < states.Live ? stray : state < states.Cut ? ruin : cut);
        }

        return chances;

        double Scale(double relative, double uses) => (strength + relative) / (strength + uses);
    }
}
