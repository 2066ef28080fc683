using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Confines each rule that just tries to where the basic behaviour is believed to work. The evaluator hardly sees what a missing
/// bound costs, since its runs seldom go there, but a real cell finds ways that the model does not know.
/// </summary>
internal sealed class Safeguard(Workshop workshop)
{
    public Rated Confine(Rated best)
    {
        List<Situation>[] met = [.. best.Policy.Rules.Select(_ => new List<Situation>())];
        workshop.Evaluator.Rate(best.Policy, (moment, rule, _) => met.ElementAtOrDefault(rule)?.Add(moment.At));
        foreach ((int place, Rule rule) in best.Policy.Rules.Index().SkipLast(1))
        {
            if (!rule.Declines && !rule.Steps.Any(workshop.IsFelt) && RegionOf(met[place]) is { } region)
            {
                Rule confined = WindowsOf(region, best.Policy).Aggregate(rule, Within);
                IEnumerable<Rule> rules = best.Policy.Rules.Select((other, i) => i == place ? confined : other);
                best = workshop.Evaluator.Challenge(workshop.Assemble([.. rules], best.Policy), best, -Editor.LeastGain) ?? best;
            }
        }

        return best;
    }

    /// <summary>The rule with a further range, or with its own range on the same value cut down to that.</summary>
    private static Rule Within(Rule rule, Between window)
    {
        Measured[] measures = [.. window.Measures()];
        if (rule.When.OfType<Between>().FirstOrDefault(own => own.Measures().SequenceEqual(measures)) is not { } own)
        {
            return rule with { When = [.. rule.When, window] };
        }

        // An angle's range is taken on the turn on which it holds the window's middle.
        double middle = (window.Min + window.Max)!.Value / 2;
        double turns = own is { Period: { } period, Min: { } from } ? period * Math.Floor((middle - from) / period) : 0;
        double min = Math.Max(window.Min!.Value, own.Min + turns ?? double.NegativeInfinity);
        double max = Math.Min(window.Max!.Value, own.Max + turns ?? double.PositiveInfinity);
        Between cut = own with { Min = Rounding.Round(min, 30 * (max - min)), Max = Rounding.Round(max, 30 * (max - min)) };
        return own.Value == window.Value && min < max
            ? rule with { When = [.. rule.When.Select(condition => ReferenceEquals(condition, own) ? cut : condition)] }
            : rule;
    }

    private Region? RegionOf(List<Situation> met) =>
        met.Count == 0 ? null : workshop.Model.Goal.Consensus.MinBy(region => met.Sum(region.SquaredDistance));

    /// <summary>Only those that need no sensing action beyond the policy's own.</summary>
    private IEnumerable<Between> WindowsOf(Region region, RulePolicy policy) =>
        Gauges.ConditionsOf(workshop, region, share: 1).OfType<Between>().Where(range => range.SensingUsed().All(policy.Sensing.Contains));
}
