using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Knack.Policies;

/// <summary>A parameter's value, kept from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
[JsonConverter(typeof(FormulaConverter))]
internal sealed record Formula(Expression Value, double Min, double Max)
{
    public static Formula Constant(double value) => new(new Constant(value), value, value);

    /// <summary>The offset plus the sum of the terms.</summary>
    public static Formula Linear(double offset, IEnumerable<Term> terms, double min, double max) =>
        new(LinearForm.Build(offset, terms), min, max);

    /// <inheritdoc cref="LinearForm.TryRead"/>
    public bool TryLinear(out double offset, [NotNullWhen(true)] out IReadOnlyList<Term>? terms) =>
        LinearForm.TryRead(Value, out offset, out terms);
}

/// <summary>gain × (measure − origin). With a period, the difference is taken the short way round.</summary>
internal sealed record Term(string Sensing, string Measure, double Gain, double Origin, double? Period = null);
