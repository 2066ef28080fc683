namespace Knack.Policies;

/// <summary>What a number does in its rule.</summary>
internal enum NumberRole
{
    LowerBound,
    UpperBound,

    /// <summary>It is all that a parameter is given.</summary>
    Setting,

    /// <summary>It multiplies or divides.</summary>
    Gain,

    /// <summary>It is subtracted from a measure, or added to one.</summary>
    Origin,

    /// <summary>It is added to something else, or subtracted from it.</summary>
    Offset,
    Other,
}

/// <summary>One number of a policy. It finds its place in any policy of the same shape.</summary>
/// <param name="Site">The condition or formula that has it.</param>
/// <param name="Place">Its place among the constants there, from left to right. A bound has none.</param>
/// <param name="Role">What it does.</param>
/// <param name="Value">Its value in the policy that it was found in.</param>
/// <param name="Partner">What it multiplies or is added to, if anything.</param>
internal sealed record PolicyNumber(Site Site, int Place, NumberRole Role, double Value, Expression? Partner = null)
{
    public bool IsOpen => OpenNumber.Is(Value);

    public bool IsBound => Role is NumberRole.LowerBound or NumberRole.UpperBound;

    public static List<PolicyNumber> Of(RulePolicy policy) => [.. Site.Of(policy).SelectMany(site => Of(policy, site))];

    public static IEnumerable<PolicyNumber> Of(RulePolicy policy, Site site)
    {
        Between? range = site.IsCondition ? site.RangeIn(policy) : null;
        if (range?.Min is { } min)
        {
            yield return new(site, -1, NumberRole.LowerBound, min);
        }

        if (range?.Max is { } max)
        {
            yield return new(site, -1, NumberRole.UpperBound, max);
        }

        foreach ((int place, (Constant constant, Expression? whole)) in ConstantsOf(site.ValueIn(policy), null).Index())
        {
            Expression? partner = whole?.Parts().FirstOrDefault(part => !ReferenceEquals(part, constant));
            NumberRole role = whole is null && !site.IsCondition ? NumberRole.Setting : RoleOf(whole, partner);
            yield return new(site, place, role, constant.Value, partner);
        }
    }

    public double In(RulePolicy policy) => Role switch
    {
        NumberRole.LowerBound => Site.RangeIn(policy).Min!.Value,
        NumberRole.UpperBound => Site.RangeIn(policy).Max!.Value,
        _ => Site.ValueIn(policy).Nodes().OfType<Constant>().ElementAt(Place).Value,
    };

    public RulePolicy With(RulePolicy policy, double value) => Role switch
    {
        NumberRole.LowerBound => Site.With(policy, Site.RangeIn(policy) with { Min = value }),
        NumberRole.UpperBound => Site.With(policy, Site.RangeIn(policy) with { Max = value }),
        NumberRole.Setting => Site.With(policy, Set(Site.FormulaIn(policy), value)),
        _ => Site.With(policy, Within(Site.ValueIn(policy), value)),
    };

    /// <summary>The site's expression with this constant changed.</summary>
    public Expression Within(Expression expression, double value)
    {
        int left = Place;
        return expression.Rewrite(node => node is Constant && left-- == 0 ? value : node);
    }

    /// <summary>A setting that has limits of its own keeps them.</summary>
    private static Formula Set(Formula formula, double value) => formula.Min < formula.Max
        ? formula with { Value = Math.Clamp(value, formula.Min, formula.Max) }
        : Formula.Constant(value);

    private static IEnumerable<(Constant Constant, Expression? Whole)> ConstantsOf(Expression part, Expression? whole) =>
        part is Constant constant ? [(constant, whole)] : part.Parts().SelectMany(each => ConstantsOf(each, part));

    private static NumberRole RoleOf(Expression? whole, Expression? partner) => whole switch
    {
        Operation { Operator: Operator.Multiply or Operator.Divide } => NumberRole.Gain,
        Operation { Operator: Operator.Add or Operator.Subtract } => partner is Measured ? NumberRole.Origin : NumberRole.Offset,
        _ => NumberRole.Other,
    };
}
