namespace Knack.Guided;

/// <summary>
/// The states that the guided learner reckons with. Each perceptual state stands for three that feel alike: the plain one,
/// a twin that an unfelt effect leads to, and a dead end. One more state follows a behaviour that was cut short.
/// </summary>
/// <param name="Readings">The number of perceptual states. A plain state has the index of its reading.</param>
internal readonly record struct LatentStates(int Readings)
{
    /// <summary>Plain states and twins, from which behaviours have effects. They come first.</summary>
    public int Live => 2 * Readings;

    public int Cut => 3 * Readings;

    public int Count => Cut + 1;

    public int ReadingOf(int state) => state % Readings;

    /// <summary>The twin of a plain state, and the plain state of a twin.</summary>
    public int Flipped(int state) => state < Readings ? state + Readings : state - Readings;

    public int DeadEnd(int state) => Live + ReadingOf(state);

    /// <summary>The chance that a belief puts on the states which feel like this reading.</summary>
    public double ChanceOf(int reading, double[] belief) => belief[reading] + belief[reading + Readings] + belief[reading + Live];

    public int LikeliestReading(double[] belief)
    {
        int best = 0;
        for (int reading = 1; reading < Readings; reading++)
        {
            best = ChanceOf(reading, belief) > ChanceOf(best, belief) ? reading : best;
        }

        return best;
    }

    public double[] Certainly(int state)
    {
        double[] belief = new double[Count];
        belief[state] = 1;
        return belief;
    }
}
