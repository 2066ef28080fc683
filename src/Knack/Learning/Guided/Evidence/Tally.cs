namespace Knack.Guided;

/// <summary>
/// Counts good and bad outcomes, and watches for a slump that chance does not explain, by Page's cumulative sum.
/// </summary>
internal struct Tally
{
    /// <summary>The success rate after a breakdown, as a share of that before it.</summary>
    private const double Broken = 0.15;

    /// <summary>So many failures in a row end a mostly good record of at least so many successes.</summary>
    private const int Collapse = 6, Established = 3;

    private int slumpTrials, slumpSuccesses;

    public int Trials { get; private set; }

    public int Successes { get; private set; }

    /// <summary>The log odds that the latest outcomes give for a breakdown. They are 0 when there is no slump.</summary>
    public double Slump { get; private set; }

    /// <summary>The serial number of the rollout that began the slump.</summary>
    public int SlumpStart { get; private set; }

    /// <summary>Whether it has stopped working. After a short record, <see cref="Slump"/> alone could never prove that.</summary>
    public readonly bool HasCollapsed => Slump > 0 && slumpSuccesses == 0 && slumpTrials >= Collapse
        && Successes >= Math.Max(Established, 0.75 * (Trials - slumpTrials));

    public void Add(bool success, int serial)
    {
        if (Slump == 0)
        {
            (slumpTrials, slumpSuccesses, SlumpStart) = (0, 0, serial);
        }

        if (Successes > slumpSuccesses && (Slump > 0 || !success))
        {
            double usual = (Successes + 0.5) / (Trials + 1);
            double broken = Broken * (Successes - slumpSuccesses + 0.5) / (Trials - slumpTrials + 1);
            Slump = Math.Max(0, Slump + Math.Log(success ? broken / usual : (1 - broken) / (1 - usual)));
        }

        int count = success ? 1 : 0;
        (Trials, Successes, slumpTrials, slumpSuccesses) =
            (Trials + 1, Successes + count, slumpTrials + 1, slumpSuccesses + count);
    }

    /// <summary>Forgets all, but for a slump that began at this rollout or later.</summary>
    public void ForgetBefore(int serial) =>
        (Trials, Successes, Slump) = Slump > 0 && SlumpStart >= serial ? (slumpTrials, slumpSuccesses, 0) : (0, 0, 0);
}
