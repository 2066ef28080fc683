using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>What a term of a formula multiplies.</summary>
/// <param name="Written">It, in the rule language.</param>
/// <param name="Of">Gives its value in a situation.</param>
/// <param name="Unit">The size of its range.</param>
internal sealed record Input(Expression Written, Func<Situation, double> Of, double Unit)
{
    /// <summary>The measure and its origin, if it is just their difference.</summary>
    public (int Variable, double Origin)? Plain { get; private init; }

    /// <summary>A measure, counted from an origin. An angle is taken the short way round.</summary>
    public static Input From(WorldModel model, int v, double origin)
    {
        Scale scale = model.Calibration.Scales[v];
        origin = Rounding.Round(scale.Wrap(origin), scale.Span);
        Expression difference = model.Words.MeasureOf(v) - origin;
        Expression written = scale.Period is { } period ? new Wrapped(difference, period) : difference;
        return new(written, at => scale.Wrap(at.Values[v] - origin), scale.Span) { Plain = (v, origin) };
    }

    /// <summary>How far an angle is from the middle of a window that follows another angle, the short way round.</summary>
    public static Input Between(WorldModel model, InWindow window)
    {
        Link link = window.Links[0];
        Scale scale = model.Calibration.Scales[window.Dimension];
        int sign = Math.Sign(link.Slope);
        double origin = Rounding.Round(scale.Wrap(window.Centre - sign * link.Origin), scale.Span);
        Measured own = model.Words.MeasureOf(window.Dimension);
        Measured other = model.Words.MeasureOf(link.Partner);
        double Of(Situation at) => scale.Wrap(at.Values[window.Dimension] - sign * at.Values[link.Partner] - origin);
        return new(new Wrapped((sign < 0 ? own + other : own - other) - origin, scale.Span), Of, scale.Span);
    }

    public static Input From(WorldModel model, Recall recall) =>
        new(recall.Written(model.Words), recall.Of, recall.Unit(model.Calibration.Scales));

    public Input Times(Input other) => new(Written * other.Written, at => Of(at) * other.Of(at), Unit * other.Unit);

    public Input Sign() => new(new Applied(Function.Sign, Written), at => double.CopySign(1, Of(at)), 1);
}
