using System.Globalization;
using System.Text.RegularExpressions;
using Expression = System.Func<Knack.Learning.Tests.Export.Blackboard, object>;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// BehaviorTree.CPP's scripting language by its grammar, traps included: '&amp;&amp;' and '||' bind equally and evaluate both
/// sides, '!' takes only an atom, '?' does not chain, '==' has a tolerance, an entry keeps the type
/// of its first value, and one that was never set cannot be read. It is as strict as 4.6.2.
/// </summary>
internal sealed partial class ScriptParser(string code)
{
    private readonly Queue<string> tokens = new(Token().Matches(code).Select(match => match.Value).Append(""));

    public static Expression Parse(string code)
    {
        RequireUnmixed(code);
        var (parser, statements) = (new ScriptParser(code), new List<Expression>());
        do
        {
            statements.Add(parser.Assignment());
        }
        while (parser.Take(";") is not null);
        Assert.True(parser.tokens.Count == 1, code);
        return board => statements.Select(statement => statement(board)).ToList()[^1];
    }

    public static bool Truth(object value) =>
        Number(value) is var number and (0 or 1) ? number == 1 : throw new InvalidCastException();

    /// <summary>
    /// Arithmetic, comparisons and '!' may not meet without brackets, even across '&amp;&amp;' or ':'. The part between '?' and
    /// ':' counts as bracketed.
    /// </summary>
    private static void RequireUnmixed(string code)
    {
        var levels = new Stack<HashSet<string>>([[]]);
        foreach (var token in Token().Matches(code).Select(match => match.Value))
        {
            switch (token)
            {
                case "(" or "?":
                    levels.Push([]);
                    break;
                case ")" or ":":
                    levels.Pop();
                    break;
                case ";":
                    levels.Peek().Clear();
                    break;
                case "+" or "-" or "*" or "/":
                    levels.Peek().Add("arithmetic");
                    break;
                case "==" or "<" or ">" or "<=" or ">=":
                    levels.Peek().Add("comparison");
                    break;
                case "!":
                    levels.Peek().Add("negation");
                    break;
            }

            if (levels.Peek().Count > 1)
            {
                throw new FormatException($"'{token}' needs brackets in: {code}");
            }
        }
    }

    private static double Number(object value) => value switch
    {
        double real when !double.IsNaN(real) => real,
        long whole => whole,
        bool truth => truth ? 1 : 0,
        _ => throw new InvalidOperationException($"'{value}' is no number."),
    };

    private static double Apply(string sign, object left, object right) => (sign, Number(left), Number(right)) switch
    {
        ("+", var a, var b) => a + b,
        ("-", var a, var b) => a - b,
        ("*", var a, var b) => a * b,
        ("/", var a, var b) => a / b,
        ("==", var a, var b) => Number(Math.Abs(a - b) <= 1.2e-7),
        ("<", var a, var b) => Number(a < b),
        (">", var a, var b) => Number(a > b),
        ("<=", var a, var b) => Number(a <= b),
        (">=", var a, var b) => Number(a >= b),
        ("&&", _, _) => Number(Truth(left) & Truth(right)),
        _ => Number(Truth(left) | Truth(right)),
    };

    [GeneratedRegex(@"\d+(\.\d+)?|[A-Za-z]\w*|[:+\-<>=]=|&&|\|\||\S")]
    private static partial Regex Token();

    private string Take(params string[] signs) => signs.Contains(tokens.Peek()) ? tokens.Dequeue() : null;

    private Expression Assignment()
    {
        if (tokens.ElementAtOrDefault(1) is not (":=" or "=" or "+=" or "-="))
        {
            return Conditional();
        }

        var (name, sign, right) = (tokens.Dequeue(), tokens.Dequeue(), Conditional());
        return board =>
        {
            var (old, value) = (board[name], right(board));
            Assert.True(sign == ":=" || old is not null, name);
            var number = sign is "+=" or "-=" ? Apply(sign[..1], old, value) : Number(value);
            Assert.True(old is null or double || double.IsInteger(number), $"{name} cannot hold {number}");
            return board[name] = old is null ? value : old is double ? number : (object)(long)number;
        };
    }

    private Expression Conditional()
    {
        var condition = Chain(Comparison, "&&", "||");
        if (Take("?") is null)
        {
            return condition;
        }

        var yes = Conditional();
        Assert.NotNull(Take(":"));
        var no = Chain(Comparison, "&&", "||");
        return board => Number(condition(board)) != 0 ? yes(board) : no(board);
    }

    private Expression Comparison()
    {
        var left = Operand();
        var sign = Take("==", "<", ">", "<=", ">=");
        var right = sign is null ? null : Operand();
        return sign is null ? left : board => Apply(sign, left(board), right(board));
    }

    private Expression Operand() => Take("!") is not null && Atom() is var negated
        ? board => Number(Number(negated(board)) == 0)
        : Chain(
            () => Chain(() => Take("-") is not null && Atom() is var atom ? board => -Number(atom(board)) : Atom(), "*", "/"),
            "+", "-");

    private Expression Chain(Func<Expression> operand, params string[] signs)
    {
        var all = operand();
        while (Take(signs) is { } sign)
        {
            var (left, right) = (all, operand());
            all = board => Apply(sign, left(board), right(board));
        }

        return all;
    }

    private Expression Atom()
    {
        var token = tokens.Dequeue();
        if (token == "(")
        {
            var inner = Conditional();
            Assert.NotNull(Take(")"));
            return inner;
        }

        Assert.True(char.IsAsciiLetterOrDigit(token[0]), code);
        var literal = token is "true" or "false" ? token == "true"
            : char.IsLetter(token[0]) ? null
            : token.Contains('.') ? double.Parse(token, CultureInfo.InvariantCulture)
            : (object)long.Parse(token, CultureInfo.InvariantCulture);
        return board => literal ?? board[token] ?? throw new InvalidOperationException($"Variable not found: {token}");
    }
}

/// <summary>A tree's entries. A subtree sees those of its parent that are mapped, or all with <c>_autoremap</c>.</summary>
internal sealed class Blackboard(Blackboard parent, Func<string, string> outerName)
{
    private readonly Dictionary<string, object> entries = [];

    public object this[string key]
    {
        get => outerName(key) is { } outer ? parent[outer] : entries.GetValueOrDefault(key);
        set => _ = outerName(key) is { } outer ? parent[outer] = value : entries[key] = value;
    }
}
