using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>What the conditions of a search's rules may test.</summary>
internal static class Gauges
{
    /// <summary>A slope is rounded as if it had this range, which leaves two decimals.</summary>
    private const double SlopeSpan = 3;

    /// <summary>The named states, the relations that the goal has, the measures, and the last move where that matters.</summary>
    public static IEnumerable<Gauge> Of(Workshop workshop, RunMemory[] moments) =>
    [
        .. States(workshop, moments),
        .. Relations(workshop, moments),
        .. Measures(workshop, moments),
        .. Recalls(workshop, moments),
        .. LastMoves(workshop, moments),
    ];

    /// <summary>What the search's sensing actions can tell of a region, with its windows narrowed to a share.</summary>
    public static IEnumerable<Condition> ConditionsOf(Workshop workshop, Region region, double share)
    {
        foreach (InStates literal in region.Literals.OfType<InStates>())
        {
            Variable variable = workshop.Words.Variables[literal.Variable];
            IEnumerable<string> names = literal.States.Select(state => variable.States![state]);
            foreach (int sensor in variable.Sensors.Intersect(workshop.Sensors))
            {
                SensingProfile profile = workshop.Words.Sensors[sensor];
                yield return new StateIs(profile.Name, [.. profile.States.Intersect(names)]);
            }
        }

        IEnumerable<InWindow> windows = region.Literals.OfType<InWindow>().Where(window => IsMeasured(workshop, window));
        foreach (InWindow window in windows.OrderBy(window => Array.IndexOf(workshop.Numbers, window.Dimension)))
        {
            yield return ConditionOf(workshop, window with { HalfWidth = share * window.HalfWidth });
        }
    }

    private static bool IsMeasured(Workshop workshop, InWindow window) => window.Variables.All(workshop.Numbers.Contains);

    private static IEnumerable<Gauge> States(Workshop workshop, RunMemory[] moments)
    {
        foreach (int sensor in workshop.Sensors)
        {
            SensingProfile profile = workshop.Words.Sensors[sensor];
            if (profile.Measures is null)
            {
                string?[] states = [.. moments.Select(moment => moment.StateOf(sensor))];
                yield return new NameGauge(states, names => OneOf(profile, names));
            }
        }
    }

    private static StateIs? OneOf(SensingProfile profile, List<string?> names)
    {
        List<string> known = [.. profile.States.Intersect(names).OfType<string>()];
        return known.Count > 0 ? new(profile.Name, known) : null;
    }

    private static IEnumerable<Gauge> Relations(Workshop workshop, RunMemory[] moments)
    {
        foreach (InWindow window in workshop.Model.Goal.Aims.SelectMany(aim => aim.Literals).OfType<InWindow>())
        {
            if (window.Links.Length > 0 && IsMeasured(workshop, window))
            {
                Scale scale = workshop.Model.Calibration.Scales[window.Dimension] with { Period = null };
                yield return Range(workshop, moments, ConditionOf(workshop, window).Value, scale);
            }
        }
    }

    private static IEnumerable<Gauge> Measures(Workshop workshop, RunMemory[] moments) =>
        workshop.Numbers.Select(v => Range(workshop, moments, workshop.Words.MeasureOf(v), workshop.Model.Calibration.Scales[v]));

    private static IEnumerable<Gauge> Recalls(Workshop workshop, RunMemory[] moments) =>
        from recall in workshop.Recalls
        let written = recall.Written(workshop.Words)
        let unit = recall.Unit(workshop.Model.Calibration.Scales)
        select new RangeGauge(written, new(-unit, unit, null), moments.Select(workshop.Simulator.Layout.Compile(written)))
        {
            PassesOverUndefined = true,
        };

    private static RangeGauge Range(Workshop workshop, RunMemory[] moments, Expression expression, Scale scale) =>
        new(expression, scale, moments.Select(workshop.Simulator.Layout.Compile(expression)));

    private static IEnumerable<Gauge> LastMoves(Workshop workshop, RunMemory[] moments)
    {
        IEnumerable<string> behaviours = workshop.Model.Relevance.Histories
            .SelectMany(history => history.Actions.TakeLast(1))
            .Where(action => action < workshop.Words.Basic)
            .Select(workshop.Words.NameOf)
            .Distinct();
        foreach (string behaviour in behaviours)
        {
            string?[] values = [.. moments.Select(moment => moment.LastMove?.Call.Name == behaviour ? behaviour : null)];
            yield return new NameGauge(values, names => names is [{ } name] ? new LastMoveIs(name) : null);
        }
    }

    /// <summary>
    /// A window as a rule's condition: a range of a number less what it follows, such as peg_x − 1.07 × hole_x.
    /// </summary>
    private static Between ConditionOf(Workshop workshop, InWindow window)
    {
        Expression relation = workshop.Words.MeasureOf(window.Dimension);
        double centre = window.Centre;
        foreach (Link link in window.Links)
        {
            Expression partner = workshop.Words.MeasureOf(link.Partner);
            double origin = link.Period is null ? 0 : Rounding.Round(link.Origin);
            partner = link.Period is { } period ? new Wrapped(partner - origin, period) : partner;
            double size = Rounding.Round(Math.Abs(link.Slope), SlopeSpan);
            size = size == 0 ? Rounding.Round(Math.Abs(link.Slope)) : size;
            relation = link.Slope < 0 ? relation + size * partner : relation - size * partner;
            centre += link.Slope * (origin - link.Origin);
        }

        if (window is { Links: [_, ..], Turn: { } turn })
        {
            relation = new Wrapped(relation - Rounding.Round(centre), turn);
            centre = 0;
        }

        double span = workshop.Model.Calibration.Scales[window.Dimension].Span;
        double? ownPeriod = window.Links is [] ? window.Period : null;
        centre = Period.Wrap(centre, ownPeriod);
        double min = Rounding.Round(centre - window.HalfWidth, span);
        double max = Rounding.Round(centre + window.HalfWidth, span);
        return new(relation, min, max, ownPeriod);
    }
}
