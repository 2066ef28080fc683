namespace Knack.Policies;

/// <summary>Reads what a rule does: its steps, where it looks again, and its try of the basic behaviour.</summary>
internal sealed class CallParser(LineReader line, RuleNames names)
{
    /// <summary>Learners round to 1/300 of a range at the coarsest, and the short text to four digits.</summary>
    private const double RoundingShare = 0.002;

    private readonly NameReader known = new(line, names);

    /// <summary>The formula for a value that names no limits. It keeps to the range of its parameter.</summary>
    public static Formula Limited(Expression value, Parameter parameter) => value is Constant constant
        ? Formula.Constant(Math.Clamp(constant.Value, parameter.Min, parameter.Max))
        : new(value, parameter.Min, parameter.Max);

    /// <summary>False only for a constant outside the parameter's range.</summary>
    public static bool IsInRange(Expression value, Parameter parameter) =>
        value is not Constant constant || (constant.Value >= parameter.Min && constant.Value <= parameter.Max);

    public Rule Rule(IReadOnlyList<Condition> when)
    {
        if (!line.Takes(RuleWording.Decline))
        {
            return Moves(when);
        }

        Rule rule = new(when, []);
        if (line.Takes("("))
        {
            line.Expect(RuleWording.InPlaceOf);
            rule = Moves(when);
            line.Expect(")");
        }

        return rule with { Declines = true };
    }

    private Rule Moves(IReadOnlyList<Condition> when)
    {
        List<WrittenCall> calls = line.Sees(";") ? [] : Calls();
        int? lookAgainAfter = null;
        if (line.Takes(";"))
        {
            lookAgainAfter = calls.Count;
            line.Expect(RuleWording.LookAgain);
            line.Expect("(");
            line.Expect(RuleWording.Blind);
            calls.AddRange(Calls());
            line.Expect(")");
        }

        List<Call> steps = [.. calls[..^1].Select(Step)];
        return new(when, steps) { LookAgainAfter = lookAgainAfter, Basic = Try(calls[^1]) };
    }

    private Call Step(WrittenCall call)
    {
        Behaviour behaviour = known.BehaviourOf(call.Name);
        return new(behaviour.Name, Formulas(call, behaviour));
    }

    private Dictionary<string, Formula>? Try(WrittenCall call)
    {
        string name = RuleNames.NameOfTry(names.Basic);
        return call.Name.Text == name
            ? Formulas(call, names.Basic)
            : throw line.Fault(call.Name, $"A rule's last step must be '{name}', but is {LineReader.Quote(call.Name.Text)}.");
    }

    private Dictionary<string, Formula>? Formulas(WrittenCall call, Behaviour behaviour)
    {
        if (call.Values is null)
        {
            return null;
        }

        Dictionary<string, Formula> formulas = [];
        foreach (WrittenValue written in call.Values)
        {
            Parameter parameter = known.ParameterOf(behaviour, written.Name);
            if (!formulas.TryAdd(parameter.Name, FormulaOf(written, parameter)))
            {
                throw line.Fault(written.Name, $"'{parameter.Name}' is given twice.");
            }
        }

        return formulas;
    }

    /// <summary>A constant that only rounding has put beyond an end of the range is taken for that end.</summary>
    private Formula FormulaOf(WrittenValue written, Parameter parameter)
    {
        if (written.Limits is var (min, max))
        {
            return new(written.Value, min, max);
        }

        Formula formula = Limited(written.Value, parameter);
        double slack = RoundingShare * (parameter.Max - parameter.Min + Math.Abs(formula.Min));
        if (written.Value is Constant constant && Math.Abs(constant.Value - formula.Min) > slack)
        {
            string range = $"{PolicyText.Number(parameter.Min)} to {PolicyText.Number(parameter.Max)}";
            throw line.Fault(written.Name, $"'{parameter.Name}' must be {range}, but is {PolicyText.Number(constant.Value)}.");
        }

        return formula;
    }

    private List<WrittenCall> Calls()
    {
        List<WrittenCall> calls = [];
        do
        {
            Token name = line.Name("a behaviour");
            calls.Add(new(name, line.Takes("(") ? Values() : null));
        }
        while (line.Takes(","));
        return calls;
    }

    private List<WrittenValue> Values()
    {
        List<WrittenValue> values = [];
        while (!line.Takes(")"))
        {
            if (values.Count > 0 && !line.Takes(","))
            {
                throw line.Expected("',' or ')'");
            }

            Token name = line.Name("a parameter");
            line.Expect("=");
            Expression value = new ExpressionParser(line, names).Value();
            values.Add(new(name, value, line.Takes("within") ? line.Range() : null));
        }

        return values;
    }

    /// <summary>A call whose names are not looked up yet, since only what follows tells whether it is the try.</summary>
    private sealed record WrittenCall(Token Name, List<WrittenValue>? Values);

    private sealed record WrittenValue(Token Name, Expression Value, (double Min, double Max)? Limits);
}
