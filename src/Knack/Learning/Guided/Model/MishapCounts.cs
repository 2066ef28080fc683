namespace Knack.Guided;

/// <summary>
/// How often one behaviour goes astray, and where to. A sound behaviour does so about as all others do. A faulty one does so
/// often, and may have faults of its own, such as dropping the object.
/// </summary>
internal sealed class MishapCounts(int states)
{
    /// <summary>The uses that the usual rates are worth as a prior, for a sound behaviour and for a faulty one.</summary>
    private const double SoundStrength = 60, FaultyStrength = 3;

    /// <summary>The prior odds that a behaviour is faulty, and how often it then goes astray.</summary>
    private const double FaultyOdds = 0.05, FaultyRate = 0.35;

    /// <summary>The share of a faulty behaviour's mishaps that are expected to cut it short.</summary>
    private const double FaultyCuts = 0.25;

    /// <summary>The highest chances of a mishap. A more frequent outcome has to be explained as an effect.</summary>
    private const double MostToOneState = 0.45, MostInAll = 0.6;

    /// <summary>The expected number of mishaps into each state.</summary>
    private double[]? counts;

    public int Uses { get; private set; }

    public double Total => Vectors.Total(counts);

    private int Cut => states - 1;

    /// <summary>Takes in a step's chance of having been a mishap into each state, or with a negative sign takes it out.</summary>
    public void Add(double[] chances, int sign)
    {
        Uses += sign;
        Vectors.AddScaled(counts ??= new double[states], chances, sign);
    }

    public MishapCounts Copy() => new(states) { Uses = Uses, counts = (double[]?)counts?.Clone() };

    /// <summary>The posterior chance of a mishap into each state.</summary>
    /// <param name="usual">The chances for a typical behaviour.</param>
    /// <param name="goal">
    /// How often the basic behaviour works in each state. To end up there often is an effect, not a fault.
    /// </param>
    public double[] Estimate(double[] usual, double[] goal)
    {
        if (counts is null)
        {
            return usual;
        }

        (double total, double rate, double faulty) = (Total, Vectors.Total(usual), ChanceOfBeingFaulty(usual, goal));
        double[] chances = new double[states];
        for (int state = 0; state < states; state++)
        {
            double even = total * usual[state] / rate, seen = Math.Max(0, counts[state] - goal[state] * (counts[state] - even));
            double share = (1 - FaultyCuts) * usual[state] / rate + (state == Cut ? FaultyCuts : 0);
            double own = (FaultyStrength * FaultyRate * share + seen) / (FaultyStrength + Uses);
            double common = usual[state] * (SoundStrength + total / rate) / (SoundStrength + Uses);
            chances[state] = faulty * Math.Min(own, MostToOneState) + (1 - faulty) * common;
        }

        return Vectors.Scale(chances, Math.Min(1, MostInAll / Vectors.Total(chances)));
    }

    public double ChanceOfBeingFaulty(double[] usual, double[] goal)
    {
        double total = Total, rate = Vectors.Total(usual);
        double evidence = total * Math.Log(FaultyRate / rate) + (Uses - total) * Math.Log((1 - FaultyRate) / (1 - rate));
        evidence += Math.Min(1, counts?[Cut] ?? 0) * Math.Log(Math.Max(1, FaultyCuts * rate / usual[Cut]));
        for (int state = 0; state < states; state++)
        {
            // The first mishap into a state is no likelier for a faulty behaviour, but further ones are.
            if (counts?[state] - 1 is > 0 and double repeats)
            {
                evidence += (1 - goal[state]) * repeats * Math.Log(Math.Max(1, repeats / (total + 1) * rate / usual[state]));
            }
        }

        return 1 / (1 + Math.Exp(-Math.Clamp(evidence, -50, 50)) / FaultyOdds);
    }
}
