using Knack.Learning.Guided.Evaluating;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>Changes the shape of a policy, one edit at a time, and keeps what the evaluator finds better.</summary>
internal sealed class Editor(Workshop workshop)
{
    /// <summary>The value that an edit has to gain, and that a part has to be worth to stay.</summary>
    public const double LeastGain = 0.002;

    /// <summary>No sensing action is repeated until a state leads by more readings than this.</summary>
    public const int MostLead = 3;

    private const int Passes = 2;

    private readonly HashSet<string> tried = [];

    /// <summary>Places the looks, the repeats and the steps that no reading shows, in all rules alike.</summary>
    public Rated Arrange(Rated best)
    {
        tried.Add(best.Policy.Id);
        Func<RulePolicy, IEnumerable<RulePolicy>>[] edits = [Looks, Skips, Leads, Repeats];
        for (int pass = 0; pass < Passes; pass++)
        {
            foreach (Func<RulePolicy, IEnumerable<RulePolicy>> edit in edits)
            {
                foreach (RulePolicy edited in edit(best.Policy).Where(policy => tried.Add(policy.Id)))
                {
                    best = workshop.Evaluator.Challenge(edited, best, LeastGain) ?? best;
                }
            }
        }

        return best;
    }

    /// <summary>Moves or drops the look of one rule at a time, for as long as the effort lasts.</summary>
    public Rated PlaceLooks(Rated best)
    {
        for (int place = 0; place < best.Policy.Rules.Count && workshop.MayLookAgain && workshop.Spent < 1; place++)
        {
            Rule rule = best.Policy.Rules[place];
            List<int> places = workshop.PlacesToLook(rule.Steps, best.Policy.Sensing);
            IEnumerable<int?> others = places.Take(1).Union(places.TakeLast(1)).Cast<int?>().Append(null);
            foreach (int? after in best.Policy.Sensing.Count > 0 ? others.Except([rule.LookAgainAfter]) : [])
            {
                Rule[] rules = best.Policy.Rules.Replacing(place, rule with { LookAgainAfter = after });
                best = workshop.Evaluator.Challenge(workshop.Assemble(rules, best.Policy), best, LeastGain) ?? best;
            }
        }

        return best;
    }

    private static bool IsRepeatedIn(Rule rule, Call step) => rule.Steps.Count(other => other.Name == step.Name) > 1;

    private RulePolicy Edited(RulePolicy policy, Func<Rule, Rule> edit) =>
        workshop.Assemble([.. policy.Rules.Select(edit)], policy);

    /// <summary>
    /// A look after the last step that a reading can show, or after the first. A fault undoes an unfelt step unseen, so those may
    /// be safest after the look.
    /// </summary>
    private IEnumerable<RulePolicy> Looks(RulePolicy policy)
    {
        Rule LookingAt(Rule rule, Index which) => workshop.PlacesToLook(rule.Steps, policy.Sensing) is [_, ..] places
            ? rule with { LookAgainAfter = places[which] }
            : rule;
        Rule UnfeltLast(Rule rule) => rule with { Steps = [.. rule.Steps.OrderBy(step => !workshop.IsFelt(step))] };
        if (workshop.MayLookAgain && policy.Sensing.Count > 0)
        {
            RulePolicy lookingLast = Edited(policy, rule => LookingAt(rule, ^1));
            yield return lookingLast;
            yield return Skips(lookingLast).First();
            yield return Edited(policy, rule => LookingAt(rule, 0));
            yield return Edited(policy, rule => LookingAt(UnfeltLast(rule), ^1));
        }
    }

    /// <summary>The steps that no reading shows are made only once in a try, or else whenever a rule has them.</summary>
    private IEnumerable<RulePolicy> Skips(RulePolicy policy)
    {
        IEnumerable<string> unfelt =
            from step in policy.Rules.SelectMany(rule => rule.Steps)
            where !workshop.IsFelt(step) && !policy.Rules.Any(rule => IsRepeatedIn(rule, step))
            select step.Name;
        return [workshop.Assemble(policy.Rules, policy.Lead, unfelt), workshop.Assemble(policy.Rules, policy.Lead, once: null)];
    }

    /// <summary>One reading more or less of each sensing action.</summary>
    private IEnumerable<RulePolicy> Leads(RulePolicy policy)
    {
        if (policy.Sensing.Count >= workshop.MaxReadings)
        {
            yield break;
        }

        foreach (string name in policy.Sensing)
        {
            int now = policy.Lead?.GetValueOrDefault(name, 1) ?? 1;
            int[] neighbours = [now - 1, now + 1];
            foreach (int lead in neighbours.Where(lead => lead is >= 1 and <= MostLead))
            {
                Dictionary<string, int> leads = policy.Lead?.ToDictionary() ?? [];
                leads[name] = lead;
                yield return workshop.Assemble(policy.Rules, leads, policy.Once);
            }
        }
    }

    /// <summary>A last step that is made twice mends its own slips and faults, if it leads home from everywhere.</summary>
    private IEnumerable<RulePolicy> Repeats(RulePolicy policy)
    {
        foreach (string name in policy.Preparing)
        {
            yield return Edited(policy, rule => Repeating(rule, name));
        }
    }

    private Rule Repeating(Rule rule, string name)
    {
        bool endsBlindlyWithIt = rule is { LookAgainAfter: null, Steps: [.., Call last] } && last.Name == name;
        bool hasRoom = rule.Steps.Count < workshop.Words.LongestRoute;
        return endsBlindlyWithIt && hasRoom ? rule with { Steps = [.. rule.Steps, rule.Steps[^1]] } : rule;
    }
}
