namespace Knack.Learning;

/// <summary>
/// The part of a parameter's range that play may use. It opens out from the neutral value with this robot's uses.
/// </summary>
internal static class ModestRange
{
    /// <summary>The share of the range that is open at first. It doubles with every two uses.</summary>
    private const double FirstShare = 0.25;

    public static (double Min, double Max) Of(Parameter parameter, int uses)
    {
        double share = Math.Min(1, FirstShare * Math.Pow(2, uses / 2.0));
        return (double.Lerp(parameter.Neutral, parameter.Min, share), double.Lerp(parameter.Neutral, parameter.Max, share));
    }
}
