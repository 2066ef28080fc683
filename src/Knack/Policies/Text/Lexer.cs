using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Knack.Policies;

internal enum TokenKind
{
    Word,
    Number,

    /// <summary>A name in quotes. It is never taken for a word of the language.</summary>
    Quoted,
    Sign,
    End,
}

/// <param name="Kind">What it is.</param>
/// <param name="Text">Its text, without quotes and escapes.</param>
/// <param name="Column">Where it begins, counted from 1.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Column);

/// <summary>Cuts one line of rules into tokens. A '#' begins a comment.</summary>
/// <param name="line">The line.</param>
/// <param name="fault">Makes the exception for a column and a cause.</param>
internal sealed partial class Lexer(string line, Func<int, string, Exception> fault)
{
    private const string Signs = "()+-×/=,:;.?<>≤≥";
    private const string Possessive = "s last";

    private int place;

    /// <summary>Whether a name can stand without quotes. Hyphens may join its parts, so a minus needs spaces round it.</summary>
    public static bool IsWord(string name) =>
        name.Length > 0 && WordPattern().Match(name).Length == name.Length && !NumberPattern().IsMatch(name);

    /// <summary>All its tokens. The last is the end.</summary>
    public List<Token> Tokens()
    {
        List<Token> tokens = [];
        while (place < line.Length && line[place] != '#')
        {
            if (char.IsWhiteSpace(line[place]))
            {
                place++;
            }
            else
            {
                tokens.Add(Next());
            }
        }

        tokens.Add(new(TokenKind.End, "", place + 1));
        return tokens;
    }

    [GeneratedRegex(@"\G(?>([0-9]+(\.[0-9]+)?|(?<![\w""')])\.[0-9]+)([eE][+-]?[0-9]+)?)(?!\w)")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"\G(?>\w+(-\w+)*)")]
    private static partial Regex WordPattern();

    private Token Next()
    {
        if (NumberPattern().Match(line, place) is { Success: true } number)
        {
            return Take(TokenKind.Number, number.Value);
        }

        if (WordPattern().Match(line, place) is { Success: true } word)
        {
            return Take(TokenKind.Word, word.Value);
        }

        return line[place] switch
        {
            '\'' or '’' when line.AsSpan(place + 1).StartsWith(Possessive) => Take(TokenKind.Sign, "'s"),
            '\'' or '"' => Quoted(line[place]),
            '‘' => Quoted('’'),
            '“' => Quoted('”'),
            '*' => Take(TokenKind.Sign, "×"),
            '−' or '–' => Take(TokenKind.Sign, "-"),
            char sign when Signs.Contains(sign) => Take(TokenKind.Sign, $"{sign}"),
            char other => throw fault(place + 1, $"{Shown(other)} means nothing here. Put a name that has it in double quotes."),
        };
    }

    private static string Shown(char letter) => char.IsControl(letter) || char.IsSurrogate(letter)
        ? $"The character U+{(int)letter:X4}"
        : $"'{letter}'";

    private Token Take(TokenKind kind, string text)
    {
        Token token = new(kind, text, place + 1);
        place += text.Length;
        return token;
    }

    private Token Quoted(char quote)
    {
        int column = place + 1;
        place++;
        StringBuilder name = new();
        while (place < line.Length && line[place] != quote)
        {
            name.Append(line[place] == '\\' ? Escaped() : line[place++]);
        }

        if (place == line.Length)
        {
            throw fault(column, $"This name has no closing {quote}.");
        }

        place++;
        return new(TokenKind.Quoted, name.ToString(), column);
    }

    private char Escaped()
    {
        ReadOnlySpan<char> rest = line.AsSpan(place + 1);
        if (rest is ['"' or '\'' or '\\', ..])
        {
            place += 2;
            return rest[0];
        }

        if (rest is ['u', _, _, _, _, ..]
            && ushort.TryParse(rest[1..5], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort code))
        {
            place += 6;
            return (char)code;
        }

        throw fault(place + 1, "A backslash must be followed by a quote, a backslash, or 'u' and four hexadecimal digits.");
    }
}
