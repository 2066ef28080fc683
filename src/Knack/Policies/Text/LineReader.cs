using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Knack.Common;

namespace Knack.Policies;

/// <summary>Steps through the tokens of one line of rules, and words what is wrong with them.</summary>
internal sealed class LineReader
{
    /// <summary>A message quotes no more of the text than this.</summary>
    private const int LongestQuote = 60;

    /// <summary>The tokens of the phrases that the parsers ask for, all of which are constants.</summary>
    private static readonly ConcurrentDictionary<string, List<Token>> Phrases = [];

    private readonly string file;
    private readonly int number;
    private readonly List<Token> tokens;
    private int place;

    public LineReader(string line, string file, int number)
    {
        this.file = file;
        this.number = number;
        tokens = new Lexer(line, Fault).Tokens();
    }

    public Token Next => tokens[place];

    public bool IsAtEnd => Next.Kind == TokenKind.End;

    public static string Quote(string text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}…'" : $"'{text}'";

    /// <summary>Whether the tokens of a phrase come next, after so many others.</summary>
    public bool Sees(string phrase, int after = 0)
    {
        List<Token> wanted = TokensOf(phrase);
        for (int index = 0; index < wanted.Count - 1; index++)
        {
            Token found = tokens[Math.Min(place + after + index, tokens.Count - 1)];
            if (found.Kind != wanted[index].Kind || found.Text != wanted[index].Text)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Steps over a phrase, if it comes next.</summary>
    public bool Takes(string phrase)
    {
        if (!Sees(phrase))
        {
            return false;
        }

        place += TokensOf(phrase).Count - 1;
        return true;
    }

    /// <summary>Steps over a word that may begin a sentence, with or without its capital.</summary>
    public bool TakesOpening(string word) => Takes(word) || Takes(word.ToLowerInvariant());

    public void Expect(string phrase)
    {
        if (!Takes(phrase))
        {
            throw Expected($"'{phrase}'");
        }
    }

    /// <param name="what">What the name is to be, such as "a behaviour".</param>
    public Token Name(string what) =>
        Next.Kind is TokenKind.Word or TokenKind.Quoted or TokenKind.Number ? tokens[place++] : throw Expected(what);

    /// <summary>A finite number, which may have a minus before it.</summary>
    public double Number()
    {
        bool isNegative = Takes("-");
        Token digits = Next.Kind == TokenKind.Number ? tokens[place++] : throw Expected("a number");
        double size = double.Parse(digits.Text, CultureInfo.InvariantCulture);
        if (!double.IsFinite(size))
        {
            throw Fault(digits, "This number is too large.");
        }

        return isNegative ? -size : size;
    }

    /// <summary>A number, or <see cref="OpenNumber.Value"/> for a question mark.</summary>
    public double NumberOrOpen() => Takes(OpenNumber.Mark) || Takes($"-{OpenNumber.Mark}") ? OpenNumber.Value : Number();

    /// <summary>Whether a number or a question mark comes next, with or without a minus.</summary>
    public bool SeesNumber()
    {
        int signs = Sees("-") ? 1 : 0;
        return tokens[place + signs].Kind == TokenKind.Number || Sees(OpenNumber.Mark, signs);
    }

    public double Period()
    {
        Token start = Next;
        double period = Number();
        return period > 0 ? period : throw Fault(start, "A period must be above 0.");
    }

    /// <summary>Reads "1 to 2".</summary>
    public (double Min, double Max) Range(bool mayBeOpen)
    {
        Token start = Next;
        double min = mayBeOpen ? NumberOrOpen() : Number();
        Expect("to");
        double max = mayBeOpen ? NumberOrOpen() : Number();
        RequireUpwards(start, min, max);
        return (min, max);
    }

    public void RequireUpwards(Token start, double? min, double? max)
    {
        if (min > max)
        {
            throw Fault(start, "A range must run upwards. For an angle, write 170 to 190 in place of 170 to -170.");
        }
    }

    public int Count(int most)
    {
        Token start = Next;
        double count = Number();
        bool fits = double.IsInteger(count) && count >= 1 && count <= most;
        return fits ? (int)count : throw Fault(start, $"This must be a whole number from 1 to {most}.");
    }

    public InputException Expected(string what) =>
        Fault(Next, $"Expected {what}, but found {(IsAtEnd ? "the end of the line" : Quote(Next.Text))}.");

    /// <param name="name">A name that is not known.</param>
    /// <param name="what">What it was to be, such as "state of 'feel'".</param>
    /// <param name="known">The names that could stand there.</param>
    public InputException Unknown(Token name, string what, IEnumerable<string> known) =>
        Fault(name, $"{Quote(name.Text)} is no {what}. {Spelling.Suggest(name.Text, known)}");

    public InputException Fault(Token at, string cause) => Fault(at.Column, cause);

    private static List<Token> TokensOf(string phrase) =>
        Phrases.GetOrAdd(phrase, static text => new Lexer(text, (_, cause) => new UnreachableException(cause)).Tokens());

    private InputException Fault(int column, string cause) => new($"Column {column}: {cause}", file, number);
}
