namespace Knack.Learning.Guided.Model;

/// <summary>
/// The prior on which other numbers a window follows, and by what slopes. Each link has odds of its own. A parameter that is
/// meant to follow has further odds of following just one measure, above all the one that its hint names. Slopes are in ranges
/// per range, so no unit matters.
/// </summary>
internal sealed class LinkPrior
{
    /// <summary>
    /// The odds that a window follows any of the numbers that nothing moves, as a peg its hole, and each other one.
    /// </summary>
    private const double FollowingOdds = 0.5, CouplingOdds = 0.02;

    /// <summary>A parameter is so many times as likely as a measure to be coupled, since it is there to be set.</summary>
    private const double ParameterCoupling = 5;

    /// <summary>Between numbers of like size, the chances of a slope near +1 and near −1, and how near.</summary>
    private const double Same = 0.45, Opposite = 0.15, NearOne = 0.07;

    /// <summary>The odds that two parameters follow the same measure, beside those of their following two.</summary>
    private const double SharingOdds = 0.15;

    private readonly WindowPrior windows;
    private readonly int firstParameter;

    /// <summary>By parameter, the measure that it is said to follow, or −1.</summary>
    private readonly int[] hinted;

    /// <summary>By parameter of the basic behaviour and by variable. It is null for a variable that is no number.</summary>
    private readonly FollowingPrior?[][] following;

    /// <summary>The links that the project's arguments and poses make likely.</summary>
    private readonly Dictionary<(int Dimension, int Partner), FollowingPrior> declared;
    private readonly HashSet<int> followers;

    /// <summary>By parameter of the basic behaviour, the factor on the odds of the windows that bear its hint out.</summary>
    private readonly double[] trust;

    private readonly double logOddsOfRegion;

    /// <param name="windows">The dimensions and their ranges.</param>
    /// <param name="firstParameter">The first dimension that is no variable.</param>
    /// <param name="hinted">See <see cref="LiteralPrior.Hinted"/>.</param>
    public LinkPrior(WindowPrior windows, int firstParameter, int[] hinted)
    {
        this.windows = windows;
        this.firstParameter = firstParameter;
        this.hinted = hinted;
        declared = (
            from dimension in windows.Dimensions.Where(windows.IsSettable)
            from partner in windows.PartnersOf(dimension).ToArray()
            let prior = DeclaredFollowing(dimension, partner)
            where prior is not null
            select ((dimension, partner), prior)).ToDictionary();
        followers = [.. declared.Keys.Select(link => link.Dimension)];
        int[] parameters = [.. Enumerable.Range(firstParameter, hinted.Length)];
        following = Array.ConvertAll(parameters, FollowingOf);
        trust = Array.ConvertAll(parameters, TrustInHint);
        logOddsOfRegion = -parameters.Sum(LogExcess);
    }

    /// <summary>The odds that a window follows a number, whatever else it follows.</summary>
    public double OddsOfLink(int dimension, int partner)
    {
        bool isParameter = dimension >= firstParameter;
        bool IsGiven(int other) =>
            isParameter ? other < firstParameter : windows.IsSettable(dimension) && !windows.IsSettable(other);
        if (IsGiven(partner) && (isParameter || AreAlike(dimension, partner)))
        {
            return FollowingOdds / Math.Sqrt(windows.Dimensions.Count(IsGiven));
        }

        return isParameter ? CouplingOdds * ParameterCoupling : CouplingOdds;
    }

    /// <summary>The odds that a window follows a number and no other.</summary>
    public double OddsAlone(int dimension, int partner) => UnhintedOddsAlone(dimension, partner) * TrustIn(dimension, partner);

    /// <summary>Whether a dimension is a parameter that is expected to follow one measure.</summary>
    public bool IsMeantToFollow(int dimension) => dimension >= firstParameter && hinted.Length > 0;

    /// <summary>Whether a dimension is such a parameter, or the project's arguments or poses make a link of it likely.</summary>
    public bool MayFollowOne(int dimension) => IsMeantToFollow(dimension) || followers.Contains(dimension);

    /// <summary>The log odds of a window's set of links, beside those of none.</summary>
    public double LogOdds(InWindow window)
    {
        if (window.Links is [Link only])
        {
            return Math.Log(OddsAlone(window.Dimension, only.Partner));
        }

        double logOdds = 0;
        foreach (Link link in window.Links)
        {
            logOdds += Math.Log(OddsOfLink(window.Dimension, link.Partner) * TrustIn(window.Dimension, link.Partner));
        }

        return logOdds;
    }

    /// <summary>
    /// What a region's windows have in log odds together, beyond what each has alone. The further odds of following are taken
    /// from the other ways in which a parameter may matter, so that they make no further region likelier.
    /// </summary>
    public double LogOddsTogether(ReadOnlySpan<ClausePart> parts)
    {
        double logOdds = logOddsOfRegion;
        for (int later = 1; later < parts.Length && hinted.Length > 1; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                logOdds += FollowSameUnasked(parts[earlier].Literal, parts[later].Literal) ? Math.Log(SharingOdds) : 0;
            }
        }

