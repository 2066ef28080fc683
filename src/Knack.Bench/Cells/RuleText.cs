using Knack.Policies;

namespace Knack.Bench.Cells;

/// <summary>Puts a robot's constants into the text of rules, to four digits.</summary>
internal static class RuleText
{
    public static string Number(double value) => PolicyText.Number(value);

    /// <summary>Such as "+ 3" or "- 3".</summary>
    public static string Plus(double value) => $"{(value < 0 ? '-' : '+')} {Number(Math.Abs(value))}";

    public static string Minus(double value) => Plus(-value);
}
