namespace Knack.Policies;

/// <summary>Reads a condition that is written with signs, such as "x &lt; 3", "1 &lt;= x &lt;= 2" or "x &gt; y".</summary>
internal sealed class ComparisonParser(LineReader line, RuleNames names)
{
    /// <summary>Longer signs come before those that they begin with.</summary>
    private static readonly Sign[] Signs =
    [
        new("<=", IsLess: true, IsStrict: false),
        new("≤", IsLess: true, IsStrict: false),
        new("<", IsLess: true, IsStrict: true),
        new(">=", IsLess: false, IsStrict: false),
        new("≥", IsLess: false, IsStrict: false),
        new(">", IsLess: false, IsStrict: true),
    ];

    private readonly ExpressionParser expressions = new(line, names);

    /// <param name="left">What stood before the sign.</param>
    /// <param name="start">Where that began.</param>
    public Between Rest((Expression Value, double? Period) left, Token start)
    {
        Sign sign = TakeSign() ?? throw line.Expected("'is', 'reads' or a comparison such as '<'");
        (Expression Value, double? Period) right = expressions.Subject();
        if (left.Value is Constant first && (right.Value is not Constant || SeesSign()))
        {
            Sign turned = sign with { IsLess = !sign.IsLess };
            Between half = Bounded(new(right.Value, null, null, right.Period), turned, first.Value);
            return SeesSign() ? OtherHalf(half, sign, start) : half;
        }

        return right.Value is Constant bound
            ? Bounded(new(left.Value, null, null, left.Period), sign, bound.Value)
            : Bounded(new(expressions.Difference(left, right, start), null, null), sign, 0);
    }

    private static Between Bounded(Between range, Sign sign, double bound) => sign.IsLess
        ? range with { Max = sign.IsStrict ? StrictBound.Below(bound) : bound }
        : range with { Min = sign.IsStrict ? StrictBound.Above(bound) : bound };

    private Between OtherHalf(Between half, Sign first, Token start)
    {
        Token at = line.Next;
        Sign second = TakeSign()!;
        if (second.IsLess != first.IsLess)
        {
            throw line.Fault(at, "Both signs must point the same way, as in '1 < x < 2'.");
        }

        Between range = Bounded(half, second, line.NumberOrOpen());
        line.RequireUpwards(start, range.Min, range.Max);
        return range;
    }

    private bool SeesSign() => Array.Exists(Signs, sign => line.Sees(sign.Text));

    private Sign? TakeSign() => Array.Find(Signs, sign => line.Takes(sign.Text));

    private sealed record Sign(string Text, bool IsLess, bool IsStrict);
}
