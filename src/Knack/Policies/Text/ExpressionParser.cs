namespace Knack.Policies;

/// <summary>
/// Reads expressions. A periodic measure is taken the short way round: on its own, or together with a number that is added or
/// subtracted, or with a measure of the same period that is subtracted. Inside wrap( ) and after "unwrapped" it is as read.
/// </summary>
internal sealed class ExpressionParser(LineReader line, RuleNames names)
{
    /// <summary>The most levels of an expression, and of brackets. Stored JSON can be read to a depth of 64.</summary>
    public const int MostDepth = 40;

    /// <summary>The most operands in one sum or product.</summary>
    public const int MostOperands = 200;

    private static readonly Dictionary<string, Function> Functions =
        Enum.GetValues<Function>().Where(each => each != Function.Negate).ToDictionary(Notation.WordFor);

    private static readonly Dictionary<string, Operator> Extremes =
        new[] { Operator.Min, Operator.Max }.ToDictionary(Notation.WordFor);

    private readonly NameReader known = new(line, names);
    private int openBrackets;
    private int openWraps;

    /// <summary>A parameter's value. A number followed by a plain sum of terms is a linear formula.</summary>
    public Expression Value()
    {
        Token start = line.Next;
        List<Summand> summands = Summands();
        if (summands[0].Piece.Value is Constant first && TermsOf(summands[1..]) is { } rest)
        {
            return LinearForm.Build(first.Value, rest);
        }

        Piece sum = Total(summands);
        return LinearForm.TryRead(sum.Value, out double offset, out IReadOnlyList<Term>? terms)
            ? LinearForm.Build(offset, terms)
            : Shallow(sum, start);
    }

    /// <summary>What a condition tests. A periodic measure on its own is not wrapped, but gives the range its period.</summary>
    public (Expression Value, double? Period) Subject()
    {
        Token start = line.Next;
        Piece subject = Sum();
        return subject.BareAngle is Wrapped(var measured, var period) ? (measured, period) : (Shallow(subject, start), null);
    }

    /// <summary>What "left - right" would have been read as, for two subjects that are compared.</summary>
    public Expression Difference(
        (Expression Value, double? Period) left, (Expression Value, double? Period) right, Token start) =>
        Shallow(Add(PieceOf(left), Operator.Subtract, PieceOf(right)), start);

    private static Piece PieceOf((Expression Value, double? Period) subject)
    {
        if (subject.Period is not { } period)
        {
            return new(subject.Value, DepthOf(subject.Value));
        }

        Wrapped angle = new(subject.Value, period);
        return new(angle, 2) { BareAngle = angle };
    }

    private static int DepthOf(Expression value) => 1 + value.Parts().Select(DepthOf).DefaultIfEmpty(0).Max();

    private static List<Term>? TermsOf(List<Summand> summands)
    {
        List<Term> terms = [];
        foreach (Summand summand in summands)
        {
            if (LinearForm.TermOf(summand.Piece.Value) is not { } term)
            {
                return null;
            }

            terms.Add(summand.Sign == Operator.Add ? term : LinearForm.Negated(term));
        }

        return terms;
    }

    private static Piece Total(List<Summand> summands) =>
        summands.Skip(1).Aggregate(summands[0].Piece, (sum, next) => Add(sum, next.Sign, next.Piece));

    private static Piece Add(Piece left, Operator sign, Piece right)
    {
        if (left.BareAngle is not { } angle)
        {
            return Join(sign, left, right);
        }

        Expression? reference = right switch
        {
            { Value: Constant constant } => constant,
            { BareAngle: { } other } when sign == Operator.Subtract && other.Period == angle.Period => other.Operand,
            _ => null,
        };
        return reference is null
            ? Join(sign, left, right)
            : new(new Wrapped(new Operation(sign, angle.Operand, reference), angle.Period), left.Depth + 1);
    }

    private static Piece Join(Operator kind, Piece left, Piece right) =>
        new(new Operation(kind, left.Value, right.Value), Math.Max(left.Depth, right.Depth) + 1);

