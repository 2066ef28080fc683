using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using Knack.Common;

namespace Knack.Policies;

/// <summary>A parameter's value, kept from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
[JsonConverter(typeof(FormulaConverter))]
internal sealed record Formula(Expression Value, double Min, double Max)
{
    /// <summary>If it is set, the value is rounded to the nearest of Min, Min + Step and so on. Max is one of those.</summary>
    public double? Step { get; init; }

    /// <summary>For a parameter with choices, the one that it sends. Its value is then the place of that choice.</summary>
    public string? Choice { get; init; }

    /// <summary>The value of a parameter that is nearest to a number.</summary>
    public static Formula Constant(double value, Parameter parameter) =>
        Constant(parameter.Nearest(value)) with { Choice = parameter.ChoiceAt(value) };

    /// <summary>A formula for a parameter without choices. Limits between two of its steps are drawn in to those.</summary>
    public static Formula Within(Expression value, double min, double max, Parameter parameter)
    {
        if (parameter.Step is not { } step)
        {
            return new(value, min, max);
        }

        double lowest = Grid.AtOrAbove(min, parameter.Min, step);
        double highest = Grid.AtOrBelow(max, parameter.Min, step);
        return lowest < highest ? new(value, lowest, highest) { Step = step } : Constant((min + max) / 2, parameter);
    }

    public static Formula Constant(double value) => new(new Constant(value), value, value);

    /// <summary>The offset plus the sum of the terms.</summary>
    public static Formula Linear(double offset, IEnumerable<Term> terms, double min, double max) =>
        new(LinearForm.Build(offset, terms), min, max);

    /// <summary>Whether all that it can give are values of a parameter, which mean what they did when it was made.</summary>
    public bool Suits(Parameter parameter) => Min >= parameter.Min
        && Max <= parameter.Max
        && Choice == parameter.ChoiceAt(Min)
        && (Step == parameter.Step || Min == Max)
        && parameter.Nearest(Min) == Min;

    /// <inheritdoc cref="LinearForm.TryRead"/>
    public bool TryLinear(out double offset, [NotNullWhen(true)] out IReadOnlyList<Term>? terms) =>
        LinearForm.TryRead(Value, out offset, out terms);
}

/// <summary>gain × (measure − origin). With a period, the difference is taken the short way round.</summary>
internal sealed record Term(string Sensing, string Measure, double Gain, double Origin, double? Period = null);
