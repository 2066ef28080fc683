using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>Brings a policy that a search has found into the form in which it is stored and shown.</summary>
internal static class Tidying
{
    public static RulePolicy Tidy(this Vocabulary words, RulePolicy policy)
    {
        Dictionary<string, Formula>? Of(int action, IReadOnlyDictionary<string, Formula>? formulas) => formulas?.ToDictionary(
            each => each.Key, each => words.AllParametersOf(action).First(dial => dial.Name == each.Key).Tidy(each.Value));
        Call OfStep(Call step) => step with { Parameters = Of(words.SettingsOf(step.Name)[0], step.Parameters) };
        Rule OfRule(Rule rule) => rule with { Steps = [.. rule.Steps.Select(OfStep)], Basic = Of(words.Basic, rule.Basic) };
        return policy.WithRules([.. policy.Rules.Select(OfRule)]);
    }
}
