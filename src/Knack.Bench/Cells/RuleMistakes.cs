using System.Globalization;
using System.Text.RegularExpressions;

namespace Knack.Bench.Cells;

/// <summary>
/// Spoils the text of rules as a person might. It works on the text, and knows nothing of how Knack revises rules.
/// </summary>
internal static partial class RuleMistakes
{
    /// <summary>A wrong constant is too large or too small by a factor in this range.</summary>
    private const double LeastFactor = 1.5, MostFactor = 3;

    /// <summary>
    /// The rules with one sign or constant wrong. If they have no number, one step is another of their behaviours.
    /// </summary>
    public static string WithOne(string rules, Random random)
    {
        if (!Numeral().IsMatch(rules))
        {
            return Replace(rules, Step(), random, _ => Any(Step(), rules, random).Value);
        }

        if (random.Next(2) == 0)
        {
            double factor = Math.Pow(random.Uniform(LeastFactor, MostFactor), random.Sign());
            return Replace(rules, Numeral(), random, number => Scaled(number, factor));
        }

        return Replace(rules, Signed(), random, found => found switch
        {
            " + " => " - ",
            " - " => " + ",
            "-" => "",
            _ => $"-{found}",
        });
    }

    /// <summary>The rules with a question mark for each number.</summary>
    public static string WithoutNumbers(string rules) => Numeral().Replace(rules, "?");

    private static string Scaled(string number, double factor) =>
        RuleText.Number(factor * double.Parse(number, CultureInfo.InvariantCulture));

    private static Match Any(Regex pattern, string rules, Random random)
    {
        MatchCollection all = pattern.Matches(rules);
        return all[random.Next(all.Count)];
    }

    private static string Replace(string rules, Regex pattern, Random random, Func<string, string> change)
    {
        Match found = Any(pattern, rules, random);
        return rules[..found.Index] + change(found.Value) + rules[(found.Index + found.Length)..];
    }

    [GeneratedRegex(@"(?<![\w.])\d+(\.\d+)?")]
    private static partial Regex Numeral();

    /// <summary>A plus or a minus, or a number that has none before it.</summary>
    [GeneratedRegex(@" [+-] |-|(?<![\w.]|-|[+-] )\d+(\.\d+)?")]
    private static partial Regex Signed();

    [GeneratedRegex(@"\bb\d\d\b")]
    private static partial Regex Step();
}
