using Knack.Common;

namespace Knack.Learning;

/// <summary>
/// The part of a parameter's range that play may use. It opens out from the neutral value with this robot's uses, and by
/// whole steps. Choices have no order, so all are open.
/// </summary>
internal static class ModestRange
{
    /// <summary>The share of the range that is open at first. It doubles with every two uses.</summary>
    private const double FirstShare = 0.25;

    public static (double Min, double Max) Of(Parameter parameter, int uses)
    {
        double share = Math.Min(1, FirstShare * Math.Pow(2, uses / 2.0));
        double Towards(double end) => parameter.IsLogarithmic
            ? parameter.Neutral * Math.Pow(end / parameter.Neutral, share)
            : double.Lerp(parameter.Neutral, end, share);
        double min = Towards(parameter.Min);
        double max = Towards(parameter.Highest);
        return parameter switch
        {
            { Choices: not null } => (parameter.Min, parameter.Max),
            { Step: { } step } => (Grid.AtOrBelow(min, parameter.Min, step), Grid.AtOrAbove(max, parameter.Min, step)),
            _ => (min, max),
        };
    }
}
