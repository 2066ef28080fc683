using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Samples hypotheses from trials in which not every variable was read. A success lies in no region that mentions a variable
/// which it lacks, so such trials would rule that variable out. The trials that read everything therefore go first. The others
/// then get the states that they lack from those, as in one step of stochastic expectation maximisation.
/// </summary>
internal sealed class UnreadVariables(LiteralPrior prior, List<Trial> trials)
{
    /// <summary>A trial chooses among so many of the latest trials with its states.</summary>
    private const int MostDonors = 24;

    private readonly SeededRandom random = new(trials.Count);

    private Vocabulary Words => prior.Words;

    /// <param name="earlier">Where a chain on fewer of the trials ended, if there was one.</param>
    public List<Hypothesis> Sample(Hypothesis? earlier)
    {
        int[] all = [.. Enumerable.Range(0, Words.Variables.Length)];
        List<Trial> complete = trials.FindAll(trial => Knows(trial, all));

        // A policy that reads only once has to choose one sensing action, so their variables are rivals.
        bool readsTogether = Words.Numbers.Length > 0 || Words.Task.Skill.MaxReadings > 1;
        if (!readsTogether || !complete.Exists(trial => trial.Hit) || complete.Count == trials.Count)
        {
            return new DomainSampler(prior, trials).Sample(earlier);
        }

        List<Hypothesis> first = new DomainSampler(prior, complete).Sample(earlier);
        int[] needed = Array.FindAll(all, v => first.Count(each => each.Mentions(v)) >= Settings.Relevant * first.Count);
        int[] neededNumbers = [.. needed.Intersect(Words.Numbers)];
        List<Trial> telling = [.. trials
            .Where(trial => Knows(trial, neededNumbers))
            .Select(trial => Knows(trial, needed) ? trial : Filled(trial, complete, first))
            .OfType<Trial>()];
        return telling.Count == complete.Count ? first : new DomainSampler(prior, telling).Sample(earlier);
    }

    private static bool Knows(Trial trial, IEnumerable<int> variables) => variables.All(v => !double.IsNaN(trial[v]));

    /// <summary>The trial with another's states, drawn by how well they explain its outcome; or null if none is alike.</summary>
    private Trial? Filled(Trial trial, List<Trial> complete, List<Hypothesis> hypotheses)
    {
        Situation With(Trial donor) =>
            Words.Named.Aggregate(trial.At, (at, v) => double.IsNaN(at.Values[v]) ? at.With(v, donor[v]) : at);

        double Likelihood(Situation at)
        {
            double rate = hypotheses.Average(hypothesis => hypothesis.Rate(at, trial.Parameters));
            return trial.Hit ? rate : 1 - rate;
        }

        List<(Situation At, double Weight)> candidates = [.. complete
            .Where(donor => donor.At.Agrees(trial.At, Words.Named))
            .TakeLast(MostDonors)
            .GroupBy(donor => StartModel.KeyOf(donor.At, Words.Named))
            .Select(same => (At: With(same.First()), Count: same.Count()))
            .Select(each => (each.At, each.Count * Likelihood(each.At)))];
        return candidates.Count == 0
            ? null
            : trial with { At = random.Weighted(candidates, each => each.Weight, candidates[0]).At };
    }
}
