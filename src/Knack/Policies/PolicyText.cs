using System.Globalization;
using Knack.Common;

namespace Knack.Policies;

/// <summary>Puts a policy into words that a person can sign off.</summary>
internal static class PolicyText
{
    /// <summary>The numbered rules, and then what holds for all of them.</summary>
    public static List<string> Lines(RulePolicy policy, Behaviour basic) =>
    [
        .. policy.Rules.Index().Select(each =>
            $"{each.Index + 1}. {When(each.Item, policy)}: {string.Join("; ", Steps(each.Item, basic))}."),
        .. Notes(policy),
    ];

    public static string When(Rule rule, RulePolicy policy) => rule.When.Count > 0
        ? $"If {string.Join(" and ", rule.When.Select(Of))}"
        : policy.Rules.Count == 1 ? "Always" : "Otherwise";

    public static IEnumerable<string> Steps(Rule rule, Behaviour basic)
    {
        if (rule.Declines)
        {
            return ["no way is known, so stop"];
        }

        List<string> steps = [.. rule.Steps.Select(Of), basic.IsVoid ? "check" : Of(new Call(basic.Name, rule.Basic))];
        return rule.LookAgainAfter is { } after
            ? [string.Join(", ", steps[..after]), $"look again (or with no reading left: {string.Join(", ", steps[after..])})"]
            : [string.Join(", ", steps)];
    }

    public static IEnumerable<string> Notes(RulePolicy policy)
    {
        foreach ((string sensing, int lead) in policy.Lead ?? new Dictionary<string, int>())
        {
            bool named = policy.Rules.Any(rule => rule.When.OfType<StateIs>().Any(each => each.Sensing == sensing));
            yield return named
                ? $"'{sensing}' is repeated until one state leads by {lead} readings."
                : $"'{sensing}' is read {lead} times and averaged.";
        }

        if (policy.Once is { } once)
        {
            yield return $"After looking again, {Words.List(once)} {(once.Count == 1 ? "is" : "are")} not repeated.";
        }

        if (policy.MaxTries > 1)
        {
            yield return $"After a miss it starts over, for up to {policy.MaxTries} tries. "
                + "With no reading left it only tries again.";
        }

        if (policy.MaxReadings > 1)
        {
            yield return $"It takes at most {policy.MaxReadings} readings.";
        }
    }

    public static string Of(Condition condition) => condition switch
    {
        Between range => Of(new MeasureRange(Of(range.Value), range.Min, range.Max)),
        StateIs state => $"{(state.IsPrevious ? "previous " : "")}{state.Sensing} reads {string.Join(" or ", state.States)}",
        AnyReading any => $"{any.Sensing} reads anything",
        LastMoveIs { Behaviour: { } behaviour } => $"the last move was {behaviour}",
        _ => "nothing has been moved yet",
    };

    public static string Of(MeasureRange range) => (range.Min, range.Max) switch
    {
        ({ } min, { } max) => $"{range.Measure} is {Number(min)} to {Number(max)}",
        ({ } min, null) => $"{range.Measure} is at least {Number(min)}",
        _ => $"{range.Measure} is at most {Number(range.Max ?? double.PositiveInfinity)}",
    };

    public static string Of(Call call) => call.Parameters is { } parameters
        ? $"{call.Name}({string.Join(", ", parameters.Select(each => $"{each.Key} = {Of(each.Value)}"))})"
        : call.Name;

    /// <summary>At most four significant digits, and never an exponent for everyday sizes.</summary>
    public static string Number(double value)
    {
        if (Math.Abs(value) > Measure.Largest)
        {
            return value.ToString("0.###e0", CultureInfo.InvariantCulture);
        }

        double rounded = double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return (rounded + 0.0).ToString("0.############", CultureInfo.InvariantCulture);
    }

    /// <summary>A sum such as "3 - 0.9 * yaw". Parts with a coefficient of zero are left out.</summary>
    public static string Sum(IEnumerable<(double Coefficient, string? Name)> parts)
    {
        string text = string.Concat(parts.Where(part => part.Coefficient != 0).Select(part =>
            (part.Coefficient < 0 ? " - " : " + ") + (Number(Math.Abs(part.Coefficient)) is var size && part.Name is null ? size
                : size == "1" ? part.Name
                : $"{size} × {part.Name}")));
        return text.Length == 0 ? "0" : text[1] == '-' ? $"-{text[3..]}" : text[3..];
    }

    public static string Of(Formula formula) => !formula.TryLinear(out double offset, out IReadOnlyList<Term>? terms)
        ? Of(formula.Value)
        : Sum(
        [
            (offset, null),
            .. terms.Select(term =>
                (term.Gain, (string?)(term.Origin == 0 ? term.Measure : $"({Sum([(1, term.Measure), (-term.Origin, null)])})"))),
        ]);

    private static string Of(Expression expression) => expression switch
    {
        Constant constant => Number(constant.Value),
        Measured read => read.IsPrevious ? $"previous {read.Measure}" : read.Measure,
        Sent sent => $"{sent.Behaviour}'s last {sent.Parameter}",
        Operation operation => $"{operation.Operator}({Of(operation.Left)}, {Of(operation.Right)})",
        Applied applied => $"{applied.Function}({Of(applied.Operand)})",
        _ => $"wrap({Of(expression.Parts()[0])})",
    };
}
