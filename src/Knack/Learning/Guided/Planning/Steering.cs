using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>Chooses parameters that bring the numbers to the middle of a region.</summary>
internal static class Steering
{
    private const int Iterations = 2, MostAims = 3;

    /// <summary>The step for derivatives, as a share of a parameter's range.</summary>
    private const double Nudge = 0.01;

    /// <summary>The regions to steer for from a situation. Those for its named states come first.</summary>
    public static IEnumerable<Region> Aims(WorldModel model, Situation at) =>
        model.Goal.Aims.OrderBy(aim => !aim.IsForStatesOf(at)).Take(MostAims);

    /// <summary>
    /// The best parameters for the basic behaviour here, the region that they aim for, and the chance of success.
    /// </summary>
    public static (double[] Parameters, Region? Aim, double Chance) Try(WorldModel model, Situation at)
    {
        int basic = model.Words.Basic;
        if (!model.Words.Allows(basic, at))
        {
            return (model.Words.Neutral(basic), null, 0);
        }

        return model.Words.ParametersOf(basic).Count == 0 || model.Goal.Aims.Count == 0
            ? (model.Words.Neutral(basic), null, model.Goal.Chance(at, model.Words.Neutral(basic)))
            : Aims(model, at).Select(aim => (Parameters: Clamp(model, basic, ForBasic(model, at, aim)), Aim: aim))
                .Select(each => (each.Parameters, (Region?)each.Aim, Chance: model.Goal.Chance(at, each.Parameters)))
                .MaxBy(each => each.Chance);
    }

    /// <summary>Each parameter at the centre of its window, whatever its range. The others are as in a success.</summary>
    public static double[] ForBasic(WorldModel model, Situation at, Region aim)
    {
        IReadOnlyList<Parameter> declared = model.Words.ParametersOf(model.Words.Basic);
        double[] parameters = model.Words.Neutral(model.Words.Basic);
        if (model.Goal.HitsIn(aim) is [_, ..] hits)
        {
            parameters = [.. parameters.Select((neutral, i) =>
                Math.Clamp(neutral, hits.Min(hit => hit.Parameters[i]), hits.Max(hit => hit.Parameters[i])))];
        }

        foreach (InWindow window in aim.Literals.OfType<InWindow>().Where(each => each.Dimension >= at.Values.Length)
            .OrderBy(each => each.Dimension))
        {
            int index = window.Dimension - at.Values.Length;
            double middle = (declared[index].Min + declared[index].Max) / 2, centre = window.CentreAt(at.Values, parameters);
            parameters[index] = double.IsNaN(centre) ? parameters[index] : middle + Period.Wrap(centre - middle, window.Turn);
        }

        return parameters;
    }

    /// <summary>
    /// The best parameters of a behaviour within their open ranges. An angle may be nearer the other way round.
    /// </summary>
    public static double[] Toward(WorldModel model, Situation at, int action, Region aim)
    {
        double[] neutral = model.Words.Neutral(action), free = Refine(model, at, action, aim, neutral, Iterations);
        double[] best = Clamp(model, action, free);
        bool isPlain = model.Relevance.Numbers.All(v => model[action].LawOf(v).IsLinear
            && (best.SequenceEqual(free) || model.Calibration.Scales[v].Period is null));
        double Miss(double[] parameters) => Offsets(model, at, action, aim, parameters).Sum(offset => offset * offset);
        foreach ((int index, Parameter parameter) in isPlain ? [] : model.Words.ParametersOf(action).Index())
        {
            foreach (double share in (double[])[0.1, 0.9])
            {
                double[] start =
                    [.. neutral[..index], double.Lerp(parameter.Min, parameter.Max, share), .. neutral[(index + 1)..]];
                double[] found = Clamp(model, action, Refine(model, at, action, aim, start, Iterations));
                best = Miss(found) < Miss(best) - Nudge ? found : best;
            }
        }

        return best;
    }

    /// <summary>Gauss-Newton steps on the offsets from the centres, whatever the parameters' ranges.</summary>
    public static double[] Refine(WorldModel model, Situation at, int action, Region aim, double[] start, int iterations)
    {
        IReadOnlyList<Parameter> declared = model.Words.ParametersOf(action);
        double[] parameters = [.. start];
        for (double size = 1; iterations-- > 0 && size > Nudge * Nudge;)
        {
            double[] offsets = Offsets(model, at, action, aim, parameters);
            double[][] slopes = [.. declared.Select(double[] (parameter, i) =>
            {
                double[] nudged =
                    [.. parameters[..i], parameters[i] + Nudge * (parameter.Max - parameter.Min), .. parameters[(i + 1)..]];
                return [.. Offsets(model, at, action, aim, nudged, offsets).Select((offset, k) => (offset - offsets[k]) / Nudge)];
            })];
            LeastSquares fit = new(declared.Count);
            foreach ((int k, double offset) in offsets.Index())
            {
                fit.Add([.. slopes.Select(slope => slope[k])], -offset, 1);
            }

            double[] step = fit.Solve().Solution;
            size = step.Sum(Math.Abs);
            parameters = [.. parameters.Select((value, i) => value + step[i] * (declared[i].Max - declared[i].Min))];
        }

        return parameters;
    }

    public static double[] Clamp(WorldModel model, int action, double[] parameters) =>
    [
        .. model.Words.ParametersOf(action).Select((parameter, i) => model.OpenRange(action, parameter) is var (min, max)
            && double.IsFinite(parameters[i]) ? Math.Clamp(parameters[i], min, max) : parameter.Neutral),
    ];

    /// <summary>In half-widths. An angle's offset is taken on the turn nearest to <paramref name="near"/>.</summary>
    private static double[] Offsets(
        WorldModel model, Situation at, int action, Region aim, double[] parameters, double[]? near = null)
    {
        double[] after = [.. at.Values];
        foreach (int v in model.Relevance.Numbers)
        {
            after[v] = model[action].LawOf(v).Predict(at.Values, parameters);
        }

        List<double> offsets = [];
        foreach (Literal literal in aim.Literals)
        {
            if (literal is InWindow window && window.Dimension < after.Length)
            {
                (double offset, double other) = (window.Offset(after, []) / window.HalfWidth, near?[offsets.Count] ?? 0);
                offsets.Add(double.IsNaN(offset) ? 0 : other + Period.Wrap(offset - other, window.Turn / window.HalfWidth));
            }
        }

        return [.. offsets];
    }
}
