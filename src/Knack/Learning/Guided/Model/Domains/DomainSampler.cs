using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Draws hypotheses about where something works, by the Metropolis-Hastings rule. A hypothesis is a list of regions, and its
/// score is ln prior odds + ln P(outcomes).
/// </summary>
internal sealed class DomainSampler
{
    private const int Samples = 24, MostRegions = 12;

    /// <summary>The steps of the chain, and so many more for each number, whose windows take longer to settle.</summary>
    private const int Steps = 1200, StepsPerNumber = 1200, MostSteps = 6000;

    /// <summary>Where there are numbers, the share of steps that change a window.</summary>
    private const double WindowShare = 0.8;

    /// <summary>The shares of the steps on a window that drop it, and that draw it anew.</summary>
    private const double Dropping = 0.15, Redrawing = 0.3;

    private readonly LiteralPrior prior;
    private readonly IReadOnlyList<Trial> trials;
    private readonly SeededRandom random;
    private readonly Dictionary<Literal, Part> parts = [];
    private readonly List<Trial> taught;
    private readonly TrialSet all, hits, misses;

    public DomainSampler(LiteralPrior prior, IReadOnlyList<Trial> trials)
    {
        (this.prior, this.trials, random) = (prior, trials, new(trials.Count));
        (all, hits) = (TrialSet.Of(trials, _ => true), TrialSet.Of(trials, trial => trial.Hit));
        misses = all.Except(hits);
        taught = [.. trials.Where(trial => trial is { Hit: true, IsTaught: true })];
    }

    /// <summary>Short chains run from a few different starts, and the best of them goes on. It needs at least one hit.</summary>
    public List<Hypothesis> Sample()
    {
        int steps = Math.Min(MostSteps, Steps + StepsPerNumber * prior.Dimensions.Length) / 4;
        Clause[] regions = Starts().Select(start => Walk(start, steps)).MaxBy(Score)!;
        List<Hypothesis> samples = [];
        while (samples.Count < Samples)
        {
            regions = Walk(regions, 2 * steps / Samples);
            samples.Add(Describe(regions));
        }

        return samples;
    }

    /// <summary>
    /// One region for all successes, and then either a greedy cover or a region for each named state that has any.
    /// </summary>
    private IEnumerable<Clause[]> Starts()
    {
        List<Trial> successes = Members(hits);
        yield return [Around(successes)];
        if (prior.Dimensions.Length == 0)
        {
            Clause[] cover = [.. new GreedyCover(prior, trials).Regions(hits, misses).Select(literals => Of(successes[0], literals))];
            yield return Enumerable.Range(1, cover.Length).Select(count => cover[..count]).MaxBy(Score)!;
            yield break;
        }

        yield return [Around([successes[0]])];
        foreach (int v in prior.Words.Named)
        {
            Clause[] byState = [.. successes.GroupBy(hit => hit[v]).Take(MostRegions).Select(same => Around([.. same]))];
            if (byState.Length > 1)
            {
                yield return byState;
            }
        }
    }

    /// <summary>
    /// The states that some successes have in common, and the best of a few windows around them on each number.
    /// </summary>
    private Clause Around(List<Trial> successes)
    {
        Trial anchor = successes[0];
        Clause region = Of(anchor, prior.StatesOf(successes));
        foreach (int dimension in prior.Windows.Dimensions.Reverse())
        {
            WindowProposal proposal = new(prior.Windows, dimension, anchor, successes);
            region = Enumerable.Range(0, Samples).Select(_ => proposal.Draw(random)).OfType<InWindow>()
                .Where(window => double.IsFinite(proposal.LogWeight(window)))
                .Select(window => Of(anchor, [.. region.Parts, PartOf(window, anchor)]))
                .Concat(prior.Windows.Odds[dimension] < 1 ? [region] : [])
                .DefaultIfEmpty(region).MaxBy(each => Score([each]))!;
        }

        return region;
    }

