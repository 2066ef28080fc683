using Knack.Policies;

namespace Knack.Learning.Tests.Rules;

/// <summary>Draws expressions, conditions and formulas of every kind. Many numbers are round, so some divisors are 0.</summary>
internal sealed class RandomExpressions(Random random, IReadOnlyList<SensingAction> sensing, IReadOnlyList<Behaviour> behaviours)
{
    /// <summary>The functions that a behaviour tree can work out.</summary>
    public static readonly Function[] Scriptable = [Function.Negate, Function.Abs, Function.Sign];

    public IReadOnlyList<Function> Functions { get; init; } = Enum.GetValues<Function>();

    public T Any<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public double Number() => random.Next(30) switch
    {
        0 => Any(1e300, -1e300, 1e-300, 3e15, 7e17, -0.0),
        < 20 => Any(0, 1, -1, 0.5, 0.25, 2, -10, 90),
        _ => 4 * random.NextDouble() - 2,
    };

    public Expression Expression(int depth = 3) => random.Next(depth == 0 ? 10 : 24) switch
    {
        < 3 => new Constant(Number()),
        < 7 => Measured(),
        < 9 => Measured() with { IsPrevious = true },
        < 10 => Sent(),
        < 19 => new Operation(Any(Enum.GetValues<Operator>()), Expression(depth - 1), Expression(depth - 1)),
        < 22 => new Applied(Any(Functions), Expression(depth - 1)),
        _ => new Wrapped(Expression(depth - 1), Any(360, 0.5)),
    };

    public Condition Condition() => random.Next(12) switch
    {
        0 => new AnyReading(Any(sensing).Name),
        1 => new LastMoveIs(null),
        < 4 => new LastMoveIs(Any(behaviours).Name),
        < 6 => State() with { IsPrevious = true },
        _ => Range(),
    };

    public StateIs State()
    {
        var action = Any(sensing);
        return new(action.Name, [.. (action.Reports ?? ["any"]).Where(_ => random.Next(3) > 0)]);
    }

    public Formula Formula(Parameter parameter) =>
        new(Expression(), parameter.Min - Any(0, 0, 1), parameter.Max * Any(1, 1, 0.9, 2));

    public Measured Measured()
    {
        var action = Any([.. sensing.Where(each => each.Measures is not null)]);
        return new(action.Name, Any(action.Measures).Name);
    }

    private Between Range()
    {
        var from = Number();
        return Any<Between>(
            new(Expression(), from, null),
            new(Expression(), null, from),
            new(Expression(), null, null),
            new(Expression(), from, from + Any(0.5, 100)),
            new(Expression(), from, from + Any(0.5, 100), Any(360, 2)));
    }

    private Sent Sent()
    {
        var behaviour = Any([.. behaviours.Where(each => each.Parameters.Count > 0)]);
        return new(behaviour.Name, Any(behaviour.Parameters).Name);
    }
}
