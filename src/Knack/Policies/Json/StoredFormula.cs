using System.Text.Json;

namespace Knack.Policies;

/// <summary>
/// A formula as JSON. A linear one has an offset and terms. Any other has a value in their place, so release 1.1.0, which
/// requires them, refuses it.
/// </summary>
internal sealed record StoredFormula
{
    public double? Offset { get; init; }

    public IReadOnlyList<Term>? Terms { get; init; }

    public StoredExpression? Value { get; init; }

    public required double Min { get; init; }

    public required double Max { get; init; }

    public static StoredFormula Of(Formula formula) => formula.TryLinear(out double offset, out IReadOnlyList<Term>? terms)
        ? new() { Offset = offset, Terms = terms, Min = formula.Min, Max = formula.Max }
        : new() { Value = StoredExpression.Of(formula.Value), Min = formula.Min, Max = formula.Max };

    /// <exception cref="JsonException">It is no formula.</exception>
    public Formula ToFormula() => this switch
    {
        { Offset: { } offset, Terms: { } terms } when !terms.Contains(null) => Formula.Linear(offset, terms, Min, Max),
        { Value: { } value } => new(value.ToExpression(), Min, Max),
        _ => throw new JsonException("A formula needs an offset and terms, or a value."),
    };
}
