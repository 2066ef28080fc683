using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Draws hypotheses about where something works, by the Metropolis-Hastings rule. A hypothesis is a list of regions, and its
/// score is ln prior odds + ln P(outcomes).
/// </summary>
internal sealed class DomainSampler
{
    /// <summary>The hypotheses that stand for the posterior, or so many for each parameter that is meant to follow.</summary>
    private const int Samples = 24;

    /// <summary>A chain starts from the best of so many windows on each number.</summary>
    private const int FirstWindows = 48, RedrawnWindows = 200;

    /// <summary>The steps of the chain, and so many more for each number, whose windows take longer to settle.</summary>
    private const int Steps = 3600, StepsPerNumber = 2400, MostSteps = 16000;

    /// <summary>The chain from each start gets this part of the steps, and the best one goes on for twice as long.</summary>
    private const int Legs = 4;

    private readonly LiteralPrior prior;
    private readonly IReadOnlyList<Trial> trials;
    private readonly SeededRandom random;
    private readonly ClauseScorer clauses;
    private readonly RegionProposal changes;

    public DomainSampler(LiteralPrior prior, IReadOnlyList<Trial> trials)
    {
        this.prior = prior;
        this.trials = trials;
        random = new(trials.Count);
        clauses = new(prior, trials);
        changes = new(prior, clauses, random);
    }

    /// <summary>
    /// Short chains run from a few different starts, and then share the samples by their scores. It needs at least one hit.
    /// </summary>
    /// <param name="earlier">Where a chain on fewer of the trials ended. Going on from there takes far fewer steps.</param>
    public List<Hypothesis> Sample(Hypothesis? earlier = null)
    {
        int steps = Math.Min(MostSteps, Steps + StepsPerNumber * prior.Dimensions.Length) / Legs;
        List<Clause[]> starts = [.. Starts()];
        if (earlier is { Regions.Length: > 0 })
        {
            starts.Add([.. earlier.Regions.Select(region => clauses.Of(region.Anchor!, region.Literals))]);
            steps = Math.Max(Steps / Legs, steps / Legs);
        }

        List<Clause[]> chains = [.. starts.Select(start => Walk(start, steps))];
        Clause[] best = chains.MaxBy(clauses.Score)!;
        if (best.SelectMany(region => region.Parts).Any(IsWindowOnGiven))
        {
            chains.Add(Walk([.. best.Select(Following)], steps));
        }

        double[] scores = [.. chains.Select(clauses.Score)];
        double[] weights = [.. scores.Select(score => Math.Exp(score - scores.Max()))];
        List<Hypothesis> samples = [];
        int wanted = Samples * Math.Max(1, prior.Hinted.Length);
        while (samples.Count < wanted)
        {
            int chain = Draws.IndexAt(weights, (samples.Count + 0.5) / wanted);
            chains[chain] = Walk(chains[chain], 2 * steps / Samples);
            samples.Add(clauses.Describe(chains[chain]));
        }

        return samples;
    }

    private bool IsWindowOnGiven(ClausePart part) =>
        part.Literal is InWindow window && !prior.Windows.IsSettable(window.Dimension);

    /// <summary>
    /// While a parameter is always sent alike, a window on a measure fits as well as a parameter that follows the measure. No
    /// small step leads from one to the other, so this drops such windows and draws the others anew.
    /// </summary>
    private Clause Following(Clause region)
    {
        List<Trial> successes = clauses.Members(region.Holds.Intersect(clauses.Hits));
        Clause freed = clauses.Of(region.Anchor, Array.FindAll(region.Parts, part => !IsWindowOnGiven(part)));
        IEnumerable<int> settable = prior.Windows.Dimensions.Where(prior.Windows.IsSettable).Reverse();
        return settable.Aggregate(freed, (shaped, dimension) => WithBestWindow(shaped, dimension, successes, RedrawnWindows));
    }

    /// <summary>
    /// One region for all successes, and then either a greedy cover or a region for each named state that has any.
    /// </summary>
    private IEnumerable<Clause[]> Starts()
    {
        List<Trial> successes = clauses.Members(clauses.Hits);
        yield return [Around(successes)];
        if (prior.Dimensions.Length == 0)
        {
            yield return BestCover(successes[0]);
            yield break;
        }

        yield return [Around([successes[0]])];
        foreach (int v in prior.Words.Named)
        {
            Clause[] byState = [.. successes
                .GroupBy(hit => hit[v])
                .Take(RegionProposal.MostRegions)
                .Select(same => Around([.. same]))];
            if (byState.Length > 1)
            {
                yield return byState;
            }
        }
    }

    /// <summary>As many of a greedy cover's first regions as score best.</summary>
    private Clause[] BestCover(Trial anchor)
    {
        GreedyCover greedy = new(prior, trials);
        Clause[] cover = [.. greedy.Regions(clauses.Hits, clauses.Misses).Select(literals => clauses.Of(anchor, literals))];
        return Enumerable.Range(1, cover.Length).Select(count => cover[..count]).MaxBy(clauses.Score)!;
    }

    /// <summary>
    /// The states that some successes have in common, and the best of a few windows around them on each number.
    /// </summary>
    private Clause Around(List<Trial> successes)
    {
        Clause region = clauses.Of(successes[0], prior.StatesOf(successes));
        return prior.Windows.Dimensions.Reverse()
            .Aggregate(region, (shaped, dimension) => WithBestWindow(shaped, dimension, successes, FirstWindows));
    }

    /// <summary>A region with the best of some windows on a dimension. The window that it has is one of them.</summary>
    private Clause WithBestWindow(Clause region, int dimension, List<Trial> successes, int draws)
    {
        Trial anchor = region.Anchor;
        ClausePart[] others = Array.FindAll(region.Parts, part => (part.Literal as InWindow)?.Dimension != dimension);
        WindowProposal proposal = new(prior.Windows, dimension, anchor, successes);
        List<Clause> candidates = [];
        for (int draw = 0; draw < draws; draw++)
        {
            if (proposal.Draw(random) is { } window && double.IsFinite(prior.Windows.LogDensityOfReaches(window, anchor)))
            {
                candidates.Add(clauses.Of(anchor, [.. others, clauses.PartOf(window, anchor)]));
            }
        }

        // A number that is unlikely to matter may do without a window.
        if (others.Length < region.Parts.Length || prior.Windows.Odds[dimension] < 1 || candidates.Count == 0)
        {
            candidates.Add(region);
        }

        return candidates.MaxBy(each => clauses.Score([each]))!;
    }

    private Clause[] Walk(Clause[] regions, int steps)
    {
        double score = clauses.Score(regions);
        for (int step = 0; step < steps; step++)
        {
            (Clause[]? next, double correction) = changes.Next(regions);
            if (next is null)
            {
                continue;
            }

            double proposed = clauses.Score(next);
            if (proposed + correction >= score || random.NextDouble() < Math.Exp(proposed + correction - score))
            {
                regions = next;
                score = proposed;
            }
        }

        return regions;
    }
}
