using System.Diagnostics.CodeAnalysis;

namespace Knack.Policies;

/// <summary>
/// Expressions of the shape offset + (term + term + …), which have a stored form of their own. The terms are added up first,
/// from left to right, and the offset last. Any other order may round differently, and so is another shape.
/// </summary>
internal static class LinearForm
{
    public static Expression Build(double offset, IEnumerable<Term> terms)
    {
        Expression? sum = null;
        foreach (Term term in terms)
        {
            sum = sum is null ? Build(term) : sum + Build(term);
        }

        return sum is null ? offset : offset + sum;
    }

    /// <summary>
    /// Finds the offset and terms that compute exactly the same numbers. An offset of 0, a gain of 1 and an origin of 0 may be
    /// left out, and a term may be subtracted.
    /// </summary>
    public static bool TryRead(Expression value, out double offset, [NotNullWhen(true)] out IReadOnlyList<Term>? terms)
    {
        switch (value)
        {
            case Constant constant:
                offset = constant.Value;
                terms = [];
                break;
            case Operation(Operator.Add, Constant first, Expression sum):
                offset = first.Value;
                terms = TermsOf(sum);
                break;
            case Operation(Operator.Subtract, Constant first, Expression subtracted):
                offset = first.Value;
                terms = TermOf(subtracted) is { } term ? [Negated(term)] : null;
                break;
            default:
                offset = 0;
                terms = TermsOf(value);
                break;
        }

        return terms is not null;
    }

    /// <summary>The term that computes exactly the same numbers, or null if there is none.</summary>
    public static Term? TermOf(Expression value) => value switch
    {
        Operation(Operator.Multiply, Constant gain, Expression difference) => Scaled(difference, gain.Value),
        Applied(Function.Negate, Expression difference) => Scaled(difference, -1),
        _ => Scaled(value, 1),
    };

    public static Term Negated(Term term) => term with { Gain = -term.Gain };

    private static Expression Build(Term term)
    {
        Expression difference = new Measured(term.Sensing, term.Measure) - term.Origin;
        return term.Gain * (term.Period is { } period ? new Wrapped(difference, period) : difference);
    }

    private static List<Term>? TermsOf(Expression sum)
    {
        List<Term> terms = [];
        while (sum is Operation { Operator: Operator.Add or Operator.Subtract } step && TermOf(step.Right) is { } last)
        {
            terms.Add(step.Operator == Operator.Add ? last : Negated(last));
            sum = step.Left;
        }

        if (TermOf(sum) is not { } first)
        {
            return null;
        }

        terms.Add(first);
        terms.Reverse();
        return terms;
    }

    private static Term? Scaled(Expression difference, double gain) => difference is Wrapped wrapped
        ? Shifted(wrapped.Operand, gain, wrapped.Period)
        : Shifted(difference, gain, null);

    private static Term? Shifted(Expression difference, double gain, double? period) => difference switch
    {
        Measured { IsPrevious: false } read => new(read.Sensing, read.Measure, gain, 0, period),
        Operation(Operator.Subtract, Measured { IsPrevious: false } read, Constant origin) =>
            new(read.Sensing, read.Measure, gain, origin.Value, period),
        Operation(Operator.Add, Measured { IsPrevious: false } read, Constant shift) =>
            new(read.Sensing, read.Measure, gain, -shift.Value, period),
        _ => null,
    };
}
