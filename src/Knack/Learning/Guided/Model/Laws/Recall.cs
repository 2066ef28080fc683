using Knack.Policies;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// A number that the previous reading or move gives. It stands in for what no reading shows: a lag, a backlash, or the side of
/// a peak. Laws and rules can both use it. It is NaN until the run has made the move that it needs.
/// </summary>
internal abstract record Recall
{
    /// <summary>Those that may tell what a behaviour does to a number.</summary>
    public static IEnumerable<Recall> All(Vocabulary words, int action, int variable)
    {
        Trend[] trends = words.Variables[variable].Measure is { Period: null } ? [new(variable)] : [];
        Direction[] directions = [.. words.ParametersOf(action).Index()
            .Where(each => each.Item.IsSigned)
            .Select(each => new Direction(action, each.Index))];
        return [.. trends, .. directions, .. trends.SelectMany(_ => directions, (trend, way) => new Uphill(trend, way))];
    }

    public abstract double Of(Situation at);

    /// <summary>The same in the rule language.</summary>
    public abstract Expression Written(Vocabulary words);

    /// <summary>Its usual size.</summary>
    public virtual double Unit(Scale[] scales) => 1;
}

/// <summary>How far the last move changed a number.</summary>
internal sealed record Trend(int Variable) : Recall
{
    public override double Of(Situation at) => at.Values[Variable] - (at.LastMove?.Before.Values[Variable] ?? double.NaN);

    public override Expression Written(Vocabulary words) =>
        words.MeasureOf(Variable) - (words.MeasureOf(Variable) with { IsPrevious = true });

    public override double Unit(Scale[] scales) => scales[Variable].Span / 2;
}

/// <summary>The sign that a behaviour's parameter had when that last ran.</summary>
internal sealed record Direction(int Action, int Parameter) : Recall
{
    public override double Of(Situation at)
    {
        PastStep? step = at.Last;
        while (step is not null && step.Action != Action)
        {
            step = step.Before.Last;
        }

        return step is null ? double.NaN : Math.Sign(step.Parameters[Parameter]);
    }

    public override Expression Written(Vocabulary words) =>
        new Applied(Function.Sign, new Sent(words.NameOf(Action), words.ParametersOf(Action)[Parameter].Name));
}

/// <summary>The direction of a parameter in which a number has just risen.</summary>
internal sealed record Uphill(Trend Trend, Direction Direction) : Recall
{
    public override double Of(Situation at) =>
        Trend.Of(at) * Direction.Of(at) is var product && double.IsNaN(product) ? double.NaN : Math.Sign(product);

    public override Expression Written(Vocabulary words) =>
        new Applied(Function.Sign, Trend.Written(words)) * Direction.Written(words);
}
