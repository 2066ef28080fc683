using System.Globalization;

namespace Knack.Policies;

/// <summary>Puts a policy into words that a person can sign off, and reads such words back, as docs/rules.md describes.</summary>
internal static class PolicyText
{
    private static readonly PolicyPrinter Short = new(Notation.Short);

    /// <summary>The numbered rules, and then what holds for all of them. Numbers are rounded.</summary>
    public static List<string> Lines(RulePolicy policy, Behaviour basic) => Short.Lines(policy, basic);

    /// <summary>The same lines in a form that <see cref="Parse"/> reads as this policy, but for the rounding.</summary>
    public static List<string> Lines(RulePolicy policy, RuleNames names) =>
        new PolicyPrinter(Notation.Rounded(names)).Lines(policy, names.Basic);

    /// <summary>The same lines with nothing left out, so that <see cref="Parse"/> gives a policy with the same id.</summary>
    public static List<string> ExactLines(RulePolicy policy, RuleNames names) =>
        new PolicyPrinter(Notation.Exact(names)).Lines(policy, names.Basic);

    /// <param name="text">Rules and notes, one to a line.</param>
    /// <param name="names">What they may name.</param>
    /// <param name="file">Where the text comes from, for messages.</param>
    /// <exception cref="InputException">It is no policy. The message gives the line, the column and the cause.</exception>
    public static RulePolicy Parse(string text, RuleNames names, string file = "rules") => PolicyParser.Parse(text, names, file);

    public static string When(Rule rule, RulePolicy policy) => Short.When(rule, policy);

    public static IEnumerable<string> Steps(Rule rule, Behaviour basic) => Short.Steps(rule, basic);

    public static IEnumerable<string> Notes(RulePolicy policy) => Short.Notes(policy);

    public static string Of(Condition condition) => Short.Of(condition);

    public static string Of(MeasureRange range) => $"{range.Measure} is {Short.Bounds(range.Min, range.Max)}";

    public static string Of(Call call) => Short.Of(call, null);

    public static string Of(Formula formula) => new ExpressionPrinter(Notation.Short).Of(formula);

    /// <summary>At most four significant digits, and never an exponent for everyday sizes.</summary>
    public static string Number(double value)
    {
        if (OpenNumber.Is(value))
        {
            return OpenNumber.Mark;
        }

        if (Math.Abs(value) > Measure.Largest)
        {
            return value.ToString("0.###e0", CultureInfo.InvariantCulture);
        }

        double rounded = double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return (rounded + 0.0).ToString("0.############", CultureInfo.InvariantCulture);
    }

    /// <summary>A sum such as "3 - 0.9 × yaw". Parts with a coefficient of zero are left out.</summary>
    public static string Sum(IEnumerable<(double Coefficient, string? Name)> parts) =>
        new ExpressionPrinter(Notation.Short).Sum(parts);
}
