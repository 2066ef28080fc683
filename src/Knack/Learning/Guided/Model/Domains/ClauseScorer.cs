namespace Knack.Learning.Guided.Model;

/// <summary>One condition of a clause, with the trials in which it holds and its log prior odds.</summary>
internal sealed record ClausePart(Literal Literal, TrialSet Holds, double LogOdds)
{
    /// <summary>For a window, if misses have scores: the trials in each of <see cref="NearMisses.Rings"/>.</summary>
    public TrialSet[] Rings { get; init; } = [];
}

/// <summary>A region as the sampler keeps it: anchored at a success, with the trials in it and its log prior odds.</summary>
internal sealed record Clause(Trial Anchor, ClausePart[] Parts, TrialSet Holds, double LogOdds)
{
    /// <summary>The trials that meet its other conditions, if it has any on earlier steps.</summary>
    public TrialSet? HoldsButForSteps { get; init; }
}

/// <summary>Makes clauses over some trials, and scores a list of them as ln prior odds + ln P(outcomes).</summary>
internal sealed class ClauseScorer
{
    private readonly LiteralPrior prior;
    private readonly IReadOnlyList<Trial> trials;
    private readonly Dictionary<Literal, ClausePart> parts = [];
    private readonly List<Trial> taught;
    private readonly TrialSet all;
    private readonly TrialColumns columns;
    private readonly NearMisses nearMisses;

    /// <summary>A window's own width, and then those of its rings if they are needed.</summary>
    private readonly double[] widenings;

    public ClauseScorer(LiteralPrior prior, IReadOnlyList<Trial> trials)
    {
        this.prior = prior;
        this.trials = trials;
        all = TrialSet.Of(trials, _ => true);
        columns = new(trials, prior.Dimensions);
        nearMisses = new(ScoreTrend.Remove(trials, prior.Windows));
        widenings = nearMisses.AreKnown ? [1, .. NearMisses.Rings] : [1];
        Hits = TrialSet.Of(trials, trial => trial.Hit);
        Misses = all.Except(Hits);
        taught = [.. trials.Where(trial => trial is { Hit: true, IsTaught: true })];
    }

    public TrialSet Hits { get; }

    public TrialSet Misses { get; }

    /// <summary>
    /// A region must hold a success of its own. Guesses about places that were never tried are the explorer's job.
    /// </summary>
    public double Score(Clause[] regions)
    {
        double score = 0;
        TrialSet left = all;
        foreach (Clause region in regions)
        {
            int won = left.CountIn(region.Holds, Hits);
            if (won == 0)
            {
                return double.NegativeInfinity;
            }

            score += region.LogOdds + Rates.Inside.LogEvidence(won, left.CountIn(region.Holds, Misses));
            left = left.Except(region.Holds);
        }

        foreach (Clause region in regions)
        {
            if (Unprepared(region, left) is { } own)
            {
                score += LogEvidence(Rates.Unprepared, own);
                left = left.Except(own);
            }
        }

        double ofScores = nearMisses.AreKnown ? nearMisses.LogEvidence(RingsAround(regions)) : 0;
        return score + LogEvidence(Rates.Outside, left) + ofScores;
    }

    public Hypothesis Describe(Clause[] clauses)
    {
        List<Region> regions = [];
        TrialSet left = all;
        foreach (Clause clause in clauses)
        {
            regions.Add(RegionOf(clause, left.Intersect(clause.Holds)));
            left = left.Except(clause.Holds);
        }

        foreach ((int place, Clause clause) in clauses.Index())
        {
            if (Unprepared(clause, left) is { } own)
            {
                regions[place] = regions[place] with { UnpreparedRate = Mean(Rates.Unprepared, own) };
                left = left.Except(own);
            }
        }

        return new([.. regions], Mean(Rates.Outside, left));
    }

    public List<Trial> Members(TrialSet set) => [.. set.Members().Select(place => trials[place])];

    /// <summary>A random trial of a set, or null if it is empty.</summary>
    public Trial? Pick(TrialSet set, Random random)
    {
        int count = set.Count;
        return count > 0 ? trials[set.Members().ElementAt(random.Next(count))] : null;
    }

    public Clause Of(Trial anchor, IEnumerable<Literal> literals) =>
        Of(anchor, [.. literals.Select(each => PartOf(each, anchor))]);

