using Knack.Common;

namespace Knack.Policies;

/// <summary>Holds written rules against a skill's limits. Each objection is a cause for a message, or null.</summary>
internal sealed class RuleLimits(Skill skill)
{
    /// <summary>The same rule without steps that do nothing.</summary>
    public static Rule WithoutVoid(Rule rule)
    {
        static bool Moves(Call step) => step.Name != Behaviour.Void.Name;
        int? look = rule.LookAgainAfter is { } after ? rule.Steps.Take(after).Count(Moves) : null;
        return rule with { Steps = [.. rule.Steps.Where(Moves)], LookAgainAfter = look };
    }

    public string? Against(Rule rule)
    {
        if (rule.Steps.Count >= Skill.MaxBehaviours)
        {
            return $"A run has at most {Skill.MaxBehaviours} behaviours, but this rule has {rule.Steps.Count + 1}.";
        }

        if (rule.LookAgainAfter is not null && skill.MaxReadings == 1)
        {
            return "This rule looks again, but the skill allows one reading. Raise its 'max-readings'.";
        }

        List<string> sensing = [.. rule.SensingUsed().Distinct()];
        return sensing.Count > skill.MaxReadings
            ? $"This rule reads {Words.List(sensing)}, but the skill's 'max-readings' is {skill.MaxReadings}. Raise it."
            : null;
    }

    public string? AgainstReadings(int count) =>
        count > skill.MaxReadings ? $"The skill's 'max-readings' is {skill.MaxReadings}. Raise it, or read less." : null;

    public string? AgainstTries(int count) =>
        count > skill.MaxTries ? $"The skill's 'max-tries' is {skill.MaxTries}. Raise it, or try less often." : null;

    /// <summary>
    /// All that the skill allows if the policy may come to read again, and otherwise what its first look takes.
    /// </summary>
    public int ReadingsWithoutNote(RulePolicy policy)
    {
        bool readsAgain = policy.MaxTries > 1
            || policy.Lead is not null
            || policy.Rules.Any(rule => rule.LookAgainAfter is not null || rule.ReadsNumbers());
        return readsAgain ? skill.MaxReadings : Math.Clamp(policy.Sensing.Count, 1, skill.MaxReadings);
    }
}
