using System.Diagnostics;
using System.Text.Json;

namespace Knack.Policies;

/// <summary>
/// A condition as JSON. One that asks only about a state or a bare measure of this look has the key <c>sensing</c>. The others
/// lack that key, which release 1.1.0 requires, so that it refuses them and cannot misread them.
/// </summary>
internal sealed record StoredCondition
{
    public string? Sensing { get; init; }

    /// <summary>The sensing action whose previous reading must be one of the states.</summary>
    public string? Previous { get; init; }

    public IReadOnlyList<string>? States { get; init; }

    public MeasureRange? Range { get; init; }

    public StoredExpression? Value { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public double? Period { get; init; }

    public string? LastMove { get; init; }

    public bool? NoMoveYet { get; init; }

    public static StoredCondition Of(Condition condition) => condition switch
    {
        StateIs { IsPrevious: true } state => new() { Previous = state.Sensing, States = state.States },
        StateIs state => new() { Sensing = state.Sensing, States = state.States, Period = state.Idle?.Period },
        AnyReading any => new() { Sensing = any.Sensing, Period = any.Idle?.Period },
        Between { Value: Measured { IsPrevious: false } read } range => new()
        {
            Sensing = read.Sensing,
            States = range.Idle?.States,
            Range = new(read.Measure, range.Min, range.Max),
            Period = range.Period,
        },
        Between range =>
            new() { Value = StoredExpression.Of(range.Value), Min = range.Min, Max = range.Max, Period = range.Period },
        LastMoveIs { Behaviour: null } => new() { NoMoveYet = true },
        LastMoveIs move => new() { LastMove = move.Behaviour },
        _ => throw new UnreachableException(),
    };

    /// <exception cref="JsonException">It is no condition.</exception>
    public Condition ToCondition() => this switch
    {
        { Sensing: { } sensing, Range: { } range } =>
            new Between(new Measured(sensing, range.Measure), range.Min, range.Max, Period) { Idle = IdleKeys.Of(States, null) },
        { Sensing: { } sensing, States: { } states } => new StateIs(sensing, states) { Idle = IdleKeys.Of(null, Period) },
        { Sensing: { } sensing } => new AnyReading(sensing) { Idle = IdleKeys.Of(null, Period) },
        { Previous: { } sensing, States: { } states } => new StateIs(sensing, states) { IsPrevious = true },
        { Value: { } value } => new Between(value.ToExpression(), Min, Max, Period),
        { LastMove: { } behaviour } => new LastMoveIs(behaviour),
        { NoMoveYet: true } => new LastMoveIs(null),
        _ => throw new JsonException("A condition needs a sensing action, a value or a last move."),
    };
}

/// <summary>States that are stored beside a range, or a period that is stored without one.</summary>
internal sealed record IdleKeys(IReadOnlyList<string>? States, double? Period)
{
    public static IdleKeys? Of(IReadOnlyList<string>? states, double? period) =>
        states is null && period is null ? null : new(states, period);
}