    public Clause Of(Trial anchor, ClausePart[] conditions)
    {
        TrialSet butForSteps = all;
        TrialSet? steps = null;
        double logOdds = Math.Log(Settings.RegionOdds) + prior.Windows.Links.LogOddsTogether(conditions);
        foreach (ClausePart part in conditions)
        {
            logOdds += part.LogOdds;
            if (part.Literal is OnHistory { Negated: false })
            {
                steps = steps?.Intersect(part.Holds) ?? part.Holds;
            }
            else
            {
                butForSteps = butForSteps.Intersect(part.Holds);
            }
        }

        if (steps is not { } prepared)
        {
            return new(anchor, conditions, butForSteps, logOdds);
        }

        // The taught situation does without any step, so only a miss for the lack of one is a reason to believe in it.
        bool isGroundless = taught.Count > 0 && butForSteps.Except(prepared).CountIn(all, Misses) == 0;
        return new(anchor, conditions, butForSteps.Intersect(prepared), isGroundless ? double.NegativeInfinity : logOdds)
        {
            HoldsButForSteps = butForSteps,
        };
    }

    /// <summary>A window hardly ever comes up twice, so only the other conditions are kept.</summary>
    public ClausePart PartOf(Literal literal, Trial anchor)
    {
        if (literal is InWindow window)
        {
            TrialSet[] within = columns.In(window, widenings);
            return new(window, within[0], prior.Windows.LogOdds(window, anchor, TaughtLike(anchor))) { Rings = within[1..] };
        }

        if (!parts.TryGetValue(literal, out ClausePart? known))
        {
            // Whatever a step would see to is right in the taught situation.
            bool isStep = literal is OnHistory { Negated: false };
            bool Meets(Trial trial) => (isStep && trial.IsTaught) || literal.Holds(trial.At, trial.Parameters);
            known = new(literal, TrialSet.Of(trials, Meets), prior.LogOdds(literal));
            parts[literal] = known;
        }

        return known;
    }

    /// <summary>For each ring, the trials that lie so near to some region, and meet its conditions on states and steps.</summary>
    private TrialSet[] RingsAround(Clause[] regions)
    {
        TrialSet Around(Clause region, int ring) => region.Parts
            .Aggregate(all, (near, part) => near.Intersect(part.Rings.Length > 0 ? part.Rings[ring] : part.Holds));
        return [.. NearMisses.Rings.Select(
            (_, ring) => regions.Select(region => Around(region, ring)).Aggregate((one, other) => one.Union(other)))];
    }

    private double LogEvidence(Rates rates, TrialSet set) => rates.LogEvidence(set.CountIn(all, Hits), set.CountIn(all, Misses));

    private double Mean(Rates rates, TrialSet set) => rates.Mean(set.CountIn(all, Hits), set.CountIn(all, Misses));

    /// <summary>Of the trials in no region, those that lack only this one's steps, if a rate of their own fits better.</summary>
    private TrialSet? Unprepared(Clause region, TrialSet outside)
    {
        if (region.HoldsButForSteps is not { } butForSteps || outside.CountIn(butForSteps, Hits) == 0)
        {
            return null;
        }

        TrialSet own = outside.Intersect(butForSteps);
        double apart = LogEvidence(Rates.Unprepared, own) + LogEvidence(Rates.Outside, outside.Except(own));
        return apart > LogEvidence(Rates.Outside, outside) ? own : null;
    }

    /// <summary>A clause with the rate of its own trials, or with two rates if that explains them better.</summary>
    private Region RegionOf(Clause clause, TrialSet own)
    {
        int won = own.CountIn(own, Hits);
        int lost = own.CountIn(own, Misses);
        Literal[] literals = [.. clause.Parts.Select(part => part.Literal)];
        Region region = new(literals, Rates.Inside.Mean(won, lost)) { Anchor = clause.Anchor };
        List<Trial> rim = Members(own).FindAll(trial => region.IsInRim(trial.At, trial.Parameters));
        int wonInRim = rim.Count(trial => trial.Hit);
        int lostInRim = rim.Count - wonInRim;
        double apart = Rates.Inside.LogEvidence(won - wonInRim, lost - lostInRim) + Rates.Rim.LogEvidence(wonInRim, lostInRim);
        Region split = region with
        {
            Rate = Rates.Inside.Mean(won - wonInRim, lost - lostInRim),
            RimRate = Rates.Rim.Mean(wonInRim, lostInRim),
        };
        return lostInRim > 0 && split.RimRate < split.Rate && apart > Rates.Inside.LogEvidence(won, lost) ? split : region;
    }

    /// <summary>
    /// The successes in the taught situation that have an anchor's named states. An anchor from an earlier fit may stand alone,
    /// since its trial need not count any more.
    /// </summary>
    private List<Trial> TaughtLike(Trial anchor) =>
        taught.FindAll(trial => trial.At.Agrees(anchor.At, prior.Words.Named)) is [_, ..] like ? like : [anchor];
}
