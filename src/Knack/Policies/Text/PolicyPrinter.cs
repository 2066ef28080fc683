using System.Diagnostics;
using Knack.Common;

namespace Knack.Policies;

/// <summary>Writes rules and notes as <see cref="PolicyParser"/> reads them.</summary>
internal sealed class PolicyPrinter(Notation notation)
{
    private readonly ExpressionPrinter expressions = new(notation);

    public List<string> Lines(RulePolicy policy, Behaviour basic)
    {
        List<string> lines = [];
        foreach (Rule rule in policy.Rules)
        {
            lines.Add($"{lines.Count + 1}. {When(rule, policy)}: {string.Join("; ", Steps(rule, basic))}.");
        }

        if (lines.Count == 0 && notation.IsExact)
        {
            lines.Add($"{RuleWording.NoRule}.");
        }

        return [.. lines, .. Notes(policy)];
    }

    public string When(Rule rule, RulePolicy policy)
    {
        if (rule.When.Count > 0)
        {
            return $"If {string.Join(" and ", rule.When.Select(Of))}";
        }

        if (policy.Rules.Count == 1)
        {
            return "Always";
        }

        bool mayBeUndefined = !rule.Formulas().All(formula => formula.TryLinear(out _, out _));
        return mayBeUndefined && !ReferenceEquals(rule, policy.Rules[^1]) ? "If possible" : "Otherwise";
    }

    /// <summary>What a rule does before it looks again, and then, if it does look again, that and the rest.</summary>
    public IEnumerable<string> Steps(Rule rule, Behaviour basic)
    {
        if (!rule.Declines)
        {
            return Moves(rule, basic);
        }

        bool hasMoves = rule is not { Steps: [], Basic: null, LookAgainAfter: null };
        return notation.IsExact && hasMoves
            ? [$"{RuleWording.Decline} ({RuleWording.InPlaceOf} {string.Join("; ", Moves(rule, basic))})"]
            : [RuleWording.Decline];
    }

    public IEnumerable<string> Notes(RulePolicy policy)
    {
        foreach ((string sensing, int lead) in policy.Lead ?? new Dictionary<string, int>())
        {
            bool named = policy.Rules.Any(rule => rule.When.OfType<StateIs>().Any(each => each.Sensing == sensing));
            yield return named
                ? $"{notation.Cited(sensing)} {RuleWording.Voted} {lead} readings."
                : $"{notation.Cited(sensing)} {RuleWording.Averaged} {lead} times and averaged.";
        }

        if (policy.Once is { } once)
        {
            string names = notation.Names is null ? Words.List(once) : ListAll(once);
            yield return $"{RuleWording.Once} {names} {(once.Count == 1 ? "is" : "are")} not repeated.";
        }

        if (policy.MaxTries > 1)
        {
            yield return $"{RuleWording.Tries} {policy.MaxTries} tries. {RuleWording.TriesBlind}.";
        }
        else if (notation.Names?.Skill?.MaxTries > 1)
        {
            yield return $"{RuleWording.OneTry}.";
        }

        if (policy.MaxReadings > 1)
        {
            yield return $"{RuleWording.Readings} {policy.MaxReadings} readings.";
        }
        else if (notation.Names?.Skill is { } skill && new RuleLimits(skill).ReadingsWithoutNote(policy) > 1)
        {
            yield return $"{RuleWording.Readings} 1 reading.";
        }
    }

    public string Of(Condition condition) => condition switch
    {
        StateIs { IsPrevious: true } state => $"{Notation.Previous} {Reads(state)}",
        StateIs state => Reads(state),
        AnyReading any => $"{notation.Name(ArgumentSource.NameOf(any.Sensing))} {RuleWording.AnyReading}",
        Between range => InRange(range),
        LastMoveIs { Behaviour: { } behaviour } => $"{RuleWording.LastMove} {notation.Name(behaviour)}",
        LastMoveIs => RuleWording.NoMoveYet,
        _ => throw new UnreachableException(),
    };

    public string Bounds(double? min, double? max) => (min, max) switch
    {
        ({ } low, { } high) => $"{notation.Number(low)} to {notation.Number(high)}",
        ({ } low, null) when StrictBound.JustAbove(low) is { } below => $"above {notation.Number(below)}",
        (null, { } high) when StrictBound.JustBelow(high) is { } above => $"below {notation.Number(above)}",
        ({ } low, null) => $"at least {notation.Number(low)}",
        (null, { } high) => $"at most {notation.Number(high)}",
        _ => RuleWording.AnyNumber,
    };

