using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>What the conditions of a search's rules may test.</summary>
internal static class Gauges
{
    /// <summary>The named states, the relations that the goal has, the measures, and the last move where that matters.</summary>
    public static IEnumerable<Gauge> Of(Workshop workshop, RunMemory[] moments)
    {
        Vocabulary words = workshop.Words;
        Scale[] scales = workshop.Model.Calibration.Scales;
        Gauge Range(Expression expression, Scale scale) =>
            new RangeGauge(expression, scale, moments.Select(workshop.Simulator.Layout.Compile(expression)));
        IEnumerable<Gauge> states =
            from sensor in workshop.Sensors
            let profile = words.Sensors[sensor]
            where profile.Measures is null
            select new NameGauge(
                [.. moments.Select(moment => moment.StateOf(sensor))],
                names => profile.States.Intersect(names).OfType<string>().ToList() is [_, ..] known ? new StateIs(profile.Name, known) : null);
        IEnumerable<Gauge> relations = workshop.Model.Goal.Aims.SelectMany(aim => aim.Literals).OfType<InWindow>()
            .Where(window => window.Links.Length > 0 && window.Variables.All(workshop.Numbers.Contains))
            .Select(window => Range(ConditionOf(workshop, window).Value, scales[window.Dimension] with { Period = null }));
        IEnumerable<Gauge> lastMoves =
            from history in workshop.Model.Relevance.Histories
            from action in history.Actions.TakeLast(1)
            where action < words.Basic
            group action by words.NameOf(action) into same
            select new NameGauge(
                [.. moments.Select(moment => moment.LastMove?.Call.Name == same.Key ? same.Key : null)],
                names => names is [{ } name] ? new LastMoveIs(name) : null);
        return [.. states, .. relations, .. workshop.Numbers.Select(v => Range(workshop.MeasureOf(v), scales[v])), .. lastMoves];
    }

    /// <summary>What the search's sensing actions can tell of a region, with its windows narrowed to a share.</summary>
    public static IEnumerable<Condition> ConditionsOf(Workshop workshop, Region region, double share)
    {
        Vocabulary words = workshop.Words;
        IEnumerable<Condition> states =
            from literal in region.Literals.OfType<InStates>()
            let variable = words.Variables[literal.Variable]
            from sensor in variable.Sensors.Intersect(workshop.Sensors)
            select new StateIs(words.Sensors[sensor].Name, [.. words.Sensors[sensor].States.Intersect(literal.States.Select(state => variable.States![state]))]);
        IEnumerable<Condition> ranges =
            from window in region.Literals.OfType<InWindow>()
            where window.Variables.All(workshop.Numbers.Contains)
            orderby window.Dimension
            select ConditionOf(workshop, window with { HalfWidth = share * window.HalfWidth });
        return states.Concat(ranges);
    }

    /// <summary>
    /// A window as a rule's condition: a range of a number less what it follows, such as peg_x − 1.07 × hole_x.
    /// </summary>
    private static Between ConditionOf(Workshop workshop, InWindow window)
    {
        Expression relation = workshop.MeasureOf(window.Dimension);
        double centre = window.Centre;
        foreach (Link link in window.Links)
        {
            Expression partner = workshop.MeasureOf(link.Partner);
            double origin = link.Period is null ? 0 : Rounding.Round(link.Origin);
            partner = link.Period is { } period ? new Wrapped(partner - origin, period) : partner;
            double size = Rounding.Round(Math.Abs(link.Slope), span: 3);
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
        centre = Common.Period.Wrap(centre, ownPeriod);
        return new(relation, Rounding.Round(centre - window.HalfWidth, span), Rounding.Round(centre + window.HalfWidth, span), ownPeriod);
    }
}
