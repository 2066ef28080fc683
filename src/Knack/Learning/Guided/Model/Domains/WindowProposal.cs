using System.Numerics.Tensors;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Draws windows on one dimension for the sampler, and gives their density, which the Hastings correction needs. A slope comes
/// from the prior or from a regression on some successes, and the edges from the prior or from just beyond those successes.
/// </summary>
internal sealed class WindowProposal(WindowPrior prior, int dimension, Trial anchor, List<Trial> hits)
{
    /// <summary>An edge lies between these shares of the range beyond the successes, evenly on a logarithmic scale.</summary>
    private const double Nearest = 0.001, Furthest = 0.7;

    /// <summary>The share of edges that are drawn from the prior.</summary>
    private const double Blind = 0.25;

    /// <summary>A window's links share at least these odds of being proposed.</summary>
    private const double LeastLinkOdds = 0.3;

    /// <summary>For a number that likely follows just one other, the share of windows that are drawn with one link.</summary>
    private const double SingleShare = 0.7;

    private double[] OddsAlone =>
        field ??= [.. prior.PartnersOf(dimension).ToArray().Select(partner => prior.Links.OddsAlone(dimension, partner))];

    private Scale Scale => prior.ScaleOf(dimension);

    /// <returns>A window, or null if the anchor lacks one of its numbers.</returns>
    public InWindow? Draw(Random random)
    {
        List<int> partners = DrawPartners(random);
        (double Slope, double Error)[]? fitted = Regression(partners);
        double SlopeOf(int partner, int place) => fitted is not null && random.Next(2) == 0
            ? fitted[place].Slope + fitted[place].Error * random.Normal()
            : prior.Links.DrawSlope(dimension, partner, isAlone: partners.Count == 1, random);
        InWindow line = Through([.. partners.Select((partner, place) => LinkTo(partner, SlopeOf(partner, place)))]);
        (double below, double above) = random.NextDouble() < Blind ? WindowPrior.DrawReaches(random) : Beyond(Hull(line), random);
        return double.IsNaN(line.Offset(anchor)) ? null : line with
        {
            Centre = line.Centre + Scale.Span * (above - below) / 2,
            HalfWidth = Scale.Span * (above + below) / 2,
        };
    }

    /// <summary>
    /// ln(prior density / proposal density): the correction for adding this window, and less that for dropping it.
    /// </summary>
    public double LogWeight(InWindow window)
    {
        double logProposal = LogChanceOfPartners(window.Links);
        (double Slope, double Error)[]? fitted = Regression([.. window.Links.Select(link => link.Partner)]);
        foreach ((int place, Link link) in window.Links.Index())
        {
            double slope = link.Slope * prior.UnitSlope(dimension, link.Partner);
            double density = prior.Links.DensityOfSlope(dimension, link.Partner, slope, isAlone: window.Links.Length == 1);
            if (fitted is not null)
            {
                // Half of the slopes then come from the regression.
                density = (density + Density.Normal(slope - fitted[place].Slope, fitted[place].Error)) / 2;
            }

            logProposal += Math.Log(density);
        }

        (double lowest, double highest) = Hull(Through(window.Links));
        double below = (window.HalfWidth + window.Offset(anchor)) / Scale.Span;
        double above = (window.HalfWidth - window.Offset(anchor)) / Scale.Span;
        double edges = Blind * Math.Exp(prior.LogDensityOfReaches(window, anchor))
            + (1 - Blind) * DensityOfGap(below + lowest) * DensityOfGap(above - highest);
        return edges > 0 ? prior.LogDensity(window, anchor) - logProposal - Math.Log(edges) : double.NegativeInfinity;
    }

    public static double Gap(Random random) => Nearest * Math.Pow(Furthest / Nearest, random.NextDouble());

    public static double DensityOfGap(double gap) =>
        gap is >= Nearest and <= Furthest ? 1 / (gap * Math.Log(Furthest / Nearest)) : 0;

