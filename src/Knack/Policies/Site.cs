namespace Knack.Policies;

/// <summary>One place in a rule that holds numbers: a condition on a range, or the formula of a parameter.</summary>
/// <param name="Rule">The place of the rule in its policy.</param>
/// <param name="Index">The place of the condition or the step. The try comes after the last step.</param>
/// <param name="Parameter">The parameter, or null for a condition.</param>
internal readonly record struct Site(int Rule, int Index, string? Parameter = null)
{
    public bool IsCondition => Parameter is null;

    public static IEnumerable<Site> Of(RulePolicy policy) => policy.Rules.SelectMany(Of);

    public static IEnumerable<Site> Of(Rule rule, int place)
    {
        IEnumerable<Site> ranges =
            from condition in rule.When.Index()
            where condition.Item is Between
            select new Site(place, condition.Index);
        IEnumerable<Site> formulas =
            from call in rule.Steps.Select(step => step.Parameters).Append(rule.Basic).Index()
            from name in call.Item?.Keys ?? []
            where call.Item![name].Choice is null
            select new Site(place, call.Index, name);
        return ranges.Concat(formulas);
    }

    public Between RangeIn(RulePolicy policy) => (Between)policy.Rules[Rule].When[Index];

    public Formula FormulaIn(RulePolicy policy) => FormulasIn(policy.Rules[Rule])[Parameter!];

    public Expression ValueIn(RulePolicy policy) => IsCondition ? RangeIn(policy).Value : FormulaIn(policy).Value;

    /// <summary>The behaviour whose parameter it is, or null for the basic one.</summary>
    public string? StepIn(RulePolicy policy) => policy.Rules[Rule].Steps.ElementAtOrDefault(Index)?.Name;

    public RulePolicy With(RulePolicy policy, Between range)
    {
        Rule rule = policy.Rules[Rule];
        return policy.WithRule(Rule, rule with { When = rule.When.Replacing(Index, range) });
    }

    public RulePolicy With(RulePolicy policy, Formula formula)
    {
        Rule rule = policy.Rules[Rule];
        Dictionary<string, Formula> formulas = new(FormulasIn(rule)) { [Parameter!] = formula };
        Rule changed = Index == rule.Steps.Count
            ? rule with { Basic = formulas }
            : rule with { Steps = rule.Steps.Replacing(Index, rule.Steps[Index] with { Parameters = formulas }) };
        return policy.WithRule(Rule, changed);
    }

    public RulePolicy With(RulePolicy policy, Expression value) => IsCondition
        ? With(policy, RangeIn(policy) with { Value = value })
        : With(policy, FormulaIn(policy) with { Value = value });

    private IReadOnlyDictionary<string, Formula> FormulasIn(Rule rule) =>
        Index == rule.Steps.Count ? rule.Basic! : rule.Steps[Index].Parameters!;
}
