using Knack.Policies;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// A parameter as the model sees it: a position on an even scale. That is the value itself, its logarithm, or the place of a
/// choice. All of the model's arrays of parameters hold positions.
/// </summary>
internal sealed class Dial(Parameter declared)
{
    public Parameter Declared => declared;

    public string Name => declared.Name;

    /// <summary>What its positions are called in findings.</summary>
    public string NameOfPosition => declared.IsLogarithmic ? $"log({Name})" : Name;

    public double Min => PositionOf(declared.Min);

    public double Max => PositionOf(declared.Highest);

    public double Neutral => PositionOf(declared.Neutral);

    public double? Taught => declared.Taught is { } taught ? PositionOf(taught) : null;

    /// <summary>Whether it takes values of both signs, as a move in either direction does.</summary>
    public bool IsSigned => declared is { Min: < 0, Max: > 0 };

    public bool HasChoices => declared.Choices is not null;

    /// <summary>Its range, in which the first and the last step are as wide as the others.</summary>
    public Scale Scale => new(Min - HalfStep, Max + HalfStep, null);

    private double HalfStep => declared is { Spacing: { } step, IsLogarithmic: false } ? step / 2 : 0;

    /// <summary>The position of what is sent for a value.</summary>
    public double PositionOf(double value)
    {
        double sent = declared.Spacing is null ? value : declared.Nearest(value);
        return declared.IsLogarithmic ? Math.Log(Math.Max(sent, declared.Min)) : sent;
    }

    public double ValueAt(double position)
    {
        double value = declared.IsLogarithmic ? Rounding.Clean(Math.Exp(position)) : position;
        return declared.HasKind ? declared.Nearest(value) : value;
    }

    /// <summary>The nearest position that can be sent.</summary>
    public double Snap(double position) => declared.Spacing is null ? position : PositionOf(ValueAt(position));

    /// <summary>The position at a share of a range. Even shares give each step the same chance.</summary>
    public double Between(double min, double max, double share) =>
        HalfStep == 0 ? Snap(double.Lerp(min, max, share)) : Snap(double.Lerp(min - HalfStep, max + HalfStep, share));

    /// <summary>The formula that sends what an expression gives as a position, within a range of positions.</summary>
    public Formula FormulaOf(Expression position, double min, double max)
    {
        Expression value = declared.IsLogarithmic ? new Applied(Function.Exp, position) : position;
        return Formula.Within(value, ValueAt(min), ValueAt(max), declared);
    }

    /// <summary>
    /// A formula as it is stored and shown. A search leaves constants between steps, under an exponential, and without the names
    /// of their choices.
    /// </summary>
    public Formula Tidy(Formula formula) => formula.Value switch
    {
        _ when !declared.HasKind => formula,
        Constant constant => Setting(constant.Value, formula),
        Applied(Function.Exp, Constant position) => Setting(Rounding.Round(Math.Exp(position.Value)), formula),
        _ => formula,
    };

    /// <summary>A value of it in words.</summary>
    public string TextAt(double position) => declared.ChoiceAt(position) ?? PolicyText.Number(ValueAt(position));

    private Formula Setting(double value, Formula formula)
    {
        double sent = Meaning.Limit(value, formula);
        return HasChoices || formula.Min == formula.Max ? Formula.Constant(sent, declared) : formula with { Value = sent };
    }
}