        return logOdds;
    }

    /// <param name="dimension">The window's dimension.</param>
    /// <param name="partner">What it follows.</param>
    /// <param name="slope">The slope.</param>
    /// <param name="isAlone">Whether that is its only link.</param>
    public double DensityOfSlope(int dimension, int partner, double slope, bool isAlone)
    {
        double general = GeneralDensity(dimension, partner, slope);
        return isAlone && FollowingOf(dimension, partner) is { } alone
            ? double.Lerp(general, alone.DensityOf(slope), alone.Odds / UnhintedOddsAlone(dimension, partner))
            : general;
    }

    public double DrawSlope(int dimension, int partner, bool isAlone, Random random)
    {
        if (isAlone && FollowingOf(dimension, partner) is { } alone
            && random.NextDouble() < alone.Odds / UnhintedOddsAlone(dimension, partner))
        {
            return alone.Draw(random);
        }

        double sort = AreAlike(dimension, partner) ? random.NextDouble() : 1;
        if (sort >= Same + Opposite)
        {
            return Math.Tan(Math.PI * (random.NextDouble() - 0.5));
        }

        int sign = sort < Same ? 1 : -1;
        return sign * windows.UnitSlope(dimension, partner) * (1 + NearOne * random.Normal());
    }

    /// <summary>A Cauchy distribution, with peaks at ±1 for like numbers.</summary>
    private double GeneralDensity(int dimension, int partner, double slope)
    {
        double broad = 1 / (Math.PI * (1 + slope * slope));
        if (!AreAlike(dimension, partner))
        {
            return broad;
        }

        double one = windows.UnitSlope(dimension, partner);
        return (1 - Same - Opposite) * broad
            + Same * Density.Normal(slope - one, NearOne * one) + Opposite * Density.Normal(slope + one, NearOne * one);
    }

    private FollowingPrior?[] FollowingOf(int parameter) => [.. Enumerable.Range(0, firstParameter)
        .Select(v => windows.Dimensions.Contains(v) ? new FollowingPrior(windows.UnitSlope(parameter, v)) : null)];

    private FollowingPrior? FollowingOf(int dimension, int partner) => IsMeantToFollow(dimension) && partner < firstParameter
        ? following[dimension - firstParameter][partner]
        : declared.GetValueOrDefault((dimension, partner));

    /// <summary>
    /// An argument is declared because something that the robot can set has to follow it. So is a second pose.
    /// </summary>
    private FollowingPrior? DeclaredFollowing(int dimension, int partner)
    {
        double unitSlope = windows.UnitSlope(dimension, partner);
        if (windows.Words.AreCounterparts(dimension, partner))
        {
            return FollowingPrior.OfCounterpart(unitSlope, isAngle: windows.ScaleOf(dimension).Period is not null);
        }

        return windows.Words.IsArgument(partner) ? new(unitSlope, windows.ShareInUse(dimension)) : null;
    }

    private double UnhintedOddsAlone(int dimension, int partner) =>
        OddsOfLink(dimension, partner) + (FollowingOf(dimension, partner)?.Odds ?? 0);

    private bool IsHinted(int dimension, int partner) =>
        IsMeantToFollow(dimension) && hinted[dimension - firstParameter] == partner;

    private double TrustIn(int dimension, int partner) => IsHinted(dimension, partner) ? trust[dimension - firstParameter] : 1;

    /// <summary>The factor that gives a hint its odds against all else that a parameter may do.</summary>
    private double TrustInHint(int parameter)
    {
        int said = hinted[parameter - firstParameter];
        if (said < 0)
        {
            return 1;
        }

        double own = UnhintedOddsAlone(parameter, said);
        double others = TotalOdds(parameter, UnhintedOddsAlone) - own;
        return Settings.HintOdds * others / own;
    }

    /// <summary>The log of what a parameter's windows gain from the further odds of following, and from a hint.</summary>
    private double LogExcess(int parameter)
    {
        double ofFollowing = TotalOdds(parameter, UnhintedOddsAlone) / TotalOdds(parameter, OddsOfLink);
        return Math.Log(ofFollowing * trust[parameter - firstParameter]);
    }

    /// <summary>The odds of no window, of one that follows nothing, and of each that follows one number.</summary>
    private double TotalOdds(int parameter, Func<int, int, double> oddsAlone) =>
        2 + windows.PartnersOf(parameter).ToArray().Sum(partner => oddsAlone(parameter, partner));

    private bool FollowSameUnasked(Literal one, Literal other) =>
        one is InWindow { Links: [Link link] } first && other is InWindow { Links: [Link same] } second
        && link.Partner == same.Partner
        && FollowingOf(first.Dimension, link.Partner) is not null && IsMeantToFollow(second.Dimension)
        && !(IsHinted(first.Dimension, link.Partner) && IsHinted(second.Dimension, link.Partner));

    /// <summary>Whether two numbers may well have the same unit.</summary>
    private bool AreAlike(int dimension, int partner) => windows.UnitSlope(dimension, partner) is > 0.1 and < 10;
}
