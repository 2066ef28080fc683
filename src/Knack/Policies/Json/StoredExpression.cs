using System.Diagnostics;
using System.Text.Json;

namespace Knack.Policies;

/// <summary>An expression as a JSON tree. Each node has the keys of one kind of expression.</summary>
internal sealed record StoredExpression
{
    private const string Wrap = "wrap";

    private static readonly Dictionary<string, Operator> Operators = Enum.GetValues<Operator>().ToDictionary(NameOf);
    private static readonly Dictionary<string, Function> Functions = Enum.GetValues<Function>().ToDictionary(NameOf);

    public double? Number { get; init; }

    public string? Sensing { get; init; }

    public string? Measure { get; init; }

    public bool? Previous { get; init; }

    public string? Behaviour { get; init; }

    public string? Parameter { get; init; }

    public string? Op { get; init; }

    public StoredExpression? Left { get; init; }

    public StoredExpression? Right { get; init; }

    public StoredExpression? Operand { get; init; }

    public double? Period { get; init; }

    public static StoredExpression Of(Expression expression) => expression switch
    {
        Constant constant => new() { Number = constant.Value },
        Measured read => new() { Sensing = read.Sensing, Measure = read.Measure, Previous = read.IsPrevious ? true : null },
        Sent sent => new() { Behaviour = sent.Behaviour, Parameter = sent.Parameter },
        Operation operation => new() { Op = NameOf(operation.Operator), Left = Of(operation.Left), Right = Of(operation.Right) },
        Applied applied => new() { Op = NameOf(applied.Function), Operand = Of(applied.Operand) },
        Wrapped wrapped => new() { Op = Wrap, Operand = Of(wrapped.Operand), Period = wrapped.Period },
        _ => throw new UnreachableException(),
    };

    /// <exception cref="JsonException">It is no expression.</exception>
    public Expression ToExpression() => this switch
    {
        { Number: { } number } => new Constant(number),
        { Sensing: { } sensing, Measure: { } measure } => new Measured(sensing, measure) { IsPrevious = Previous == true },
        { Behaviour: { } behaviour, Parameter: { } parameter } => new Sent(behaviour, parameter),
        { Op: Wrap, Operand: { } operand, Period: { } period } => new Wrapped(operand.ToExpression(), period),
        { Op: { } name, Operand: { } operand } when Functions.TryGetValue(name, out Function function) =>
            new Applied(function, operand.ToExpression()),
        { Op: { } name, Left: { } left, Right: { } right } when Operators.TryGetValue(name, out Operator known) =>
            new Operation(known, left.ToExpression(), right.ToExpression()),
        _ => throw new JsonException("An expression needs a number, a measure, a parameter, or a known 'op' with its operands."),
    };

    private static string NameOf<T>(T member)
        where T : struct, Enum => member.ToString().ToLowerInvariant();
}
