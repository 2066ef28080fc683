namespace Knack.Guided;

/// <summary>
/// The states that the guided learner reckons with. Each perceptual state stands for several that feel alike: the plain one,
/// twins that unfelt effects lead to one after another, and a dead end. One more state follows a behaviour that was cut short.
/// </summary>
/// <param name="Readings">The number of perceptual states. A plain state has the index of its reading.</param>
internal readonly record struct LatentStates(int Readings)
{
    /// <summary>Plain states and twins, from which behaviours have effects. They come first.</summary>
    public int Live { get; } = (1 + Twins(Readings)) * Readings;

    public int Cut => Live + Readings;

    public int Count => Cut + 1;

    public int ReadingOf(int state) => state % Readings;

    /// <summary>Where an unfelt effect leads: to the next twin, and from the last back to the plain state.</summary>
    public int Flipped(int state) => state + Readings < Live ? state + Readings : ReadingOf(state);

    public int DeadEnd(int state) => Live + ReadingOf(state);

    /// <summary>The chance that a belief puts on the states which feel like this reading.</summary>
    public double ChanceOf(int reading, double[] belief)
    {
        double chance = 0;
        for (int state = reading; state < Cut; state += Readings)
        {
            chance += belief[state];
        }

        return chance;
    }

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

    /// <summary>The less there is to feel, the more may be hidden.</summary>
    private static int Twins(int readings) => readings <= 1 ? 3 : readings <= 3 ? 2 : 1;
}
