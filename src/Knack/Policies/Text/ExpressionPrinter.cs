using System.Diagnostics;
using System.Text;

namespace Knack.Policies;

/// <summary>Writes expressions as <see cref="ExpressionParser"/> reads them.</summary>
internal sealed class ExpressionPrinter(Notation notation)
{
    /// <summary>How tightly a piece of text holds together. A looser piece needs brackets within a tighter one.</summary>
    private enum Binding
    {
        Sum,
        Product,
        Signed,
        Atom,
    }

    public string Of(Formula formula)
    {
        if (formula.TryLinear(out double offset, out IReadOnlyList<Term>? terms))
        {
            List<(double, string?)> parts = Notation.AreSame(offset, 0) ? [] : [(offset, null)];
            parts.AddRange(terms.Select(term => (term.Gain, (string?)Difference(term))));
            return Sum(parts);
        }

        // Without brackets it would be read as a linear formula, whose offset is added last.
        bool needsBrackets = notation.IsExact && LooksLinear(formula.Value);
        return needsBrackets ? $"({Of(formula.Value)})" : Of(formula.Value);
    }

    public string Of(Expression expression) =>
        Write(notation.IsExact ? expression : expression.Rewrite(Tidy), Binding.Sum, isInWrap: false);

    /// <summary>A sum such as "3 - 0.9 × yaw". The short notation leaves out parts with a coefficient of zero.</summary>
    public string Sum(IEnumerable<(double Coefficient, string? Name)> parts)
    {
        StringBuilder text = new();
        foreach ((double coefficient, string? name) in parts.Where(part => notation.IsExact || part.Coefficient != 0))
        {
            bool isNegative = double.IsNegative(coefficient) && !OpenNumber.Is(coefficient);
            if (text.Length > 0)
            {
                text.Append(isNegative ? " - " : " + ");
            }
            else if (isNegative)
            {
                text.Append('-');
            }

            text.Append(Multiple(notation.Number(Math.Abs(coefficient)), name));
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    private static string Multiple(string size, string? name) => (size, name) switch
    {
        (_, null) => size,
        ("1", _) => name,
        _ => $"{size} × {name}",
    };

    /// <summary>Whether it is a constant, to which terms are added one by one.</summary>
    private static bool LooksLinear(Expression expression)
    {
        while (expression is Operation { Operator: Operator.Add or Operator.Subtract } sum
            && LinearForm.TermOf(sum.Right) is not null)
        {
            expression = sum.Left;
        }

        return expression is Constant;
    }

    /// <summary>Leaves out what changes nothing, and subtracts where a negative number would be added.</summary>
    private static Expression Tidy(Expression expression) => expression switch
    {
        Operation(Operator.Add or Operator.Subtract, var left, Constant(0)) => left,
        Operation(Operator.Add, Constant(0), var right) => right,
        Operation(Operator.Multiply, Constant(1), var right) => right,
        Operation(Operator.Multiply, Constant(-1), var right) => -right,
        Operation(Operator.Add, var left, var right) when Opposite(right) is { } positive => left - positive,
        Operation(Operator.Subtract, var left, var right) when Opposite(right) is { } positive => left + positive,
        _ => expression,
    };

    /// <summary>An expression without its leading minus, or null if it has none.</summary>
    private static Expression? Opposite(Expression expression) => expression switch
    {
        Constant(< 0 and var value) => new Constant(-value),
        Applied(Function.Negate, var operand) => operand,
        Operation(Operator.Multiply, Constant(< 0 and var gain), var right) => -gain * right,
        _ => null,
    };

    private static Binding BindingOf(Expression expression) => expression switch
    {
        Operation { Operator: Operator.Add or Operator.Subtract } => Binding.Sum,
        Operation { Operator: Operator.Multiply or Operator.Divide } => Binding.Product,
        Applied { Function: Function.Negate } => Binding.Signed,
        _ => Binding.Atom,
    };

    /// <summary>A term without its gain. The wrap that its measure's own period implies goes without saying.</summary>
    private string Difference(Term term)
    {
        Measured measured = new(term.Sensing, term.Measure);
        bool isImplied = notation.Names is null || notation.Names.PeriodOf(measured) == term.Period;
        string name = isImplied || term.Period is not null ? notation.Measure(measured) : Raw(measured);
        bool hasOrigin = notation.IsExact ? !Notation.AreSame(term.Origin, 0) : term.Origin != 0;
        string difference = hasOrigin ? Shifted(name, term.Origin) : name;
        if (!isImplied && term.Period is { } period)
        {
            return $"{Notation.Wrap}({difference}, {notation.Number(period)})";
        }

        return hasOrigin ? $"({difference})" : difference;
    }

    private string Shifted(string name, double origin) =>
        OpenNumber.Is(origin) ? $"{name} - {OpenNumber.Mark}" : Sum([(1, name), (-origin, null)]);

    /// <summary>A measure as it was read. The bare name of a periodic one would be wrapped.</summary>
    private string Raw(Measured measured) => notation.Names?.PeriodOf(measured) is null
        ? notation.Measure(measured)
        : $"{Notation.Unwrapped} {notation.Measure(measured)}";

    private string Write(Expression expression, Binding least, bool isInWrap)
    {
        string Part(Expression part, Binding binding = Binding.Sum) => Write(part, binding, isInWrap);

        string text = expression switch
        {
            Constant constant => notation.Number(constant.Value),
            Measured measured => isInWrap ? notation.Measure(measured) : Raw(measured),
            Sent sent => $"{notation.Name(sent.Behaviour)}'s last {notation.Name(sent.Parameter)}",
            Operation(Operator.Add, var left, var right) => $"{Part(left)} + {Part(right, Binding.Product)}",
            Operation(Operator.Subtract, var left, var right) => $"{Part(left)} - {Part(right, Binding.Product)}",
            Operation(Operator.Multiply, var left, var right) => $"{Part(left, Binding.Product)} × {Part(right, Binding.Signed)}",
            Operation(Operator.Divide, var left, var right) => $"{Part(left, Binding.Product)} / {Part(right, Binding.Signed)}",
            Operation(var kind, var left, var right) => $"{Notation.WordFor(kind)}({Part(left)}, {Part(right)})",
            Applied(Function.Negate, Constant constant) => $"-({Part(constant)})",
            Applied(Function.Negate, var operand) => $"-{Part(operand, Binding.Atom)}",
            Applied(var function, var operand) => $"{Notation.WordFor(function)}({Part(operand)})",
            Wrapped(var operand, var period) =>
                $"{Notation.Wrap}({Write(operand, Binding.Sum, isInWrap: true)}, {notation.Number(period)})",
            _ => throw new UnreachableException(),
        };
        return BindingOf(expression) < least ? $"({text})" : text;
    }
}
