using Knack.Learning.Guided.Revising;
using Knack.Policies;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Says, rule by rule, how a policy differs from the written rules that it stems from.</summary>
internal sealed class RuleChanges(WrittenPolicy written, RulePolicy policy)
{
    private readonly PolicyPrinter printer = new(Notation.Rounded(written.Names));

    private RulePolicy Before => written.Policy;

    /// <summary>
    /// A sentence for each rule that differs, with the policy in which that change alone is undone, if there is one.
    /// </summary>
    public IEnumerable<(string Sentence, RulePolicy? Undone)> All()
    {
        int next = 0;
        foreach ((int? was, int? now) in RuleLikeness.Pair(Before, policy))
        {
            next = now + 1 ?? next;
            if (now is null)
            {
                Rule dropped = Before.Rules[was!.Value];
                string sentence = $"The written rule {was + 1} is dropped. It was \"{Text(dropped, Before)}\".";
                yield return (sentence, Closed(policy.Rules.Inserting(next, dropped)));
            }
            else if (was is null)
            {
                yield return ($"Rule {now + 1} is new.", Closed(policy.Rules.Without(now.Value)));
            }
            else if (Differences(was.Value, now.Value) is [_, ..] differences)
            {
                string name = was == now ? $"Rule {now + 1}" : $"Rule {now + 1}, written as rule {was + 1}";
                RulePolicy? undone = Closed(policy.Rules.Replacing(now.Value, Before.Rules[was.Value]));
                yield return ($"{name}: {string.Join("; ", differences)}.", undone);
            }
        }

        foreach (string note in printer.Notes(policy).Except(printer.Notes(Before)))
        {
            yield return ($"This note is new: {note}", null);
        }
    }

    /// <summary>A policy of these rules, or null if they have an open number and so cannot be run.</summary>
    private RulePolicy? Closed(Rule[] rules)
    {
        RulePolicy other = policy.WithRules(rules);
        return PolicyNumber.Of(other).Exists(number => number.IsOpen) ? null : other;
    }

    private List<string> Differences(int was, int now)
    {
        Rule before = Before.Rules[was];
        Rule after = policy.Rules[now];
        return RuleLikeness.HaveSameOutline(before, after)
            ? [.. Site.Of(before, was).SelectMany(site => Differences(site, site with { Rule = now })), .. Choices(before, after)]
            : [$"its steps were \"{Steps(before)}\""];
    }

    /// <summary>The choices that differ between two rules with the same steps.</summary>
    private static IEnumerable<string> Choices(Rule before, Rule after) =>
        from calls in before.Steps.Select(step => step.Parameters).Append(before.Basic)
            .Zip(after.Steps.Select(step => step.Parameters).Append(after.Basic))
        from was in calls.First ?? new Dictionary<string, Formula>()
        let now = calls.Second?.GetValueOrDefault(was.Key)?.Choice
        where now != was.Value.Choice
        select $"'{was.Key}' was {was.Value.Choice} and is now {now}";

    private IEnumerable<string> Differences(Site was, Site now)
    {
        if (!RuleLikeness.HaveSameNumbers(Before, was, policy, now))
        {
            string what = was.IsCondition ? "a condition" : $"'{was.Parameter}'";
            return [$"{what} was \"{Text(was, Before)}\" and is now \"{Text(now, policy)}\""];
        }

        List<PolicyNumber> numbers = [.. PolicyNumber.Of(Before, was)];
        return
            from pair in numbers.Zip(PolicyNumber.Of(policy, now))
            where pair.First.Value != pair.Second.Value
            let value = PolicyText.Number(pair.Second.Value)
            let name = NameOf(pair.First, numbers)
            select pair.First.IsOpen
                ? $"{name} was found to be {value}"
                : $"{name} was {PolicyText.Number(pair.First.Value)} and is now {value}";
    }

    private string NameOf(PolicyNumber number, List<PolicyNumber> all)
    {
        Site site = number.Site;
        string owner = $"'{site.Parameter ?? Text(site.ValueIn(Before))}'";
        bool isAlone = all.Count(other => other.Role == number.Role) == 1;
        return number.Role switch
        {
            NumberRole.LowerBound => $"the lower bound of {owner}",
            NumberRole.UpperBound => $"the upper bound of {owner}",
            NumberRole.Setting => owner,
            NumberRole.Gain when isAlone => $"the gain of {owner}",
            NumberRole.Offset when isAlone => $"the offset of {owner}",
            NumberRole.Gain when number.Partner?.Nodes().OfType<Measured>().ToList() is [var only] =>
                $"the gain of {owner} on '{only.Measure}'",
            NumberRole.Origin => $"the origin of '{((Measured)number.Partner!).Measure}' in {owner}",
            _ => $"a number in {owner}",
        };
    }

    private string Text(Rule rule, RulePolicy among) => $"{printer.When(rule, among)}: {Steps(rule)}";

    private string Steps(Rule rule) => string.Join("; ", printer.Steps(rule, written.Names.Basic));

    private string Text(Site site, RulePolicy among) =>
        site.IsCondition ? printer.Of(site.RangeIn(among)) : PolicyText.Of(site.FormulaIn(among));

    private static string Text(Expression value) => new ExpressionPrinter(Notation.Short).Of(value);
}