    private static (double Below, double Above) Beyond((double Lowest, double Highest) hull, Random random) =>
        (Gap(random) - hull.Lowest, Gap(random) + hull.Highest);

    private List<int> DrawPartners(Random random)
    {
        if (prior.Links.MayFollowOne(dimension) && random.NextDouble() < SingleShare)
        {
            return [prior.PartnersOf(dimension)[Draws.IndexAt(OddsAlone, random.NextDouble())]];
        }

        List<int> partners = [];
        foreach (int partner in prior.PartnersOf(dimension))
        {
            if (random.NextDouble() < ChanceOfLink(partner))
            {
                partners.Add(partner);
            }
        }

        return partners;
    }

    private double LogChanceOfPartners(Link[] links)
    {
        double logOneByOne = 0;
        foreach (int partner in prior.PartnersOf(dimension))
        {
            bool isLinked = Array.Exists(links, link => link.Partner == partner);
            logOneByOne += Math.Log(isLinked ? ChanceOfLink(partner) : 1 - ChanceOfLink(partner));
        }

        if (!prior.Links.MayFollowOne(dimension))
        {
            return logOneByOne;
        }

        double asSingle = links is [Link only] ? prior.Links.OddsAlone(dimension, only.Partner) / OddsAlone.Sum() : 0;
        return Math.Log(double.Lerp(Math.Exp(logOneByOne), asSingle, SingleShare));
    }

    /// <summary>
    /// Unlikely links are proposed more often than they are believed in, so that they are found where they are true.
    /// </summary>
    private double ChanceOfLink(int partner)
    {
        double odds = Math.Max(prior.Links.OddsOfLink(dimension, partner), LeastLinkOdds / prior.PartnersOf(dimension).Length);
        return odds / (1 + odds);
    }

    private Link LinkTo(int partner, double slope) =>
        new(partner, slope / prior.UnitSlope(dimension, partner), anchor[partner], prior.ScaleOf(partner).Period);

    private InWindow Through(Link[] links) => new(dimension, anchor[dimension], 0, Scale.Period) { Links = links };

    /// <summary>The least and the greatest offset of a success from a line through the anchor, in ranges.</summary>
    private (double Lowest, double Highest) Hull(InWindow line)
    {
        double lowest = 0;
        double highest = 0;
        foreach (Trial hit in hits)
        {
            double offset = line.Offset(hit) / Scale.Span;
            lowest = offset < lowest ? offset : lowest;
            highest = offset > highest ? offset : highest;
        }

        return (lowest, highest);
    }

    /// <summary>
    /// The slopes that fit the successes, in ranges per range, each with a rough error; or null if there are too few.
    /// </summary>
    private (double Slope, double Error)[]? Regression(List<int> partners)
    {
        if (partners.Count == 0 || hits.Count <= partners.Count)
        {
            return null;
        }

        double Share(Trial hit, int d) => prior.ScaleOf(d).Wrap(hit[d] - anchor[d]) / prior.ScaleOf(d).Span;
        LeastSquares fit = new(partners.Count + 1);
        double[] row = new double[partners.Count + 1];
        double[] squares = new double[partners.Count];
        row[^1] = 1;
        foreach (Trial hit in hits)
        {
            for (int place = 0; place < partners.Count; place++)
            {
                row[place] = Share(hit, partners[place]);
            }

            if (!double.IsNaN(row.Sum() + hit[dimension]))
            {
                fit.Add(row, Share(hit, dimension), 1);
                TensorPrimitives.MultiplyAdd<double>(row.AsSpan(..^1), row.AsSpan(..^1), squares, squares);
            }
        }

        (double[] slopes, double left) = fit.Solve();
        double deviation = Math.Sqrt(Math.Max(0, left) / hits.Count) + 10 * Nearest;
        return [.. squares.Select((sum, place) => (slopes[place], 2 * deviation / Math.Sqrt(sum + Nearest * Nearest)))];
    }
}
