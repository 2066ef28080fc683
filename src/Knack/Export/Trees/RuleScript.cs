using System.Diagnostics;
using Knack.Policies;
using static Knack.Export.TreeScript;

namespace Knack.Export;

/// <summary>The scripts for the conditions and formulas of one skill's rules. Their measures must have been read.</summary>
/// <param name="entries">The tree's entries.</param>
/// <param name="memory">What the run remembers.</param>
/// <param name="senseOf">Gives the entries of a sensing action or an argument.</param>
/// <param name="moves">The entry that counts the run's moves.</param>
internal sealed class RuleScript(TreeScript entries, TreeMemory memory, Func<string, ISourceScript> senseOf, string moves)
{
    /// <summary>A linear formula cannot overflow while none of its numbers is larger than this.</summary>
    private const double Harmless = 1e100;

    /// <summary>The test of a condition. The statements that must come first are added to <paramref name="before"/>.</summary>
    public string Holds(Condition condition, List<string> before) => condition switch
    {
        StateIs { IsPrevious: true } state => memory.WasAmong(state),
        StateIs state => senseOf(state.Sensing).Holds(state),
        AnyReading => "true",
        Between { Value: Measured { IsPrevious: false } read } range =>
            entries.Within(memory.LookUp(read).Value, new(read.Measure, range.Min, range.Max), range.Period, before),
        Between range => InRange(range, before),
        LastMoveIs { Behaviour: { } behaviour } => memory.LastMoveWas(behaviour),
        LastMoveIs => $"({moves} == 0)",
        _ => throw new UnreachableException(),
    };

    /// <summary>The test of whether all of a rule's values are defined, or null if they always are.</summary>
    public string? HasValues(Rule rule, List<string> before)
    {
        List<Formula> doubtful = [.. rule.Formulas().Where(formula => AsHarmlessSum(formula) is null)];
        if (doubtful.Count == 0)
        {
            return null;
        }

        ExpressionScript script = ScriptFor(before);
        script.Begin();
        doubtful.ForEach(formula => script.Of(formula.Value));
        return Verdict(script.Defined, before);
    }

    /// <summary>Statements that give an entry the value which a parameter is sent with.</summary>
    public List<string> Assign(string entry, Parameter parameter, Formula? formula)
    {
        if (formula is null)
        {
            return [$"{entry} := {Number(parameter.Neutral)}"];
        }

        if (formula.Value is Constant constant)
        {
            return [$"{entry} := {Number(parameter.Nearest(Meaning.Limit(constant.Value, formula)))}"];
        }

        if (formula.Step is null && parameter.Spacing is null)
        {
            return Assign(entry, formula with { Min = parameter.Nearest(formula.Min), Max = parameter.Nearest(formula.Max) });
        }

        Formula allowed = new(formula.Value, parameter.Min, parameter.Highest) { Step = parameter.Spacing };
        return [.. Assign(entry, formula), .. formula == allowed ? [] : entries.Limit(entry, allowed)];
    }

    /// <summary>Statements that work out those values of a rule's steps that a later rule may ask for.</summary>
    public List<string> PlanSentValues(Rule rule)
    {
        List<string> statements = [];
        foreach ((int position, Call step) in rule.Steps.Index())
        {
            memory.Plan(step, position, ScriptFor(statements));
        }

        return statements;
    }

    /// <summary>The parts of a linear formula that is defined on any readings, and so needs no checks. Otherwise null.</summary>
    private static (double Offset, IReadOnlyList<Term> Terms)? AsHarmlessSum(Formula formula)
    {
        static bool IsHarmless(Term term) =>
            Math.Abs(term.Gain) < Harmless && Math.Abs(term.Origin) < Harmless && term.Period is null or > 1 / Harmless;

        bool isLinear = formula.TryLinear(out double offset, out IReadOnlyList<Term>? terms);
        return isLinear && Math.Abs(offset) < Harmless && terms!.All(IsHarmless) ? (offset, terms!) : null;
    }

    private List<string> Assign(string entry, Formula formula)
    {
        if (AsHarmlessSum(formula) is var (offset, terms))
        {
            return
            [
                .. entries.AssignLinear(entry, offset, terms, term => senseOf(term.Sensing).Mean(term.Measure)),
                .. entries.Limit(entry, formula),
            ];
        }

        List<string> statements = [];
        ExpressionScript script = ScriptFor(statements);
        script.Begin();
        script.Assign(entry, formula);
        return statements;
    }

    private ExpressionScript ScriptFor(List<string> statements) => new(entries, memory.LookUp, statements);

    private string InRange(Between range, List<string> before)
    {
        ExpressionScript script = ScriptFor(before);
        script.Begin();
        return Verdict(script.Holds(range), before);
    }

    /// <summary>Keeps the result of a test in an entry of its own, since the next expression uses the same operands.</summary>
    private string Verdict(string test, List<string> before)
    {
        string verdict = entries["holds", $"{before.Count}"];
        before.Add($"{verdict} := {test} ? 1 : 0");
        return $"({verdict} > 0)";
    }
}
