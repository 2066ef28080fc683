namespace Knack.Learning.Guided.Model;

/// <summary>
/// The prior on a region's windows. A region is anchored at one of its successes. A window reaches some way below and above that,
/// and may follow other numbers from there. Reaches and slopes are measured in ranges, so no unit matters.
/// </summary>
internal sealed class WindowPrior
{
    /// <summary>A half-width lies between these shares of the range, evenly on a logarithmic scale.</summary>
    private const double Narrowest = 0.005, Widest = 0.7;

    /// <summary>
    /// A parameter's range is chosen with the job in mind. Its half-width is likeliest this share of that, give or take so much
    /// in the logarithm.
    /// </summary>
    private const double UsualTolerance = 0.11, ToleranceSpread = 0.75;

    /// <summary>The odds of a window on a number that the robot can set or move, and on one that it cannot.</summary>
    private const double SettableOdds = 1, FixedOdds = 0.03;

    /// <summary>The deviation of the taught situation from the middle of a window, in half-widths.</summary>
    private const double TaughtOffset = 0.4;

    private readonly Scale[] scales;
    private readonly double[] noise;
    private readonly bool[] settable;
    private readonly Func<int, Scale>? rangeOfStarts;
    private readonly int firstParameter;

    /// <param name="words">The task's variables.</param>
    /// <param name="scales">The range of each dimension.</param>
    /// <param name="noise">The deviation of a reading of each variable.</param>
    /// <param name="dimensions">The measures and the parameters.</param>
    /// <param name="moved">The measures that some behaviour is known to move.</param>
    /// <param name="hinted">See <see cref="LiteralPrior.Hinted"/>.</param>
    /// <param name="rangeOfStarts">Gives that range for a measure, if it is known.</param>
    public WindowPrior(
        Vocabulary words,
        Scale[] scales,
        double[] noise,
        int[] dimensions,
        int[] moved,
        int[] hinted,
        Func<int, Scale>? rangeOfStarts)
    {
        Words = words;
        this.rangeOfStarts = rangeOfStarts;
        this.scales = scales;
        this.noise = noise;
        firstParameter = noise.Length;
        settable = [.. scales.Select((_, d) => d >= firstParameter || moved.Contains(d))];
        Dimensions = [.. dimensions.OrderBy(d => settable[d]).ThenBy(d => !words.IsArgument(d))];

        // Until something is seen to move, any measure may be one that matters, unless a parameter is there to make up for it.
        int measures = dimensions.Count(d => d < firstParameter);
        double fixedOdds = moved.Length > 0 || hinted.Length > 0 ? FixedOdds : Math.Max(FixedOdds, SettableOdds / (2 * measures));
        Odds = [.. settable.Select((can, d) => can ? SettableOdds : words.IsArgument(d) ? FixedOdds : fixedOdds)];
        Links = new(this, firstParameter, hinted);
    }

    public Vocabulary Words { get; }

    public LinkPrior Links { get; }

    /// <summary>A window follows only earlier dimensions. Arguments come first, and what the robot can set last.</summary>
    public int[] Dimensions { get; }

    /// <summary>By dimension, the odds that a region has a window on it.</summary>
    public double[] Odds { get; }

    public bool IsSettable(int dimension) => settable[dimension];

    /// <summary>The share of a number's range that the starts take up. Experiments may have driven it much further.</summary>
    public double ShareInUse(int dimension) =>
        dimension < firstParameter && rangeOfStarts is not null ? rangeOfStarts(dimension).Span / scales[dimension].Span : 1;

    public Scale ScaleOf(int dimension) => scales[dimension];

    public ReadOnlySpan<int> PartnersOf(int dimension) => Dimensions.AsSpan(0, Array.IndexOf(Dimensions, dimension));

    /// <summary>
    /// The log odds for a region to have such a window. A success that play has come across favours wide windows, since it had to
    /// hit them. Those in the taught situation lie near the middle.
    /// </summary>
    public double LogOdds(InWindow window, Trial anchor, IReadOnlyList<Trial> taught)
    {
        double share = window.HalfWidth / scales[window.Dimension].Span;
        bool isMeantToFollow = Links.IsMeantToFollow(window.Dimension);
        double logOdds = Math.Log(Odds[window.Dimension]) + Links.LogOdds(window);
        logOdds += isMeantToFollow ? Math.Log(OddsOfTolerance(share)) : 0;
        if (!anchor.IsTaught)
        {
            return logOdds + Math.Log(Math.Min(1, 4 * share));
        }

        double[] offsets = [.. taught.Select(window.Offset)];
        double centring = 2 * Density.Normal(offsets.Average() / window.HalfWidth, TaughtOffset);

        // What play chose to send says nothing by scattering little.
        double narrowing = isMeantToFollow ? 0 : LogNarrowing(window.Dimension, offsets, anchor, taught);
        return logOdds + (double.IsNaN(centring + narrowing) ? 0 : Math.Log(centring) + narrowing);
    }

    /// <summary>
    /// The log density of a window's reaches below and above its anchor. With h their mean, ln h is even, and so is the anchor's
    /// place within the window. That gives 1 / (4 h² ln(widest / narrowest)).
    /// </summary>
    public double LogDensityOfReaches(InWindow window, Trial anchor)
    {
        double half = window.HalfWidth / scales[window.Dimension].Span;
        bool isPossible = half is >= Narrowest and <= Widest && Math.Abs(window.Offset(anchor)) <= window.HalfWidth
            && !(2 * window.HalfWidth >= window.Turn);
        return isPossible ? -Math.Log(4 * half * half * Math.Log(Widest / Narrowest)) : double.NegativeInfinity;
    }

    public static (double Below, double Above) DrawReaches(Random random)
    {
        double half = Narrowest * Math.Pow(Widest / Narrowest, random.NextDouble());
        double place = random.NextDouble();
        return (2 * half * place, 2 * half * (1 - place));
    }

    /// <summary>The log density of a window's reaches and slopes.</summary>
    public double LogDensity(InWindow window, Trial anchor)
    {
        double density = LogDensityOfReaches(window, anchor);
        foreach (Link link in window.Links)
        {
            double slope = link.Slope * UnitSlope(window.Dimension, link.Partner);
            density += Math.Log(Links.DensityOfSlope(window.Dimension, link.Partner, slope, isAlone: window.Links.Length == 1));
        }

        return density;
    }

    /// <summary>What a slope of 1 in the numbers' own units is in ranges per range.</summary>
    public double UnitSlope(int dimension, int partner) => scales[partner].Span / scales[dimension].Span;

    /// <summary>The density of a parameter's half-width on a logarithmic scale, beside the even one of other windows.</summary>
    private static double OddsOfTolerance(double share)
    {
        double usual = Density.Normal(Math.Log(share / UsualTolerance), ToleranceSpread) * Math.Log(Widest / Narrowest);
        return double.Lerp(usual, 1, Settings.MissChance);
    }

    /// <summary>The taught situations scatter less about a true relation than a number does alone.</summary>
    private double LogNarrowing(int dimension, double[] offsets, Trial anchor, IReadOnlyList<Trial> taught)
    {
        Scale scale = scales[dimension];
        double[] alone = [.. taught.Select(trial => scale.Wrap(trial[dimension] - anchor[dimension]))];
        double least = dimension < firstParameter ? noise[dimension] : Narrowest * scale.Span;
        return (taught.Count - 1) * Math.Log(Scatter(alone, least) / Scatter(offsets, least));
    }

    private static double Scatter(double[] values, double least)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)) + least * least);
    }
}
