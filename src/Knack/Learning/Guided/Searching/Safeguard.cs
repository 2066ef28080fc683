using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Makes a policy safe where its simulated runs seldom go. The evaluator hardly sees what a missing bound or step costs there,
/// but a real cell finds ways that the model does not know. A safeguard is left out only if it does clear harm.
/// </summary>
internal sealed class Safeguard(Workshop workshop)
{
    public Rated Apply(Rated best)
    {
        List<Situation>[] met = [.. best.Policy.Rules.Select(_ => new List<Situation>())];
        workshop.Evaluator.Rate(best.Policy, (moment, rule, _) => met.ElementAtOrDefault(rule)?.Add(moment.At));
        Rule[] ready = [.. best.Policy.Rules.Where(workshop.IsEnding)];
        foreach ((int place, Rule rule) in best.Policy.Rules.Index())
        {
            bool isLast = place == met.Length - 1;
            Rule safer = workshop.IsEnding(rule) && !isLast ? Confined(rule, met[place]) : WithEnding(rule, ready);
            if (safer != rule)
            {
                // A step that is added need not be made again where an earlier rule has made it.
                IEnumerable<string> added = safer.Steps.Skip(rule.Steps.Count).Select(step => step.Name);
                RulePolicy policy = workshop.Assemble(
                    best.Policy.Rules.Replacing(place, safer), best.Policy.Lead, added.Concat(best.Policy.Once ?? []));
                int furtherSensing = safer.SensingUsed().Except(rule.SensingUsed()).Count();
                double allowed = Editor.LeastGain + 2 * Settings.ActionCost * furtherSensing;
                best = workshop.Evaluator.Challenge(policy, best, -allowed) ?? best;
            }
        }

        return best;
    }

    /// <summary>A run with no reading left still makes the steps that every try comes after.</summary>
    private static Rule WithEnding(Rule rule, Rule[] ready)
    {
        if (rule.LookAgainAfter != rule.Steps.Count || ready.Length == 0)
        {
            return rule;
        }

        Call[] always = [.. ready[0].Steps.Where(step => IsInAll(step, ready))];
        return always.Length > 0 ? rule with { Steps = [.. rule.Steps, .. always] } : rule;
    }

    private static bool IsInAll(Call step, Rule[] rules) =>
        rules.All(rule => rule.Steps.Select(each => each.Name).Contains(step.Name));

    /// <summary>The rule with a further condition, or with its own on the same thing cut down to that.</summary>
    private static Rule Within(Rule rule, Condition condition)
    {
        bool IsOnSame(Condition own) => own.GetType() == condition.GetType()
            && own.SensingUsed().SequenceEqual(condition.SensingUsed()) && own.Measures().SequenceEqual(condition.Measures());
        int place = rule.When.ToList().FindIndex(IsOnSame);
        if (place < 0)
        {
            return rule with { When = [.. rule.When, condition] };
        }

        return (rule.When[place], condition) is (Between own, Between window) && own.Value == window.Value
            ? rule with { When = rule.When.Replacing(place, Overlap(own, window)) }
            : rule;
    }

    private static Between Overlap(Between own, Between window)
    {
        // An angle's range is taken on the turn on which it holds the window's middle.
        double middle = (window.Min + window.Max)!.Value / 2;
        double turns = own is { Period: { } period, Min: { } from } ? period * Math.Floor((middle - from) / period) : 0;
        double min = Math.Max(window.Min!.Value, own.Min + turns ?? double.NegativeInfinity);
        double max = Math.Min(window.Max!.Value, own.Max + turns ?? double.PositiveInfinity);
        return min < max ? own with { Min = Rounding.Clean(min), Max = Rounding.Clean(max) } : own;
    }

    /// <summary>
    /// A rule that just tries does so only where the basic behaviour is believed to work, and after the unfelt steps that it
    /// needs.
    /// </summary>
    private Rule Confined(Rule rule, List<Situation> met)
    {
        if (met.Count == 0 || workshop.Model.Goal.Consensus.MinBy(each => met.Sum(each.SquaredDistance)) is not { } region)
        {
            return rule;
        }

        Call[] lacking = [..
            from history in region.Literals.OfType<OnHistory>()
            where !history.Negated && met.Exists(at => !history.Holds(at, []))
            from action in history.Actions
            where action < workshop.Words.Basic && !workshop.Model.Relevance.IsFelt(action)
            select workshop.Words.CallOf(action)];
        rule = rule.Steps.Count == 0 && lacking.Length > 0 ? rule with { Steps = lacking } : rule;
        return Gauges.ConditionsOf(workshop, region, share: 1).Aggregate(rule, Within);
    }
}
