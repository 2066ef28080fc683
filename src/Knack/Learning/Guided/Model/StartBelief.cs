namespace Knack.Guided;

/// <summary>
/// Where resets lead. The readings' shares are counted. The part of each that falls to its twin, a start state which merely
/// feels the same, is one of a few <see cref="Levels"/>: were it counted too, it would grow to explain every stray failure.
/// </summary>
internal sealed class StartBelief(LatentStates states)
{
    public static readonly double[] Levels = [0.002, 0.25, 0.5, 0.95];

    /// <summary>The visits that each reading is credited with in advance.</summary>
    private const double Strength = 0.4;

    private static readonly double[] Prior = [1, 0.01, 0.01, 0.001];

    private readonly double[] visits = Vectors.Filled(states.Readings, Strength);
    private readonly Likelihood[] likelihoods =
        [.. Enumerable.Range(0, states.Readings).Select(_ => new Likelihood(Levels.Length))];
    private double[]? chances;

    /// <summary>The chance of each state. The caller must not change it.</summary>
    public double[] Chances => chances ??= Infer();

    public void Count(int reading, double rollouts) => (visits[reading], chances) = (visits[reading] + rollouts, null);

    public void Weigh(int reading, double[] factor, int sign)
    {
        likelihoods[reading].Weigh(factor, sign);
        chances = null;
    }

    private double[] Infer()
    {
        double[] starts = new double[states.Count];
        for (int reading = 0; reading < states.Readings; reading++)
        {
            double twin = Vectors.Dot(Vectors.Posterior(Prior, likelihoods[reading].Values), Levels);
            (starts[reading], starts[states.Flipped(reading)]) = (visits[reading] * (1 - twin), visits[reading] * twin);
        }

        return Vectors.Normalise(starts);
    }
}
