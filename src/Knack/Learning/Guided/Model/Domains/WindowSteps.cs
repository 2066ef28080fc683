namespace Knack.Learning.Guided.Model;

/// <summary>The small steps by which the sampler changes a window.</summary>
/// <param name="prior">The prior on windows.</param>
/// <param name="hits">All successes. A window tilts about their middle, which keeps most of them inside.</param>
/// <param name="random">The sampler's.</param>
internal sealed class WindowSteps(WindowPrior prior, IReadOnlyList<Trial> hits, Random random)
{
    /// <summary>A step in a slope, in ranges per range, is so many times as large as a gap is in ranges.</summary>
    private const double SlopePerGap = 2;

    private readonly Dictionary<int, double> pivots = prior.Dimensions.ToDictionary(
        dimension => dimension,
        dimension => hits.Select(hit => hit[dimension]).Where(double.IsFinite).DefaultIfEmpty().Average());

    /// <summary>Moves one edge, both edges or one slope, by a step that is as likely as its reverse.</summary>
    public InWindow Tweak(InWindow window)
    {
        double gap = SignedGap();
        double step = prior.ScaleOf(window.Dimension).Span * gap / 2;
        int choice = random.Next(3 + window.Links.Length);
        return choice switch
        {
            0 => window with { Centre = window.Centre + step, HalfWidth = window.HalfWidth + step },
            1 => window with { Centre = window.Centre + step, HalfWidth = window.HalfWidth - step },
            2 => window with { Centre = window.Centre + step },
            _ => Tilted(window, choice - 3, SlopePerGap * gap / UnitSlopeOf(window.Links[choice - 3])),
        };

        double UnitSlopeOf(Link link) => prior.UnitSlope(window.Dimension, link.Partner);
    }

    /// <summary>Lets a window follow one more number by a small slope, or one fewer.</summary>
    /// <returns>The window, or null if it can follow nothing; and ln of the Hastings ratio.</returns>
    public (InWindow? Window, double LogRatio) Relink(InWindow window, Trial anchor)
    {
        ReadOnlySpan<int> partners = prior.PartnersOf(window.Dimension);
        int partner = partners.IsEmpty ? -1 : partners[random.Next(partners.Length)];
        if (partner < 0 || double.IsNaN(anchor[partner]))
        {
            return default;
        }

        double unit = prior.UnitSlope(window.Dimension, partner);
        int place = Array.FindIndex(window.Links, link => link.Partner == partner);
        if (place >= 0)
        {
            double old = window.Links[place].Slope;
            InWindow level = Tilted(window, place, -old);
            return (level with { Links = Array.FindAll(level.Links, link => link.Partner != partner) }, LogDensity(old * unit));
        }

        double slope = SlopePerGap * SignedGap();
        Link added = new(partner, Slope: 0, anchor[partner], prior.ScaleOf(partner).Period);
        return (Tilted(window with { Links = [.. window.Links, added] }, window.Links.Length, slope / unit), -LogDensity(slope));
    }

    private static double LogDensity(double slope) =>
        Math.Log(WindowProposal.DensityOfGap(Math.Abs(slope) / SlopePerGap) / (2 * SlopePerGap));

    private double SignedGap() => (random.Next(2) * 2 - 1) * WindowProposal.Gap(random);

    /// <summary>An angle has no middle, so a window that follows one tilts about its origin.</summary>
    private InWindow Tilted(InWindow window, int place, double change)
    {
        Link[] links = [.. window.Links];
        Link link = links[place];
        links[place] = link with { Slope = link.Slope + change };
        double lever = link.Period is null ? pivots[link.Partner] - link.Origin : 0;
        return window with { Centre = window.Centre - change * lever, Links = links };
    }
}
