using System.Diagnostics;
using Knack.Common;

namespace Knack.Policies;

/// <summary>What each expression, formula and condition means, as a function of a run's memory. NaN is "undefined".</summary>
internal static class Meaning
{
    public static Func<RunMemory, double> Of(Expression expression, Layout layout) => expression switch
    {
        Constant constant => Always(Finite(constant.Value)),
        Measured measured => Read(measured, layout),
        Sent sent => LastValue(sent.Behaviour, sent.Parameter),
        Operation operation => Combine(operation.Operator, Of(operation.Left, layout), Of(operation.Right, layout)),
        Applied applied => Apply(applied.Function, Of(applied.Operand, layout)),
        Wrapped wrapped => Wrap(Of(wrapped.Operand, layout), wrapped.Period),
        _ => throw new UnreachableException(),
    };

    public static Func<RunMemory, bool> Of(Condition condition, Layout layout) => condition switch
    {
        StateIs state => IsAmong(layout.SensorOf(state.Sensing), [.. state.States], state.IsPrevious),
        AnyReading any => HasRead(layout.SensorOf(any.Sensing)),
        Between range => IsWithin(Of(range.Value, layout), range),
        LastMoveIs move => LastMoveWas(move.Behaviour),
        _ => throw new UnreachableException(),
    };

    /// <summary>The value that a formula gives for that of its expression. Adding 0 turns a negative zero into zero.</summary>
    public static double Limit(double value, Formula formula)
    {
        double within = Math.Clamp(Finite(value) + 0.0, formula.Min, formula.Max);
        return formula.Step is { } step ? Math.Min(Grid.Nearest(within, formula.Min, step), formula.Max) : within;
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static Func<RunMemory, double> Always(double value) => _ => value;

    private static Func<RunMemory, double> Read(Measured measured, Layout layout)
    {
        if (layout.SlotOf(layout.SensorOf(measured.Sensing), measured.Measure) is not { } slot)
        {
            return Always(double.NaN);
        }

        return measured.IsPrevious ? memory => memory.PreviousNumber(slot) : memory => memory.Number(slot);
    }

    private static Func<RunMemory, double> LastValue(string behaviour, string parameter) =>
        memory => memory.LastSent(behaviour, parameter);

    private static Func<RunMemory, double> Combine(Operator kind, Func<RunMemory, double> left, Func<RunMemory, double> right) =>
        kind switch
        {
            Operator.Add => memory => Finite(left(memory) + right(memory)),
            Operator.Subtract => memory => Finite(left(memory) - right(memory)),
            Operator.Multiply => memory => Finite(left(memory) * right(memory)),
            Operator.Divide => memory => Finite(left(memory) / right(memory)),
            Operator.Min => memory => Math.Min(left(memory), right(memory)),
            Operator.Max => memory => Math.Max(left(memory), right(memory)),
            _ => throw new UnreachableException(),
        };

    private static Func<RunMemory, double> Apply(Function function, Func<RunMemory, double> operand) => function switch
    {
        Function.Negate => memory => -operand(memory),
        Function.Abs => memory => Math.Abs(operand(memory)),
        Function.Sign => memory => Sign(operand(memory)),
        Function.Sqrt => memory => Math.Sqrt(operand(memory)),
        Function.Exp => memory => Finite(Math.Exp(operand(memory))),
        Function.Log => memory => Finite(Math.Log(operand(memory))),
        Function.Sin => memory => Math.Sin(operand(memory)),
        Function.Cos => memory => Math.Cos(operand(memory)),
        _ => throw new UnreachableException(),
    };

    private static double Sign(double value) => double.IsNaN(value) ? value : Math.Sign(value);

    private static Func<RunMemory, double> Wrap(Func<RunMemory, double> operand, double period) =>
        memory => Finite(Period.Wrap(operand(memory), period));

    private static Func<RunMemory, bool> IsAmong(int sensor, string[] states, bool isPrevious) => isPrevious
        ? memory => Contains(states, memory.PreviousStateOf(sensor))
        : memory => Contains(states, memory.StateOf(sensor));

    private static bool Contains(string[] states, string? state)
    {
        foreach (string each in states)
        {
            if (each == state)
            {
                return true;
            }
        }

        return false;
    }

    private static Func<RunMemory, bool> HasRead(int sensor) => memory => memory.HasRead(sensor);

    private static Func<RunMemory, bool> IsWithin(Func<RunMemory, double> value, Between range)
    {
        double min = range.Min ?? double.NegativeInfinity;
        double max = range.Max ?? double.PositiveInfinity;
        double? period = range.Period;
        return memory => Period.Within(value(memory), min, max, period);
    }

    private static Func<RunMemory, bool> LastMoveWas(string? behaviour) => behaviour is null
        ? memory => memory.LastMove is null
        : memory => memory.LastMove?.Call is { IsBasic: false } call && call.Name == behaviour;
}
