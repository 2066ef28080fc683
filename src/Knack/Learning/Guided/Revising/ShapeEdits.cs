using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>The ways to change one step, rule or note of a policy. New rules are borrowed from the freely found policy.</summary>
internal sealed class ShapeEdits(Workshop workshop, RulePolicy free)
{
    /// <summary>A step may be replaced by one of at most so many behaviours.</summary>
    private const int MostMoves = 12;

    private Skill Skill => workshop.Words.Task.Skill;

    /// <summary>The behaviours that are known to matter and need no formula.</summary>
    private Call[] Moves => field ??=
    [
        .. workshop.Model.Relevance.Actions
            .Where(action => action < workshop.Words.Basic && workshop.Words.ParametersOf(action).Count == 0)
            .Where(action => !workshop.Model.IsBold(action))
            .Take(MostMoves)
            .Select(workshop.Words.CallOf),
    ];

    /// <summary>A prior may know a setting that this robot has not been eased up to yet.</summary>
    private IEnumerable<Rule> Borrowable =>
        free.Rules.Where(rule => !rule.Declines && !rule.Steps.Select(workshop.Words.ActionOf).Any(workshop.Model.IsBold));

    /// <summary>The smaller edits come first.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="places">The places of its rules, those that lose most first.</param>
    /// <param name="mayChange">Tells the rules that may be changed or dropped.</param>
    public IEnumerable<RulePolicy> Of(RulePolicy policy, IReadOnlyList<int> places, Func<Rule, bool> mayChange)
    {
        List<int> suspects = [.. places.Where(place => mayChange(policy.Rules[place]))];
        IEnumerable<RulePolicy> changed =
            from place in suspects
            from rule in Changed(policy.Rules[place])
            select policy.WithRule(place, rule);
        IEnumerable<RulePolicy> dropped = policy.Rules.Count > 1
            ? suspects.Select(place => policy.WithRules(policy.Rules.Without(place)))
            : [];
        IEnumerable<RulePolicy> edits = changed.Concat(Added(policy, places)).Concat(dropped);
        return Notes(policy).Concat(edits.Select(edit => WithReadings(edit, policy)));
    }

    private static Rule WithSteps(Rule rule, Call[] steps, int changedAt)
    {
        int more = steps.Length - rule.Steps.Count;
        bool isBeforeLook = changedAt < rule.LookAgainAfter || (more > 0 && changedAt == rule.LookAgainAfter);
        int? look = isBeforeLook ? rule.LookAgainAfter + more : rule.LookAgainAfter;
        return rule with { Steps = steps, LookAgainAfter = look > 0 ? look : null };
    }

    /// <summary>A borrowed rule, and the same for each one of the states that it names.</summary>
    private static IEnumerable<Rule> Narrowed(Rule rule) =>
    [
        .. from each in rule.When.Index()
           let states = each.Item as StateIs
           where states is { States.Count: > 1 }
           from state in states.States
           select rule with { When = rule.When.Replacing(each.Index, states with { States = [state] }) },
        rule,
    ];

    private IEnumerable<RulePolicy> Notes(RulePolicy policy)
    {
        if (policy.MaxReadings < Skill.MaxReadings || policy.MaxTries < Skill.MaxTries)
        {
            yield return new(policy.Rules, Skill.MaxReadings, Skill.MaxTries, policy.Lead, policy.Once);
        }

        if (free.Lead is not null && free.Lead.Keys.All(policy.Sensing.Contains))
        {
            yield return new(policy.Rules, Skill.MaxReadings, policy.MaxTries, free.Lead, policy.Once);
        }
    }

    private IEnumerable<Rule> Changed(Rule rule)
    {
        IEnumerable<Rule> borrowed = Borrowable.Select(other => other with { When = rule.When });
        IEnumerable<Rule> own = rule.Declines ? [] : OtherSteps(rule).Concat(Looks(rule));
        return own.Concat(borrowed).Where(each => each.Steps.Count <= Math.Max(rule.Steps.Count, workshop.Words.LongestRoute));
    }

    private IEnumerable<Rule> OtherSteps(Rule rule)
    {
        for (int place = 0; place <= rule.Steps.Count; place++)
        {
            foreach (Call move in Moves)
            {
                yield return WithSteps(rule, rule.Steps.Inserting(place, move), place);
                if (place < rule.Steps.Count)
                {
                    yield return WithSteps(rule, rule.Steps.Replacing(place, move), place);
                }
            }

            if (place < rule.Steps.Count)
            {
                yield return WithSteps(rule, rule.Steps.Without(place), place);
            }
        }
    }

    private IEnumerable<Rule> Looks(Rule rule) => workshop.MayLookAgain && rule.LookAgainAfter is null
        ? workshop.PlacesToLook(rule.Steps, rule.SensingUsed()).TakeLast(1).Select(after => rule with { LookAgainAfter = after })
        : [];

    /// <summary>A rule without conditions can only come last, and none can come after such a rule.</summary>
    private IEnumerable<RulePolicy> Added(RulePolicy policy, IReadOnlyList<int> places)
    {
        bool isOpenEnded = policy.Rules.All(rule => rule.When.Count > 0);
        int[] positions = isOpenEnded ? [policy.Rules.Count, .. places] : [.. places];
        return
            from position in positions
            from rule in Borrowable.SelectMany(Narrowed)
            where rule.When.Count > 0 || position == policy.Rules.Count
            select policy.WithRules(policy.Rules.Inserting(position, rule));
    }

    /// <summary>An edit that reads more than the policy did gets the readings for it.</summary>
    private RulePolicy WithReadings(RulePolicy edit, RulePolicy policy)
    {
        RuleLimits limits = new(Skill);
        int needed = limits.ReadingsWithoutNote(edit);
        return needed > limits.ReadingsWithoutNote(policy) ? new(edit.Rules, needed, edit.MaxTries, edit.Lead, edit.Once) : edit;
    }
}
