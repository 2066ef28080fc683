using System.Globalization;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Planning;

/// <summary>
/// Turns a route that was steered for one situation into a rule whose parameters follow the readings around it.
/// </summary>
internal static class Formulas
{
    /// <summary>The step for derivatives, and the least share of a parameter's range that a term must be able to move.</summary>
    private const double Nudge = 0.005;

    public static Call Fixed(Vocabulary words, int action) => new(
        words.NameOf(action),
        words.Request(action, words.Neutral(action))?.ToDictionary(each => each.Key, each => Formula.Constant(each.Value)));

    /// <summary>Four significant digits, so that the policy is what is printed.</summary>
    public static double Round(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>To a power of ten that is about a thousandth of a range.</summary>
    public static double Round(double value, double span) => Math.Pow(10, Math.Floor(Math.Log10(span / 300))) is var unit
        ? double.Parse((Math.Round(value / unit) * unit).ToString("G12", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture) + 0.0
        : 0;

    /// <summary>A share of a formula that follows the readings, counted from the value nearest to zero.</summary>
    public static Formula Scaled(Formula formula, double share) => formula.Value is Constant ? formula : Formula.Linear(
        Round(double.Lerp(Math.Clamp(0, formula.Min, formula.Max), formula.Offset(), share)),
        formula.Terms().Select(term => term with { Gain = Round(share * term.Gain) }), formula.Min, formula.Max);

    /// <summary>The first-order expansion of a route's parameters around a situation, in the numbers that can be read.</summary>
    /// <returns>For each step, and then for the basic behaviour, a formula for each parameter.</returns>
    public static Formula[][] Linearise(
        WorldModel model, Situation origin, IReadOnlyList<Edge> route, Region? basicAim, int[] readable)
    {
        Scale[] scales = model.Calibration.Scales;
        origin = readable.Aggregate(origin, (at, v) =>
            at.With(v, Round(scales[v].Period is null ? at.Values[v] : scales[v].Wrap(at.Values[v]), scales[v].Span)));
        double[][] centre = Steer(model, origin, route, basicAim, null);
        double[][][] nudged = [.. readable.Select(
            v => Steer(model, origin.With(v, origin.Values[v] + Nudge * scales[v].Span), route, basicAim, centre))];
        return [.. route.Select(edge => edge.Action).Append(model.Words.Basic).Select(Formula[] (action, step) =>
        [
            .. model.Words.ParametersOf(action).Select((parameter, p) =>
            {
                (double min, double max) = model.OpenRange(action, parameter);
                IEnumerable<Term> terms =
                    from each in readable.Index()
                    let variable = model.Words.Variables[each.Item]
                    let change = nudged[each.Index][step][p] - centre[step][p]
                    where Math.Abs(change) > 4 * Nudge * Nudge * (parameter.Max - parameter.Min)
                    select new Term(
                        model.Words.Sensors[variable.Sensors[0]].Name, variable.Measure!.Name,
                        Round(change / (Nudge * scales[each.Item].Span)),
                        origin.Values[each.Item], variable.Measure.Period);
                return Formula.Linear(Round(centre[step][p], parameter.Max - parameter.Min), [.. terms], min, max);
            }),
        ])];
    }

    private static double[][] Steer(WorldModel model, Situation at, IReadOnlyList<Edge> route, Region? basicAim, double[][]? near)
    {
        List<double[]> chosen = [];
        foreach (Edge edge in route)
        {
            double[] start = near?[chosen.Count] ?? Steering.Toward(model, at, edge.Action, edge.Aim ?? new([], 0));
            double[] free = edge.Aim is null ? [] : Steering.Refine(model, at, edge.Action, edge.Aim, start, 2);

            // A behaviour that comes again was held back by its range the first time, and keeps that value.
            bool repeated = route.Skip(chosen.Count + 1).Any(later => later.Action == edge.Action)
                && edge.Parameters.Index()
                    .Any(each => model.OpenRange(edge.Action, model.Words.ParametersOf(edge.Action)[each.Index])
                    is var (min, max) && (each.Item <= min || each.Item >= max));
            chosen.Add([.. free.Select((value, p) => repeated || !double.IsFinite(value) ? edge.Parameters[p] : value)]);
            at = model.Predict(at, edge.Action, chosen[^1]).After;
        }

        return [.. chosen, basicAim is null ? model.Words.Neutral(model.Words.Basic) : Steering.ForBasic(model, at, basicAim)];
    }
}
