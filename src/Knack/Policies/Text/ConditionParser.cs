namespace Knack.Policies;

/// <summary>Reads the conditions of a rule.</summary>
internal sealed class ConditionParser(LineReader line, RuleNames names)
{
    private readonly NameReader known = new(line, names);

    public Condition Condition()
    {
        if (line.Takes(RuleWording.NoMoveYet))
        {
            return new LastMoveIs(null);
        }

        if (line.Takes(RuleWording.LastMove))
        {
            return new LastMoveIs(known.Behaviour().Name);
        }

        if (line.Sees(RuleWording.AnyReading, after: 1))
        {
            string sensing = known.Sensing().Name;
            line.Expect(RuleWording.AnyReading);
            return new AnyReading(sensing);
        }

        int beforeName = line.Sees(Notation.Previous) ? 1 : 0;
        bool startsWithName = beforeName > 0 || (line.Next.Kind != TokenKind.Sign && !line.Sees(Notation.Unwrapped));
        return startsWithName && line.Sees("reads", after: beforeName + 1) ? State() : Range();
    }

    private StateIs State()
    {
        bool isPrevious = line.Takes(Notation.Previous);
        SensingProfile sensing = known.Sensing();
        line.Expect("reads");
        List<string> states = [];
        if (!line.Takes(RuleWording.NoState))
        {
            do
            {
                states.Add(known.State(sensing));
            }
            while (line.Takes("or"));
        }

        return new(sensing.Name, states) { IsPrevious = isPrevious };
    }

    private Between Range()
    {
        (Expression value, double? period) = new ExpressionParser(line, names).Subject();
        line.Expect("is");
        (double? min, double? max) = Bounds();
        return new(value, min, max, line.Takes("modulo") ? line.Period() : period);
    }

    private (double? Min, double? Max) Bounds()
    {
        if (line.Takes("at least"))
        {
            return (line.Number(), null);
        }

        if (line.Takes("at most"))
        {
            return (null, line.Number());
        }

        if (line.Takes(RuleWording.AnyNumber))
        {
            return (null, null);
        }

        return line.SeesNumber() ? line.Range() : throw line.Expected("'at least', 'at most' or a range such as '1 to 2'");
    }
}
