namespace Knack.Guided;

/// <summary>
/// What holds across behaviours: what they tend to do, how sensing errs, and how often things go wrong. It never changes.
/// </summary>
internal sealed class Regularities
{
    /// <summary>Prior rates, each with the number of observations that it is worth.</summary>
    private const double ReportedMisreads = 0.02, MisreadStrength = 25, ConfusionStrength = 20;
    private const double UsualMishaps = 0.04, FaultStrength = 40;

    /// <param name="sensing">The sensing action.</param>
    /// <param name="behaviours">The number of behaviours on offer.</param>
    /// <param name="census">Expected counts of effects and faults.</param>
    /// <param name="starts">The chance of each state after a reset.</param>
    /// <param name="confusions">Expected counts by true perceptual state, and then by state read.</param>
    public Regularities(SensingProfile sensing, int behaviours, EffectCensus census, double[] starts, double[][] confusions)
    {
        LatentStates states = new(sensing.States.Count);
        (Effects, Goal) = (new(states, behaviours, census), census.Goal);
        Confusion = EstimateConfusion(sensing, confusions);
        MishapRate = (FaultStrength * UsualMishaps + census.Mishaps) / (FaultStrength + census.Uses);

        // A mishap mostly leaves the object as a reset might.
        Mishap = Vectors.Scale([.. starts], 0.7);
        for (int reading = 0; reading < states.Readings; reading++)
        {
            Mishap[reading] += 0.2 / states.Readings;
            Mishap[states.DeadEnd(reading)] += 0.06 / states.Readings;
        }

        Mishap[states.Cut] += 0.04;
        Vectors.Scale(Mishap, MishapRate);
    }

    public EffectPrior Effects { get; }

    /// <summary>How often the basic behaviour worked in each state when these were estimated.</summary>
    public double[] Goal { get; }

    /// <summary>P(state read | true perceptual state), by true state first.</summary>
    public double[][] Confusion { get; }

    /// <summary>The chance that a sound behaviour has its effect.</summary>
    public double Soundness => (1 - MishapRate) * (1 - Effect.FirmSlip);

    /// <summary>The chance that a typical behaviour goes astray.</summary>
    public double MishapRate { get; }

    /// <summary>The chance that it goes astray into each state.</summary>
    public double[] Mishap { get; }

    /// <summary>
    /// Cross-validation gives the prior, the misreadings in play scale it, and each row's own counts refine it.
    /// </summary>
    private static double[][] EstimateConfusion(SensingProfile sensing, double[][] counts)
    {
        int readings = counts.Length;
        if (readings == 1)
        {
            return [[1]];
        }

        double total = counts.Sum(row => Vectors.Total(row));
        double wrong = Math.Max(0, total - counts.Select((row, state) => row[state]).Sum());
        double expected = Math.Min(ReportedMisreads + 1 - sensing.Accuracy, 1 - 1.0 / readings);
        double misread = (MisreadStrength * expected + wrong) / (MisreadStrength + total);
        double[][] confusion = new double[readings][];
        for (int state = 0; state < readings; state++)
        {
            double[] row = new double[readings];
            for (int read = 0; read < readings; read++)
            {
                row[read] = read == state ? 0 : (sensing.Confusion?[state][read] ?? 0) + 1.0 / (readings - 1);
            }

            Vectors.Scale(Vectors.Normalise(row), ConfusionStrength * misread);
            row[state] = ConfusionStrength * (1 - misread);
            Vectors.AddScaled(row, counts[state], 1);
            confusion[state] = Vectors.Normalise(row);
        }

        return confusion;
    }
}
