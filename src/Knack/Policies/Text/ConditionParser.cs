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
        bool saysIs = line.Sees("is", after: 1) && names.GivesOnlyStates(line.Next.Text) && line.Next.Kind != TokenKind.Number;
        return startsWithName && (saysIs || line.Sees("reads", after: beforeName + 1)) ? State() : Range();
    }

    private StateIs State()
    {
        bool isPrevious = line.Takes(Notation.Previous);
        SensingProfile sensing = known.Sensing();
        line.Expect(line.Sees("is") ? "is" : "reads");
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
        Token start = line.Next;
        (Expression Value, double? Period) subject = new ExpressionParser(line, names).Subject();
        Between range = line.Takes("is") ? InWords(subject) : new ComparisonParser(line, names).Rest(subject, start);
        return line.Takes("modulo") ? range with { Period = line.Period() } : range;
    }

    private Between InWords((Expression Value, double? Period) subject)
    {
        (double? min, double? max) = Bounds();
        return new(subject.Value, min, max, subject.Period);
    }

    private (double? Min, double? Max) Bounds()
    {
        if (line.Takes("at least"))
        {
            return (line.NumberOrOpen(), null);
        }

        if (line.Takes("at most"))
        {
            return (null, line.NumberOrOpen());
        }

        if (line.Takes("above"))
        {
            return (StrictBound.Above(line.NumberOrOpen()), null);
        }

        if (line.Takes("below"))
        {
            return (null, StrictBound.Below(line.NumberOrOpen()));
        }

        if (line.Takes(RuleWording.AnyNumber))
        {
            return (null, null);
        }

        return line.SeesNumber()
            ? line.Range(mayBeOpen: true)
            : throw line.Expected("'at least', 'at most', 'above', 'below' or a range such as '1 to 2'");
    }
}
