using Knack.Skills;

namespace Knack.Policies;

/// <summary>Reads what a rule does: its steps, where it looks again, and its try of the basic behaviour.</summary>
internal sealed class CallParser(LineReader line, RuleNames names)
{
    /// <summary>Learners round to 1/300 of a range at the coarsest, and the short text to four digits.</summary>
    private const double RoundingShare = 0.002;

    private readonly NameReader known = new(line, names);

    /// <summary>The formula for a value that names no limits. It keeps to the range of its parameter.</summary>
    public static Formula Limited(Expression value, Parameter parameter) =>
        value is Constant constant && !OpenNumber.Is(constant.Value)
            ? Formula.Constant(constant.Value, parameter)
            : Formula.Within(value, parameter.Min, parameter.Max, parameter);

    /// <summary>False only for a constant outside the parameter's range.</summary>
    public static bool IsInRange(Expression value, Parameter parameter) =>
        value is not Constant constant || !(constant.Value < parameter.Min || constant.Value > parameter.Max);

    public Rule Rule(IReadOnlyList<Condition> when)
    {
        if (!names.IsStep(RuleWording.Stop) && line.Takes(RuleWording.Stop))
        {
            return new(when, []) { Declines = true };
        }

        if (!line.Takes(RuleWording.Decline))
        {
            return Moves(when, closer: ".");
        }

        Rule rule = new(when, []);
        if (line.Takes("("))
        {
            line.Expect(RuleWording.InPlaceOf);
            rule = Moves(when, closer: ")");
            line.Expect(")");
        }

        return rule with { Declines = true };
    }

    /// <param name="when">The rule's conditions.</param>
    /// <param name="closer">What may follow its last step, apart from the end of the line.</param>
    private Rule Moves(IReadOnlyList<Condition> when, string closer)
    {
        List<WrittenCall> calls = line.Sees(";") ? [] : Calls();
        int? lookAgainAfter = null;
        if (line.Takes(";") || line.Takes(","))
        {
            lookAgainAfter = calls.Count;
            calls.AddRange(AfterLook());
        }
        else if (calls[^1].Name.Text != RuleNames.NameOfTry(names.Basic) && !line.IsAtEnd && !line.Sees(closer))
        {
            // The steps have broken off at a slip, such as a stray bracket, and so the last one read is not the rule's last.
            throw line.Expected("',' or ';'");
        }

        List<Call> steps = [.. calls[..^1].Select(Step)];
        return new(when, steps) { LookAgainAfter = lookAgainAfter, Basic = Try(calls[^1]) };
    }

    /// <summary>The steps for when no reading is left. Unless the rule names them, it then just tries.</summary>
    private List<WrittenCall> AfterLook()
    {
        Token look = line.Next;
        line.Expect(RuleWording.LookAgain);
        if (!line.Takes("("))
        {
            return [new(look with { Text = RuleNames.NameOfTry(names.Basic) }, null)];
        }

        line.Expect(RuleWording.Blind);
        List<WrittenCall> calls = Calls();
        line.Expect(")");
        return calls;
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
            : throw line.Fault(call.Name, $"A rule's last step must be '{name}', but is {LineReader.Quote(call.Name.Text)}. "
                + $"Add ', {name}' or '; {RuleWording.LookAgain}'.");
    }

    private Dictionary<string, Formula>? Formulas(WrittenCall call, Behaviour behaviour)
    {
        Dictionary<string, Formula> formulas = [];
        foreach (WrittenValue written in call.Values ?? [])
        {
            Parameter parameter = known.ParameterOf(behaviour, written.Name);
            if (!formulas.TryAdd(parameter.Name, FormulaOf(written, parameter)))
            {
                throw line.Fault(written.Name, $"'{parameter.Name}' is given twice.");
            }
        }

        if (names.Skill is null)
        {
            return call.Values is null ? null : formulas;
        }

        foreach (Parameter parameter in behaviour.Parameters)
        {
            formulas.TryAdd(parameter.Name, Formula.Constant(parameter.Neutral, parameter));
        }

        return formulas.Count == 0 ? null : formulas;
    }

    /// <summary>A constant that only rounding has put beyond an end of the range is taken for that end.</summary>
    private Formula FormulaOf(WrittenValue written, Parameter parameter)
    {
        string range = parameter.Step is null
            ? $"{PolicyText.Number(parameter.Min)} to {PolicyText.Number(parameter.Max)}"
            : SkillArguments.RangeOf(parameter);
        if (written.Limits is var (min, max))
        {
            bool isWithin = names.Skill is null || (min >= parameter.Min && max <= parameter.Max);
            return isWithin
                ? Formula.Within(written.Value, min, max, parameter)
                : throw line.Fault(written.Name, $"'{parameter.Name}' must be {range}, but its limits go beyond that.");
        }

        Formula formula = Limited(written.Value, parameter);
        double slack = RoundingShare * (parameter.Max - parameter.Min + Math.Abs(formula.Min));
        if (written.Value is Constant constant && Math.Abs(constant.Value - formula.Min) > slack)
        {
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
            calls.Add(new(name, line.Takes("(") ? Values(name.Text) : null));
        }
        while (!line.Sees($", {RuleWording.LookAgain}") && line.Takes(","));
        return calls;
    }

    private List<WrittenValue> Values(string behaviour)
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
            if (WithChoices(behaviour, name.Text) is { } parameter)
            {
                values.Add(new(name, known.PlaceOfChoice(parameter), Limits: null));
                continue;
            }

            Expression value = new ExpressionParser(line, names).Value();
            values.Add(new(name, value, line.Takes("within") ? line.Range(mayBeOpen: false) : null));
        }

        return values;
    }

    /// <summary>A step may have the name of the basic behaviour, so both are looked at.</summary>
    private Parameter? WithChoices(string behaviour, string parameter)
    {
        IEnumerable<Parameter> ofBasic = behaviour == RuleNames.NameOfTry(names.Basic) ? names.Basic.Parameters : [];
        return ofBasic.Concat(names.BehaviourNamed(behaviour)?.Parameters ?? [])
            .FirstOrDefault(each => each.Name == parameter && each.Choices is not null);
    }

    /// <summary>A call whose names are not looked up yet, since only what follows tells whether it is the try.</summary>
    private sealed record WrittenCall(Token Name, List<WrittenValue>? Values);

    private sealed record WrittenValue(Token Name, Expression Value, (double Min, double Max)? Limits);
}