    private static Piece Apply(Function function, Piece operand) => new(new Applied(function, operand.Value), operand.Depth + 1);

    private Expression Shallow(Piece piece, Token start) => piece.Depth <= MostDepth ? piece.Value : throw TooDeep(start);

    private InputException TooDeep(Token at) => line.Fault(at, $"An expression may have at most {MostDepth} levels.");

    private Piece Sum() => Total(Summands());

    private List<Summand> Summands()
    {
        List<Summand> summands = [new(Operator.Add, Product())];
        while (TakeEither("+", Operator.Add, "-", Operator.Subtract, summands.Count) is { } sign)
        {
            summands.Add(new(sign, Product()));
        }

        return summands;
    }

    private Piece Product()
    {
        Piece product = Signed();
        for (int count = 1; TakeEither("×", Operator.Multiply, "/", Operator.Divide, count) is { } kind; count++)
        {
            product = Join(kind, product, Signed());
        }

        return product;
    }

    private Operator? TakeEither(string oneSign, Operator one, string otherSign, Operator other, int operands)
    {
        if (operands > MostOperands)
        {
            throw line.Fault(line.Next, $"A sum or a product may have at most {MostOperands} parts.");
        }

        if (line.Takes(oneSign))
        {
            return one;
        }

        return line.Takes(otherSign) ? other : null;
    }

    private Piece Signed()
    {
        _ = line.Takes("+");
        if (line.SeesNumber())
        {
            return new(new Constant(line.NumberOrOpen()), 1);
        }

        return line.Takes("-") ? Apply(Function.Negate, Atom()) : Atom();
    }

    private Piece Atom()
    {
        if (line.Sees("("))
        {
            return Bracketed(Sum) with { BareAngle = null };
        }

        if (line.Sees("'s last", after: 1))
        {
            Behaviour behaviour = known.Behaviour();
            line.Expect("'s last");
            return new(new Sent(behaviour.Name, known.ParameterOf(behaviour, line.Name("a parameter")).Name), 1);
        }

        return line.Next.Kind == TokenKind.Word && line.Sees("(", after: 1) ? Call() : Measure();
    }

    private Piece Measure()
    {
        bool isRaw = line.Takes(Notation.Unwrapped) || openWraps > 0;
        Measured measured = known.Measure();
        if (isRaw || names.PeriodOf(measured) is not { } period)
        {
            return new(measured, 1);
        }

        Wrapped angle = new(measured, period);
        return new(angle, 2) { BareAngle = angle };
    }

    private Piece Call()
    {
        Token name = line.Name("a function");
        if (Functions.TryGetValue(name.Text, out Function function))
        {
            return Apply(function, Bracketed(Sum));
        }

        if (Extremes.TryGetValue(name.Text, out Operator kind))
        {
            return Bracketed(() => Pair(kind));
        }

        return name.Text == Notation.Wrap
            ? Bracketed(Wrap)
            : throw line.Unknown(name, "function", [.. Extremes.Keys, .. Functions.Keys, Notation.Wrap]);
    }

    private Piece Pair(Operator kind)
    {
        Piece left = Sum();
        line.Expect(",");
        return Join(kind, left, Sum());
    }

    private Piece Wrap()
    {
        openWraps++;
        Piece operand = Sum();
        openWraps--;
        line.Expect(",");
        return new(new Wrapped(operand.Value, line.Period()), operand.Depth + 1);
    }

    private Piece Bracketed(Func<Piece> read)
    {
        if (++openBrackets > MostDepth)
        {
            throw TooDeep(line.Next);
        }

        line.Expect("(");
        Piece inner = read();
        line.Expect(")");
        openBrackets--;
        return inner;
    }

    /// <summary>An expression with its number of levels.</summary>
    private sealed record Piece(Expression Value, int Depth)
    {
        /// <summary>The value again, if the text is nothing but the name of a periodic measure.</summary>
        public Wrapped? BareAngle { get; init; }
    }

    private sealed record Summand(Operator Sign, Piece Piece);
}