    private Clause[] Walk(Clause[] regions, int steps)
    {
        for (double score = Score(regions); steps > 0; steps--)
        {
            bool onWindow = prior.Dimensions.Length > 0 && random.NextDouble() < WindowShare;
            (Clause[]? next, double correction) = onWindow ? ChangeWindow(regions) : (ChangeShape(regions), 0);
            if (next is not null && Score(next) is var proposed
                && (proposed + correction >= score || random.NextDouble() < Math.Exp(proposed + correction - score)))
            {
                (regions, score) = (next, proposed);
            }
        }

        return regions;
    }

    /// <summary>Adds, drops, redraws or tweaks one window.</summary>
    /// <returns>The regions, and ln of the prior's densities and the Hastings ratio, which the score leaves out.</returns>
    private (Clause[]? Regions, double Correction) ChangeWindow(Clause[] regions)
    {
        int index = random.Next(regions.Length);
        Clause region = regions[index];
        int dimension = prior.DrawDimension(random);
        InWindow? old = region.Parts.Select(part => part.Literal).OfType<InWindow>().FirstOrDefault(each => each.Dimension == dimension);
        Part[] others = Array.FindAll(region.Parts, part => !ReferenceEquals(part.Literal, old));
        (Clause[]?, double) With(InWindow? window, double correction) => correction > double.NegativeInfinity
            ? ([.. regions[..index], Of(region.Anchor, window is null ? others : [.. others, PartOf(window, region.Anchor)]), .. regions[(index + 1)..]], correction)
            : default;

        double sort = random.NextDouble();
        if (old is not null && sort >= Dropping + Redrawing)
        {
            InWindow tweaked = WindowProposal.Tweak(old, prior.Windows, random);
            return With(tweaked, prior.Windows.LogDensity(tweaked, region.Anchor) - prior.Windows.LogDensity(old, region.Anchor));
        }

        // The successes that only this window could leave without a region.
        TrialSet own = regions.Where(other => !ReferenceEquals(other, region))
            .Aggregate(Of(region.Anchor, others).Holds.Intersect(hits), (left, other) => left.Except(other.Holds));
        WindowProposal proposal = new(prior.Windows, dimension, region.Anchor, Members(own));
        if (old is not null && sort < Dropping)
        {
            return With(null, -proposal.LogWeight(old) - Math.Log(Dropping));
        }

        return proposal.Draw(random) is { } drawn
            ? With(drawn, proposal.LogWeight(drawn) + (old is null ? Math.Log(Dropping) : -proposal.LogWeight(old)))
            : default;
    }

    /// <summary>
    /// The regions with one of them removed or added, or with one condition on states or steps removed, added, replaced or
    /// tweaked. The odds of these are those of a condition that was drawn to fit a success, as they are here.
    /// </summary>
    private Clause[]? ChangeShape(Clause[] regions)
    {
        int index = random.Next(regions.Length);
        Part[] windows = Array.FindAll(regions[index].Parts, part => part.Literal is InWindow);
        Part[] own = Array.FindAll(regions[index].Parts, part => part.Literal is not InWindow);
        int place = random.Next(own.Length);
        Part[] others = own.Length == 0 ? own : [.. own[..place], .. own[(place + 1)..]];
        Clause[] Replaced(Part[] conditions) =>
            [.. regions[..index], Of(regions[index].Anchor, [.. conditions, .. windows]), .. regions[(index + 1)..]];
        Clause[]? With(Part[] kept, Literal? added) => added is null || Array.Exists(kept, part => part.Literal == added)
            ? null
            : Replaced([.. kept, PartOf(added, regions[index].Anchor)]);
        return random.Next(10) switch
        {
            0 => regions.Length > 1 ? [.. regions[..index], .. regions[(index + 1)..]] : null,
            1 => regions.Length < MostRegions ? Grow(regions, regions[index]) : null,
            2 => Replaced(others),
            3 or 4 => With(own, Draw(regions[index])),
            5 or 6 => With(others, Draw(regions[index])),
            _ => With(others, (own.Length > 0 ? prior.Tweak(own[place].Literal, random) : null) ?? Draw(regions[index])),
        };
    }

