namespace Knack.Policies;

/// <summary>
/// A number that a rule works out from what a run knows. It is undefined if one of its parts is, or if any step of its
/// arithmetic is not finite. <see cref="Layout.Compile(Expression)"/> gives it its meaning.
/// </summary>
internal abstract record Expression
{
    public static implicit operator Expression(double value) => new Constant(value);

    public static Expression operator +(Expression left, Expression right) => new Operation(Operator.Add, left, right);

    public static Expression operator -(Expression left, Expression right) => new Operation(Operator.Subtract, left, right);

    public static Expression operator *(Expression left, Expression right) => new Operation(Operator.Multiply, left, right);

    public static Expression operator /(Expression left, Expression right) => new Operation(Operator.Divide, left, right);

    public static Expression operator -(Expression operand) => new Applied(Function.Negate, operand);

    /// <summary>Its operands, from left to right.</summary>
    public virtual IReadOnlyList<Expression> Parts() => [];

    /// <summary>The same operation on other operands, which are given in the order of <see cref="Parts"/>.</summary>
    public virtual Expression WithParts(IReadOnlyList<Expression> parts) => this;

    /// <summary>Itself and everything within it. A whole comes before its parts, and left before right.</summary>
    public IEnumerable<Expression> Nodes()
    {
        Stack<Expression> waiting = new([this]);
        while (waiting.TryPop(out Expression? node))
        {
            yield return node;
            IReadOnlyList<Expression> parts = node.Parts();
            for (int place = parts.Count - 1; place >= 0; place--)
            {
                waiting.Push(parts[place]);
            }
        }
    }

    /// <summary>Rebuilds it with every node changed. Parts are changed before their whole, and left before right.</summary>
    public Expression Rewrite(Func<Expression, Expression> change) =>
        change(WithParts([.. Parts().Select(part => part.Rewrite(change))]));
}

internal sealed record Constant(double Value) : Expression;

/// <summary>A measure, as its sensing action has read it in this look.</summary>
internal sealed record Measured(string Sensing, string Measure) : Expression
{
    /// <summary>Whether it is taken from the latest earlier look that read the sensing action. That causes no reading.</summary>
    public bool IsPrevious { get; init; }
}

/// <summary>The value that a parameter was given when a preparatory behaviour last ran in this run.</summary>
internal sealed record Sent(string Behaviour, string Parameter) : Expression;

internal sealed record Operation(Operator Operator, Expression Left, Expression Right) : Expression
{
    public override IReadOnlyList<Expression> Parts() => [Left, Right];

    public override Expression WithParts(IReadOnlyList<Expression> parts) => new Operation(Operator, parts[0], parts[1]);
}

internal sealed record Applied(Function Function, Expression Operand) : Expression
{
    public override IReadOnlyList<Expression> Parts() => [Operand];

    public override Expression WithParts(IReadOnlyList<Expression> parts) => new Applied(Function, parts[0]);
}

/// <summary>The equivalent of a difference that is nearest to zero, such as −10 for 350 degrees.</summary>
internal sealed record Wrapped(Expression Operand, double Period) : Expression
{
    public override IReadOnlyList<Expression> Parts() => [Operand];

    public override Expression WithParts(IReadOnlyList<Expression> parts) => new Wrapped(parts[0], Period);
}

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

/// <summary>The sign is −1, 0 or 1. The logarithm is the natural one, and the sine and cosine take radians.</summary>
internal enum Function
{
    Negate,
    Abs,
    Sign,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
}
