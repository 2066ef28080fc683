using System.Globalization;

namespace Knack.Policies;

/// <summary>How names and numbers are written: short, for reading, or exactly, so that the parser gets back the same.</summary>
internal sealed class Notation
{
    public const string Previous = "previous";
    public const string Unwrapped = "unwrapped";
    public const string Wrap = "wrap";

    private Notation(RuleNames? names) => Names = names;

    public static Notation Short { get; } = new(null);

    /// <summary>What the parser will know. With that, the text says all that it needs to be read back.</summary>
    public RuleNames? Names { get; }

    /// <summary>Whether it has every digit, and every part that changes nothing.</summary>
    public bool IsExact { get; private init; }

    /// <summary>Whether a formula's own limits are written. They are wherever a person may have set them.</summary>
    public bool HasLimits => IsExact || Names?.Skill?.Rules is not null;

    public static Notation Exact(RuleNames names) => new(names) { IsExact = true };

    /// <summary>Short, but with the quotes, prefixes and wraps without which the parser would refuse or misread it.</summary>
    public static Notation Rounded(RuleNames names) => new(names);

    /// <summary>The name by which an operator or function is called, as in "min(x, y)".</summary>
    public static string WordFor<T>(T member)
        where T : struct, Enum => member.ToString().ToLowerInvariant();

    /// <summary>Whether two numbers are the same, down to the sign of a zero.</summary>
    public static bool AreSame(double one, double other) =>
        BitConverter.DoubleToInt64Bits(one) == BitConverter.DoubleToInt64Bits(other);

    public string Number(double value) =>
        IsExact && !OpenNumber.Is(value)
            ? value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e')
            : PolicyText.Number(value);

    public string Name(string name)
    {
        bool isPlain = Lexer.IsWord(name) && name is not (Previous or Unwrapped);
        return isPlain || Names is null ? name : Quoted(name);
    }

    /// <summary>A choice that is a whole number needs no quotes.</summary>
    public string Choice(string choice) => choice.Length > 0 && choice.All(char.IsAsciiDigit) ? choice : Name(choice);

    /// <summary>A name as the notes have it, in single quotes.</summary>
    public string Cited(string name) => Lexer.IsWord(name) || Names is null ? $"'{name}'" : Quoted(name);

    /// <summary>A measure's name, after that of its sensing action if another one has a measure of the same name.</summary>
    public string Measure(Measured measured)
    {
        bool clashes = Names?.Giving(measured.Measure).Count > 1;
        string name = clashes ? $"{Name(measured.Sensing)}.{Name(measured.Measure)}" : Name(measured.Measure);
        return measured.IsPrevious ? $"{Previous} {name}" : name;
    }

    private static string Quoted(string name) => $"\"{string.Concat(name.Select(Escaped))}\"";

    private static string Escaped(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ when char.IsControl(letter) => $"\\u{(int)letter:x4}",
        _ => $"{letter}",
    };
}
