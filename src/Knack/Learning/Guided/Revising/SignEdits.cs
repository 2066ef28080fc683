using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>The ways to turn round one sign of a policy that is not the sign of a number.</summary>
internal static class SignEdits
{
    public static IEnumerable<RulePolicy> At(RulePolicy policy, Site site)
    {
        Expression value = site.ValueIn(policy);
        IEnumerable<RulePolicy> within = Turned(value).Select(turned => site.With(policy, turned));
        if (!site.IsCondition)
        {
            return value is Constant ? [] : within.Append(site.With(policy, Opposite(value)));
        }

        Between range = site.RangeIn(policy);
        bool hasOneEnd = range.Min is null != range.Max is null;
        return hasOneEnd ? within.Append(site.With(policy, range with { Min = range.Max, Max = range.Min })) : within;
    }

    /// <summary>A linear formula stays one, so that its numbers can be held against the written ones.</summary>
    private static Expression Opposite(Expression value)
    {
        if (LinearForm.TryRead(value, out double offset, out IReadOnlyList<Term>? terms))
        {
            return LinearForm.Build(0 - offset, terms.Select(LinearForm.Negated));
        }

        return value is Applied(Function.Negate, var operand) ? operand : -value;
    }

    /// <summary>The expression with one plus or minus changed, for each that is not followed by a number.</summary>
    private static IEnumerable<Expression> Turned(Expression whole)
    {
        if (whole is Applied(Function.Negate, var operand))
        {
            yield return operand;
        }

        if (whole is Operation { Operator: Operator.Add or Operator.Subtract } sum && !BeginsWithNumber(sum.Right))
        {
            yield return sum with { Operator = sum.Operator == Operator.Add ? Operator.Subtract : Operator.Add };
        }

        IReadOnlyList<Expression> parts = whole.Parts();
        foreach ((int place, Expression part) in parts.Index())
        {
            foreach (Expression turned in Turned(part))
            {
                yield return whole.WithParts(parts.Replacing(place, turned));
            }
        }
    }

    private static bool BeginsWithNumber(Expression value) => value switch
    {
        Constant => true,
        Operation { Operator: Operator.Multiply or Operator.Divide } product => BeginsWithNumber(product.Left),
        _ => false,
    };
}
