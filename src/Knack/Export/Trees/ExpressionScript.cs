using System.Diagnostics;
using Knack.Policies;
using static Knack.Export.TreeScript;

namespace Knack.Export;

/// <summary>
/// Works out expressions in a tree's script, one operation to a statement, so that each is rounded as in a run. The library has
/// no NaN. So a value that is undefined is replaced by 0, and the entry <see cref="Defined"/> is cleared.
/// </summary>
/// <param name="entries">The tree's entries.</param>
/// <param name="lookUp">Gives the entry of a measure or a sent value, and the test of whether it exists, if it may not.</param>
/// <param name="statements">The statements are added to this.</param>
internal sealed class ExpressionScript(
    TreeScript entries, Func<Expression, (string Value, string? Exists)> lookUp, List<string> statements)
{
    /// <summary>Whether every expression since <see cref="Begin"/> was defined.</summary>
    public string Defined => entries["defined"];

    /// <summary>The first function in an expression that a script cannot work out, or null if there is none.</summary>
    public static Function? Lacking(Expression expression) => expression.Nodes().OfType<Applied>()
        .FirstOrDefault(each => each.Function is not (Function.Negate or Function.Abs or Function.Sign) && !IsFixed(each))
        ?.Function;

    public void Begin() => statements.Add($"{Defined} := 1");

    /// <returns>A literal, or an entry that has the value until the next expression is worked out.</returns>
    public string Of(Expression expression) => Of(expression, 0);

    /// <summary>As <see cref="Meaning.Limit"/>.</summary>
    public void Assign(string entry, Formula formula)
    {
        string value = Of(formula.Value);
        statements.Add($"{entry} := {value} + 0.0");
        statements.AddRange(entries.Limit(entry, formula));
    }

    /// <returns>The test of whether the value is defined and in range, as <see cref="Common.Period.Within"/> has it.</returns>
    public string Holds(Between range)
    {
        string value = Of(range.Value);
        if (range is not { Period: { } period, Min: { } min, Max: { } max } || !double.IsFinite(max - min))
        {
            return $"({Defined} && {InBounds(value, range.Min, range.Max)})";
        }

        string above = Checked($"{value} - {Number(min)}", 0);
        string turns = Divided(above, Number(period), 1);
        return $"({Defined} && ({LessTurns(above, turns, period, 0)} <= {Number(max - min)}))";
    }

    private static bool IsFixed(Expression expression) => !expression.Nodes().Any(node => node is Measured or Sent);

    /// <param name="expression">What to work out.</param>
    /// <param name="level">The entries of lower levels hold operands that are still needed.</param>
    private string Of(Expression expression, int level) => expression switch
    {
        _ when IsFixed(expression) => Folded(expression),
        Measured or Sent => Known(expression),
        Operation operation => Combine(operation, level),
        Applied applied => Apply(applied, level),
        Wrapped wrapped => Wrap(wrapped, level),
        _ => throw new UnreachableException(),
    };

    private string Folded(Expression expression)
    {
        Layout nothing = new([]);
        double value = nothing.Compile(expression)(new(nothing));
        if (double.IsNaN(value))
        {
            Require("false");
            return Number(0);
        }

        return Number(value);
    }

    private string Known(Expression leaf)
    {
        (string value, string? exists) = lookUp(leaf);
        if (exists is not null)
        {
            Require(exists);
        }

        return value;
    }

    private string Combine(Operation operation, int level)
    {
        string left = Of(operation.Left, level);
        string right = Of(operation.Right, level + 1);
        return operation.Operator switch
        {
            Operator.Add => Checked($"{left} + {right}", level),
            Operator.Subtract => Checked($"{left} - {right}", level),
            Operator.Multiply => Checked($"{left} * {right}", level),
            Operator.Divide => Divided(left, right, level),
            Operator.Min => Kept($"({left} < {right}) ? {left} : {right}", level),
            Operator.Max => Kept($"({left} > {right}) ? {left} : {right}", level),
            _ => throw new UnreachableException(),
        };
    }

    private string Apply(Applied applied, int level)
    {
        string operand = Of(applied.Operand, level);
        return applied.Function switch
        {
            Function.Negate => Kept($"0.0 - {operand}", level),
            Function.Abs => Kept($"({operand} < 0.0) ? (0.0 - {operand}) : {operand}", level),
            Function.Sign => Kept($"({operand} < 0.0) ? (-1.0) : (({operand} > 0.0) ? 1.0 : 0.0)", level),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>As <see cref="Common.Period.Wrap"/>.</summary>
    private string Wrap(Wrapped wrapped, int level)
    {
        string value = Of(wrapped.Operand, level);
        string share = Divided(value, Number(wrapped.Period), level + 1);
        return LessTurns(value, Kept($"{share} + 0.5", level + 1), wrapped.Period, level);
    }

    /// <summary>A value less so many whole periods. Their number is rounded down.</summary>
    private string LessTurns(string value, string turns, double period, int level)
    {
        string whole = entries["whole"];
        statements.Add($"{whole} := {Rounded(turns)}");
        statements.Add($"{whole} := ({whole} > {turns}) ? ({whole} - 1.0) : {whole}");
        statements.Add($"{whole} := {MayHaveFraction(turns)} ? {whole} : {turns}");
        string periods = Checked($"{Number(period)} * {whole}", level + 1);
        return Checked($"{value} - {periods}", level);
    }

    /// <summary>The library's '==' has a tolerance, so zero is found by two comparisons.</summary>
    private string Divided(string dividend, string divisor, int level)
    {
        Require($"(({divisor} < 0.0) || ({divisor} > 0.0))");
        return Checked($"{dividend} / ({Defined} ? {divisor} : 1.0)", level);
    }

    /// <summary>Arithmetic that may overflow. An infinite number is the only large one that halving leaves as it is.</summary>
    private string Checked(string arithmetic, int level)
    {
        string value = Kept(arithmetic, level);
        Require($"(({value} < 1.0) || (({value} * 0.5) < {value})) && (({value} > (-1.0)) || (({value} * 0.5) > {value}))");
        return Kept($"{Defined} ? {value} : 0.0", level);
    }

    private string Kept(string value, int level)
    {
        string entry = entries["operand", $"{level}"];
        statements.Add($"{entry} := {value}");
        return entry;
    }

    private void Require(string test) => statements.Add($"{Defined} := ({test}) ? {Defined} : 0");
}
