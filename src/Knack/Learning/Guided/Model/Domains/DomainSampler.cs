using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Draws hypotheses about where something works, by the Metropolis-Hastings rule. A hypothesis is a list of regions, and its
/// score is ln prior odds + ln P(outcomes).
/// </summary>
internal sealed class DomainSampler
{
    /// <summary>The hypotheses that stand for the posterior.</summary>
    private const int Samples = 24;

    /// <summary>A chain starts from the best of so many windows on each number.</summary>
    private const int FirstWindows = 24;

    /// <summary>The steps of the chain, and so many more for each number, whose windows take longer to settle.</summary>
    private const int Steps = 1200, StepsPerNumber = 2400, MostSteps = 12000;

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

    /// <summary>Short chains run from a few different starts, and the best of them goes on. It needs at least one hit.</summary>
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

        Clause[] regions = starts.Select(start => Walk(start, steps)).MaxBy(clauses.Score)!;
        List<Hypothesis> samples = [];
        while (samples.Count < Samples)
        {
            regions = Walk(regions, 2 * steps / Samples);
            samples.Add(clauses.Describe(regions));
        }

        return samples;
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
        Trial anchor = successes[0];
        Clause region = clauses.Of(anchor, prior.StatesOf(successes));
        foreach (int dimension in prior.Windows.Dimensions.Reverse())
        {
            WindowProposal proposal = new(prior.Windows, dimension, anchor, successes);
            List<Clause> candidates = [];
            for (int draw = 0; draw < FirstWindows; draw++)
            {
                if (proposal.Draw(random) is { } window && double.IsFinite(proposal.LogWeight(window)))
                {
                    candidates.Add(clauses.Of(anchor, [.. region.Parts, clauses.PartOf(window, anchor)]));
                }
            }

            // A number that is unlikely to matter may do without a window.
            if (prior.Windows.Odds[dimension] < 1 || candidates.Count == 0)
            {
                candidates.Add(region);
            }

            region = candidates.MaxBy(each => clauses.Score([each]))!;
        }

        return region;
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
