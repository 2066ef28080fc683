using System.Globalization;
using Knack.Common;
using Knack.Robots.Yaml;

namespace Knack.Robots;

/// <summary>Reads a formula such as <c>yaw - 0.9 * degrees</c>. Names may have hyphens, so +, - and / need blanks.</summary>
internal static class FormulaReader
{
    /// <summary>With no more operands than this, even their product is finite.</summary>
    private const int MaxOperands = 20;

    public static Quantity Read(YamlValue formula, IReadOnlyCollection<string> known)
    {
        string[] words = Words(formula.Text());
        if (words.Length > 2 * MaxOperands)
        {
            throw formula.Error($"A formula has at most {MaxOperands} numbers and names.");
        }

        if (words.Length % 2 == 0 || words.Index().Any(word => word.Item is "+" or "-" or "*" or "/" != (word.Index % 2 == 1)))
        {
            throw formula.Error($"'{formula.Text()}' is no formula. Use +, -, * and /, as in 'yaw - 2 * x'.");
        }

        (Quantity sum, Quantity term) = (new([]), Operand(words[0]));
        for (int i = 1; i < words.Length; i += 2)
        {
            Quantity next = Operand(words[i + 1]);
            (sum, term) = words[i] switch
            {
                "*" => (sum, term * next),
                "/" when next.Terms[0].Gain == 0 => throw formula.Error($"'{formula.Text()}' divides by zero."),
                "/" => (sum, term * next.Reciprocal()),
                "-" => (sum + term, -1 * next),
                _ => (sum + term, next),
            };
        }

        return sum + term;

        Quantity Operand(string word) => IsNumber(word)
            ? new YamlValue(formula.File, formula.Line) { Scalar = word }.Number(-Interval.Largest, Interval.Largest)
            : known.Contains(word) ? Quantity.Of(word)
            : word[0] == '-' && known.Contains(word[1..]) ? -1 * Quantity.Of(word[1..])
            : throw formula.Error($"Unknown measure or parameter '{word}'. " + (word.Skip(1).Any("+-/(),^".Contains)
                ? "A formula has only +, -, * and /, with blanks around all but *, and a point in its numbers."
                : Spelling.Suggest(word, known)));
    }

    /// <summary>A measure's or parameter's name, which formulas must be able to tell from numbers and signs.</summary>
    public static string Name(YamlValue name) =>
        Words(name.Text()) is [string word] && word == name.Text() && word[0] is not ('+' or '-' or '*') && !IsNumber(word)
            ? word
            : throw name.Error($"No formula could use the name '{name.Text()}'. Begin with a letter, and use no blank or *.");

    public static bool IsNumber(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string[] Words(string text) =>
        text.Replace("*", " * ", StringComparison.Ordinal).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