    /// <summary>Adds a region around a success, mostly one that no region covers, and often shaped like another region.</summary>
    private Clause[] Grow(Clause[] regions, Clause model)
    {
        TrialSet uncovered = regions.Aggregate(hits, (left, region) => left.Except(region.Holds));
        Trial hit = (random.Next(4) > 0 ? Pick(uncovered) : null) ?? Pick(hits)!;
        IEnumerable<Literal?> literals = random.Next(prior.Dimensions.Length > 0 ? 1 : 3) switch
        {
            0 => model.Parts.Select(part => prior.Refit(part.Literal, model.Anchor, hit, random)),
            1 => prior.StatesOf([hit]).Where(_ => random.Next(4) > 0),
            _ => [],
        };
        Literal?[] further = [.. Enumerable.Range(0, random.Next(3)).Select(_ => prior.Draw(hit, Pick(misses), random))];
        Clause region = Of(hit, literals.Concat(further).OfType<Literal>().Distinct());
        return random.Next(2) == 0 ? [region, .. regions] : [.. regions, region];
    }

    private Literal? Draw(Clause region) =>
        prior.Draw(Pick(region.Holds.Intersect(hits)) ?? Pick(hits)!, Pick(region.Holds.Intersect(misses)), random);

    /// <summary>
    /// A region must hold a success of its own. Guesses about places that were never tried are the explorer's job.
    /// </summary>
    private double Score(Clause[] regions)
    {
        (double score, TrialSet left) = (0, all);
        foreach (Clause region in regions)
        {
            int won = left.CountIn(region.Holds, hits);
            if (won == 0)
            {
                return double.NegativeInfinity;
            }

            score += region.LogOdds + Rates.Inside.LogEvidence(won, left.CountIn(region.Holds, misses));
            left = left.Except(region.Holds);
        }

        return score + Rates.Outside.LogEvidence(left.CountIn(all, hits), left.CountIn(all, misses));
    }

    private Hypothesis Describe(Clause[] clauses)
    {
        (List<Region> regions, TrialSet left) = ([], all);
        foreach (Clause clause in clauses)
        {
            double rate = Rates.Inside.Mean(left.CountIn(clause.Holds, hits), left.CountIn(clause.Holds, misses));
            regions.Add(new([.. clause.Parts.Select(part => part.Literal)], rate));
            left = left.Except(clause.Holds);
        }

        return new([.. regions], Rates.Outside.Mean(left.CountIn(all, hits), left.CountIn(all, misses)));
    }

    private List<Trial> Members(TrialSet set) => [.. set.Members().Select(place => trials[place])];

    private Trial? Pick(TrialSet set) =>
        set.Count is > 0 and int count ? trials[set.Members().ElementAt(random.Next(count))] : null;

    private Clause Of(Trial anchor, IEnumerable<Literal> literals) => Of(anchor, [.. literals.Select(each => PartOf(each, anchor))]);

    private Clause Of(Trial anchor, Part[] conditions)
    {
        TrialSet holds = all;
        double logOdds = Math.Log(Settings.RegionOdds);
        foreach (Part part in conditions)
        {
            holds = holds.Intersect(part.Holds);
            logOdds += part.LogOdds;
        }

        return new(anchor, conditions, holds, logOdds);
    }

    /// <summary>A window hardly ever comes up twice, so only the other conditions are kept.</summary>
    private Part PartOf(Literal literal, Trial anchor)
    {
        TrialSet Holds() => TrialSet.Of(trials, trial => literal.Holds(trial.At, trial.Parameters));
        if (literal is InWindow window)
        {
            return new(window, Holds(), prior.Windows.LogOdds(window, anchor, TaughtLike(anchor)));
        }

        return parts.TryGetValue(literal, out Part? known) ? known : parts[literal] = new(literal, Holds(), prior.LogOdds(literal));
    }

    /// <summary>The successes in the taught situation that have an anchor's named states.</summary>
    private List<Trial> TaughtLike(Trial anchor) => taught.FindAll(trial => trial.At.Agrees(anchor.At, prior.Words.Named));

    private sealed record Part(Literal Literal, TrialSet Holds, double LogOdds);

    private sealed record Clause(Trial Anchor, Part[] Parts, TrialSet Holds, double LogOdds);
}