    /// <param name="call">A step.</param>
    /// <param name="behaviour">What it calls. The exact notation needs that for the ranges of the parameters.</param>
    public string Of(Call call, Behaviour? behaviour)
    {
        if (call.Parameters is null)
        {
            return notation.Name(call.Name);
        }

        IEnumerable<string> values = call.Parameters.Select(each =>
            $"{notation.Name(each.Key)} = {Of(each.Value, each.Key, behaviour)}");
        return $"{notation.Name(call.Name)}({string.Join(", ", values)})";
    }

    private string Of(Formula formula, string parameter, Behaviour? behaviour) => formula.Choice is { } choice
        ? notation.Choice(choice)
        : expressions.Of(formula) + Limits(parameter, formula, behaviour);

    private string ListAll(IReadOnlyList<string> names)
    {
        List<string> cited = [.. names.Select(notation.Cited)];
        return cited.Count == 1 ? cited[0] : $"{string.Join(", ", cited[..^1])} and {cited[^1]}";
    }

    private List<string> Moves(Rule rule, Behaviour basic)
    {
        List<string> steps = [.. rule.Steps.Select(step => Of(step, notation.Names?.BehaviourNamed(step.Name)))];
        steps.Add(Of(new Call(RuleNames.NameOfTry(basic), rule.Basic), basic));
        if (rule.LookAgainAfter is not { } after)
        {
            return [string.Join(", ", steps)];
        }

        string rest = string.Join(", ", steps[after..]);
        return [string.Join(", ", steps[..after]), $"{RuleWording.LookAgain} ({RuleWording.Blind} {rest})"];
    }

    private string Reads(StateIs state)
    {
        string states = state.States.Count == 0 ? RuleWording.NoState : string.Join(" or ", state.States.Select(notation.Name));
        bool isChoice = ArgumentSource.Is(state.Sensing) && notation.Names?.SensingNamed(state.Sensing)?.Measures is null;
        string verb = isChoice && !state.IsPrevious ? "is" : "reads";
        return $"{notation.Name(ArgumentSource.NameOf(state.Sensing))} {verb} {states}";
    }

    /// <summary>A range on a bare measure has that measure's period without saying so.</summary>
    private string InRange(Between range)
    {
        if (range.Value is Measured measured && (notation.Names is null || notation.Names.PeriodOf(measured) == range.Period))
        {
            return Comparison(notation.Measure(measured), range);
        }

        string modulo = range.Period is { } period ? $" modulo {notation.Number(period)}" : "";
        return Comparison(expressions.Of(range.Value), range) + modulo;
    }

    /// <summary>A range that leaves out one of its two ends has no words, and so is written with signs.</summary>
    private string Comparison(string subject, Between range)
    {
        if (range is not { Min: { } min, Max: { } max } || (StrictBound.JustAbove(min) ?? StrictBound.JustBelow(max)) is null)
        {
            return $"{subject} is {Bounds(range.Min, range.Max)}";
        }

        string from = StrictBound.JustAbove(min) is { } low ? $"{notation.Number(low)} <" : $"{notation.Number(min)} <=";
        string to = StrictBound.JustBelow(max) is { } high ? $"< {notation.Number(high)}" : $"<= {notation.Number(max)}";
        return $"{from} {subject} {to}";
    }

    /// <summary>Nothing, if the parser would give the formula these limits anyway.</summary>
    private string Limits(string name, Formula formula, Behaviour? behaviour)
    {
        if (!notation.HasLimits || (!notation.IsExact && formula.Value is Constant))
        {
            return "";
        }

        bool areImplied = behaviour?.Parameters.FirstOrDefault(each => each.Name == name) is { } parameter
            && CallParser.Limited(formula.Value, parameter) is var implied
            && Notation.AreSame(implied.Min, formula.Min)
            && Notation.AreSame(implied.Max, formula.Max)
            && CallParser.IsInRange(formula.Value, parameter);
        return areImplied ? "" : $" within {Bounds(formula.Min, formula.Max)}";
    }
}
