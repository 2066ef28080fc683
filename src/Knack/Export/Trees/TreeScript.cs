using System.Globalization;
using System.Text.RegularExpressions;
using Knack.Common;
using Knack.Policies;

namespace Knack.Export;

/// <summary>
/// The blackboard entries and arithmetic of a tree's scripts. The language has no functions, and an entry keeps the type of its
/// first value, so every entry starts as the real number 0.0. The sums are those of <see cref="Period"/>, in the same order.
/// </summary>
/// <param name="ports">The entries that belong to the tree's ports.</param>
internal sealed partial class TreeScript(IEnumerable<string> ports)
{
    /// <summary>1.5 × 2^52. Adding it to a double and taking it away again rounds to a whole number.</summary>
    private const string Rounder = "6755399441055744.0";

    /// <summary>2^52. From here on every double is whole. Adding it to a smaller one and taking it away again rounds.</summary>
    private const string Whole = "4503599627370496.0";

    private const int LongestName = 60;

    private readonly Dictionary<string, string> entries = [];
    private readonly HashSet<string> taken = [.. ports];

    /// <summary>Creates every entry that has been asked for.</summary>
    public IEnumerable<string> Creation => entries.Values.Select(entry => $"{entry} := 0.0");

    /// <summary>
    /// The entry for a role and its owners. The role comes first, since a name may begin like a number or keyword.
    /// </summary>
    public string this[string role, params string[] owners]
    {
        get
        {
            string key = string.Join('\0', [role, .. owners]);
            if (!entries.TryGetValue(key, out string? entry))
            {
                string plain = NotInName().Replace(key[..Math.Min(key.Length, LongestName)], "_");
                entries[key] = entry =
                    Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? plain : $"{plain}_{n}").First(taken.Add);
            }

            return entry;
        }
    }

    /// <summary>A real literal with every digit and no exponent, which not all versions of the library read.</summary>
    public static string Number(double value)
    {
        string[] parts = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E');
        string digits = parts[0].Replace(".", "", StringComparison.Ordinal);
        int point = parts[0].Split('.')[0].Length
            + (parts is [_, string power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0);
        string text = point <= 0 ? $"0.{new string('0', -point)}{digits}" : digits.PadRight(point + 1, '0').Insert(point, ".");
        return value < 0 ? $"(-{text})" : text;
    }

    /// <summary>In halves, since the parser limits how deeply operators nest.</summary>
    public static string AnyOf(IReadOnlyList<string> conditions) => conditions switch
    {
        [] => "false",
        [string only] => only,
        _ => $"({AnyOf([.. conditions.Take(conditions.Count / 2)])} || {AnyOf([.. conditions.Skip(conditions.Count / 2)])})",
    };

    /// <summary>In brackets, since before 4.7.0 the library refuses arithmetic as a bare operand of a comparison.</summary>
    public static string Sum(IEnumerable<string> terms) => $"({string.Join(" + ", terms.DefaultIfEmpty("0"))})";

    public static string AllOf(IEnumerable<string> conditions) => string.Join(" && ", conditions.DefaultIfEmpty("true"));

    public static string InBounds(string value, double? min, double? max)
    {
        string?[] bounds =
        [
            min is { } low ? $"({value} >= {Number(low)})" : null,
            max is { } high ? $"({value} <= {Number(high)})" : null,
        ];
        return $"({AllOf(bounds.OfType<string>())})";
    }

    /// <summary>A statement that keeps an entry between two numbers.</summary>
    public static string Clamp(string entry, double min, double max) =>
        $"{entry} := ({entry} < {Number(min)}) ? {Number(min)} : (({entry} > {Number(max)}) ? {Number(max)} : {entry})";

    /// <summary>The whole number nearest to an entry that <see cref="MayHaveFraction"/>. Halfway, it is the even one.</summary>
    public static string Rounded(string entry) =>
        $"({entry} < 0.0) ? (({entry} - {Whole}) + {Whole}) : (({entry} + {Whole}) - {Whole})";

    public static string MayHaveFraction(string entry) => $"(({entry} < {Whole}) && ({entry} > (-{Whole})))";

    /// <summary>Statements that keep an entry to a formula's limits and steps, as <see cref="Meaning.Limit"/> does.</summary>
    public IEnumerable<string> Limit(string entry, Formula formula)
    {
        string clamp = Clamp(entry, formula.Min, formula.Max);
        string max = Number(formula.Max);
        return formula.Step is { } step
            ? [clamp, .. Round(entry, formula.Min, step), $"{entry} := ({entry} > {max}) ? {max} : {entry}"]
            : [clamp];
    }

    /// <summary>Statements that put an entry on a grid, with the arithmetic of <see cref="Grid.Nearest"/>.</summary>
    public IEnumerable<string> Round(string entry, double origin, double step)
    {
        string steps = this["whole"];
        yield return Floor($"({entry} - {Number(origin)}) / {Number(step)} + 0.5");
        yield return $"{entry} := {Number(origin)} + {steps} * {Number(step)}";
        if (Grid.DecimalsFor(step) is not { } decimals)
        {
            yield break;
        }

        string scale = Number(Math.Pow(10, decimals));
        string scaled = this["scaled"];
        yield return $"{scaled} := {entry} * {scale}";
        yield return $"{scaled} := {MayHaveFraction(scaled)} ? ({Rounded(scaled)}) : {scaled}";
        yield return $"{entry} := ({steps} == 0) ? {entry} : ({scaled} / {scale} + 0.0)";
    }

    /// <summary>
    /// Whether a value lies in a range. The statements that must come first are added to <paramref name="before"/>.
    /// </summary>
    public string Within(string value, MeasureRange range, double? period, List<string> before)
    {
        if (period is { } turn && range is { Min: { } min, Max: { } max })
        {
            string above = this["above", $"{before.Count}"];
            before.Add($"{above} := {value} - {Number(min)}; {Floor($"{above} / {Number(turn)}")}; "
                + $"{above} := {above} - {Number(turn)} * {this["whole"]}");
            return $"({above} <= {Number(max - min)})";
        }

        return InBounds(value, range.Min, range.Max);
    }

    /// <summary>
    /// Statements that give an entry the value of a linear formula, before it is clamped. They do not look out for overflow.
    /// </summary>
    public IEnumerable<string> AssignLinear(string entry, double offset, IEnumerable<Term> terms, Func<Term, string> measured)
    {
        string gap = this["gap"];
        yield return $"{entry} := 0.0";
        foreach (Term term in terms)
        {
            yield return $"{gap} := {measured(term)} - {Number(term.Origin)}";
            if (term.Period is { } turn)
            {
                yield return $"{Floor($"{gap} / {Number(turn)} + 0.5")}; {gap} := {gap} - {Number(turn)} * {this["whole"]}";
            }

            yield return $"{entry} := {entry} + {Number(term.Gain)} * {gap}";
        }

        yield return $"{entry} := {Number(offset)} + {entry}";
    }

    /// <summary>Statements that leave the floor of a number in the entry <c>whole</c>.</summary>
    private string Floor(string number)
    {
        (string turns, string whole) = (this["turns"], this["whole"]);
        return $"{turns} := {number}; {whole} := ({turns} + {Rounder}) - {Rounder}; "
            + $"{whole} := ({whole} > {turns}) ? ({whole} - 1) : {whole}";
    }

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotInName();
}
