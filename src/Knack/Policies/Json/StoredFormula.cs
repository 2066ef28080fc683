using System.Text.Json;

namespace Knack.Policies;

/// <summary>
/// A formula as JSON. A linear one has an offset and terms. Any other has a value in their place, as has one with a step or a
/// choice. So release 1.1.0, which requires them, refuses it.
/// </summary>
internal sealed record StoredFormula
{
    public double? Offset { get; init; }

    public IReadOnlyList<Term>? Terms { get; init; }

    public StoredExpression? Value { get; init; }

    public required double Min { get; init; }

    public required double Max { get; init; }

    public double? Step { get; init; }

    public string? Choice { get; init; }

    public static StoredFormula Of(Formula formula)
    {
        StoredFormula stored = new() { Min = formula.Min, Max = formula.Max, Step = formula.Step, Choice = formula.Choice };
        if (!formula.TryLinear(out double offset, out IReadOnlyList<Term>? terms))
        {
            return stored with { Value = StoredExpression.Of(formula.Value) };
        }

        // Either way a sum has one form, so that a policy keeps its id when it is printed and read back.
        return formula is { Step: null, Choice: null }
            ? stored with { Offset = offset, Terms = terms }
            : stored with { Value = StoredExpression.Of(LinearForm.Build(offset, terms)) };
    }

    /// <exception cref="JsonException">It is no formula.</exception>
    public Formula ToFormula() => this switch
    {
        { Offset: { } offset, Terms: { } terms } when !terms.Contains(null) => Formula.Linear(offset, terms, Min, Max),
        { Value: { } value, Step: null or > 0 } => new(value.ToExpression(), Min, Max) { Step = Step, Choice = Choice },
        _ => throw new JsonException("A formula needs an offset and terms, or a value."),
    };
}
