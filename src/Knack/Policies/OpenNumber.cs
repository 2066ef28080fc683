namespace Knack.Policies;

/// <summary>
/// A number that written rules leave for play to find. It is NaN, so a rule that has one never applies, and a policy that has one
/// cannot be turned into JSON, and so cannot be stored, pinned or exported.
/// </summary>
internal static class OpenNumber
{
    public const string Mark = "?";

    public const double Value = double.NaN;

    public static bool Is(double? number) => number is double.NaN;
}
