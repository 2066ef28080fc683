namespace Knack.Learning.Guided.Model;

/// <summary>Proposes the steps of <see cref="DomainSampler"/>: small random changes to a list of regions.</summary>
internal sealed class RegionProposal(LiteralPrior prior, ClauseScorer clauses, Random random)
{
    public const int MostRegions = 12;

    /// <summary>Where there are numbers, the share of steps that change a window.</summary>
    private const double WindowShare = 0.8;

    /// <summary>The shares of the steps on a window that drop it, that draw it anew, and that change what it follows.</summary>
    private const double Dropping = 0.1, Redrawing = 0.25, Relinking = 0.15;

    /// <summary>A new region gets up to so many fresh conditions, since more would seldom be accepted.</summary>
    private const int MostFresh = 2;

    /// <summary>What is mostly done is left undone once in so many times, so that any list can be reached.</summary>
    private const int Seldom = 4;

    private readonly WindowSteps steps = new(prior.Windows, clauses.Members(clauses.Hits), random);

    /// <returns>
    /// The changed regions, or null if the change is impossible; and ln of the prior's densities and the Hastings ratio, which
    /// the score leaves out.
    /// </returns>
    public (Clause[]? Regions, double Correction) Next(Clause[] regions)
    {
        bool onWindow = prior.Dimensions.Length > 0 && random.NextDouble() < WindowShare;
        return onWindow ? ChangeWindow(regions) : (ChangeShape(regions), 0);
    }

    private static T[] Without<T>(T[] items, int index) => [.. items[..index], .. items[(index + 1)..]];

    private static InWindow? WindowOn(int dimension, Clause region) => region.Parts
        .Select(part => part.Literal)
        .OfType<InWindow>()
        .FirstOrDefault(window => window.Dimension == dimension);

    /// <summary>The regions with other conditions in one of them.</summary>
    private Clause[] Replaced(Clause[] regions, int index, ClausePart[] conditions)
    {
        Clause[] changed = [.. regions];
        changed[index] = clauses.Of(regions[index].Anchor, conditions);
        return changed;
    }

    /// <summary>Adds, drops, redraws or tweaks one window.</summary>
    private (Clause[]? Regions, double Correction) ChangeWindow(Clause[] regions)
    {
        int index = random.Next(regions.Length);
        Clause region = regions[index];
        Trial anchor = region.Anchor;
        int dimension = prior.DrawDimension(random);
        InWindow? old = WindowOn(dimension, region);
        ClausePart[] others = Array.FindAll(region.Parts, part => !ReferenceEquals(part.Literal, old));
        double sort = random.NextDouble();
        if (old is not null && sort >= Dropping + Redrawing)
        {
            (InWindow? near, double logRatio) = sort < 1 - Relinking ? (steps.Tweak(old), 0) : steps.Relink(old, anchor);
            return near is null
                ? default
                : With(near, logRatio + prior.Windows.LogDensity(near, anchor) - prior.Windows.LogDensity(old, anchor));
        }

        WindowProposal proposal = new(prior.Windows, dimension, anchor, HitsAtStake(regions, region, others));
        if (old is not null && sort < Dropping)
        {
            return With(null, -proposal.LogWeight(old) - Math.Log(Dropping));
        }

        if (proposal.Draw(random) is not { } drawn)
        {
            return default;
        }

        double ofReverse = old is null ? Math.Log(Dropping) : -proposal.LogWeight(old);
        return With(drawn, proposal.LogWeight(drawn) + ofReverse);

        (Clause[]?, double) With(InWindow? window, double correction)
        {
            if (double.IsNegativeInfinity(correction) || double.IsNaN(correction))
            {
                return default;
            }

            ClausePart[] conditions = window is null ? others : [.. others, clauses.PartOf(window, anchor)];
            return (Replaced(regions, index, conditions), correction);
        }
    }

    /// <summary>The successes that meet some of a region's conditions, and that no other region holds.</summary>
    private List<Trial> HitsAtStake(Clause[] regions, Clause region, ClausePart[] conditions)
    {
        TrialSet own = clauses.Of(region.Anchor, conditions).Holds.Intersect(clauses.Hits);
        foreach (Clause other in regions)
        {
            if (!ReferenceEquals(other, region))
            {
                own = own.Except(other.Holds);
            }
        }

        return clauses.Members(own);
    }

    /// <summary>
    /// The regions with one of them removed or added, or with one condition on states or steps removed, added, replaced or
    /// tweaked. The odds of these are those of a condition that was drawn to fit a success, as they are here.
    /// </summary>
    private Clause[]? ChangeShape(Clause[] regions)
    {
        int index = random.Next(regions.Length);
        Clause region = regions[index];
        ClausePart[] windows = Array.FindAll(region.Parts, part => part.Literal is InWindow);
        ClausePart[] own = Array.FindAll(region.Parts, part => part.Literal is not InWindow);
        int place = random.Next(own.Length);
        ClausePart[] others = own.Length == 0 ? own : Without(own, place);

        // Each number is a tenth of the steps.
        return random.Next(10) switch
        {
            0 => regions.Length > 1 ? Without(regions, index) : null,
            1 => regions.Length < MostRegions ? Grow(regions, region) : null,
            2 => Replaced(regions, index, [.. others, .. windows]),
            3 or 4 => With(own, Draw(region)),
            5 or 6 => With(others, Draw(region)),
            _ => With(others, Tweaked() ?? Draw(region)),
        };

        Literal? Tweaked() => own.Length > 0 ? prior.Tweak(own[place].Literal, random) : null;

        Clause[]? With(ClausePart[] kept, Literal? added)
        {
            if (added is null || Array.Exists(kept, part => part.Literal == added))
            {
                return null;
            }

            return Replaced(regions, index, [.. kept, clauses.PartOf(added, region.Anchor), .. windows]);
        }
    }

    /// <summary>Adds a region around a success, mostly one that no region covers, and often shaped like another region.</summary>
    private Clause[] Grow(Clause[] regions, Clause model)
    {
        TrialSet uncovered = regions.Aggregate(clauses.Hits, (left, region) => left.Except(region.Holds));
        Trial? lonely = Mostly() ? Pick(uncovered) : null;
        Trial hit = lonely ?? Pick(clauses.Hits)!;

        // Where there are numbers, a new region always takes the model's shape. This sequence is lazy, and so makes its draws
        // after those of the fresh conditions.
        int sorts = prior.Dimensions.Length > 0 ? 1 : 3;
        IEnumerable<Literal?> shape = random.Next(sorts) switch
        {
            0 => model.Parts.Select(part => prior.Refit(part.Literal, model.Anchor, hit, random)),
            1 => prior.StatesOf([hit]).Where(_ => Mostly()),
            _ => [],
        };
        int count = random.Next(MostFresh + 1);
        Literal?[] fresh = [.. Enumerable.Range(0, count).Select(_ => prior.Draw(hit, Pick(clauses.Misses), random))];
        Clause added = clauses.Of(hit, shape.Concat(fresh).OfType<Literal>().Distinct());
        return random.Next(2) == 0 ? [added, .. regions] : [.. regions, added];
    }

    /// <summary>A condition that is drawn for one of a region's successes and one of its misses.</summary>
    private Literal? Draw(Clause region)
    {
        Trial hit = Pick(region.Holds.Intersect(clauses.Hits)) ?? Pick(clauses.Hits)!;
        Trial? miss = Pick(region.Holds.Intersect(clauses.Misses));
        return prior.Draw(hit, miss, random);
    }

    private bool Mostly() => random.Next(Seldom) > 0;

    private Trial? Pick(TrialSet set) => clauses.Pick(set, random);
}
