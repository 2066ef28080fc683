using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>Chooses parameters that bring the numbers to the middle of a region.</summary>
internal static class Steering
{
    private const int MostAims = 3;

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

        if (model.Words.ParametersOf(basic).Count == 0 || model.Goal.Aims.Count == 0)
        {
            double[] neutral = model.Words.Neutral(basic);
            return (neutral, null, model.Goal.Chance(at, neutral));
        }

        return Aims(model, at).Select(TryFor).MaxBy(each => each.Chance);

        (double[] Parameters, Region? Aim, double Chance) TryFor(Region aim)
        {
            double[] parameters = Clamp(model, basic, ForBasic(model, at, aim));
            return (parameters, aim, model.Goal.Chance(at, parameters));
        }
    }

    /// <summary>Each parameter at the centre of its window, whatever its range. The others are as in a success.</summary>
    public static double[] ForBasic(WorldModel model, Situation at, Region aim)
    {
        IReadOnlyList<Dial> declared = model.Words.ParametersOf(model.Words.Basic);
        double[] parameters = model.Words.Neutral(model.Words.Basic);
        int windows = aim.Literals.Count(literal => literal is InWindow window && window.Dimension >= at.Values.Length);
        if (windows < declared.Count && model.Goal.HitsIn(aim) is [_, ..] hits)
        {
            parameters = [.. parameters.Select((neutral, i) =>
                Math.Clamp(neutral, hits.Min(hit => hit.Parameters[i]), hits.Max(hit => hit.Parameters[i])))];
        }

        foreach (InWindow window in aim.Literals.OfType<InWindow>().Where(each => each.Dimension >= at.Values.Length)
            .OrderBy(each => each.Dimension))
        {
            int index = window.Dimension - at.Values.Length;
            double centre = window.CentreAt(at.Values, parameters);
            parameters[index] = double.IsNaN(centre) ? parameters[index] : NearestToMiddle(declared[index], centre, window);
        }

        return parameters;
    }

    /// <summary>Of the values that are the same to a window which comes round, the one nearest to a range's middle.</summary>
    public static double NearestToMiddle(Dial parameter, double value, InWindow window)
    {
        double middle = (parameter.Min + parameter.Max) / 2;
        return middle + Period.Wrap(value - middle, window.Turn);
    }

    /// <summary>
    /// The parameters within their open ranges whose likeliest result is nearest to an aim. One that makes no known difference is
    /// drawn, or else nothing would ever show that it does.
    /// </summary>
    public static double[] Toward(WorldModel model, Situation at, int action, Region aim)
    {
        double[] parameters = model.Words.Neutral(action);
        Slot[] slots = [.. SlotsOf(model, action, parameters)];
        SeededRandom random = new(model[action].Uses.Count);
        foreach (Slot slot in slots)
        {
            slot.Value = double.Lerp(slot.Min, slot.Max, random.NextDouble());
        }

        Situation After() => at with { Values = model.Predictor.Expect(at, action, parameters) };
        double Distance() => Math.Log(1 + aim.SquaredDistance(After()));
        new CompassSearch(slots, Distance).Minimise(random);
        return parameters;
    }

    /// <summary>An action's parameters as slots in an array, each within its open range.</summary>
    public static IEnumerable<Slot> SlotsOf(WorldModel model, int action, double[] parameters) =>
        from parameter in model.Words.ParametersOf(action).Index()
        let open = model.OpenRange(action, parameter.Item)
        select new Slot(parameters, parameter.Index, open.Min, open.Max, parameter.Item);

    /// <summary>Each parameter within its open range. One that is not finite becomes neutral.</summary>
    public static double[] Clamp(WorldModel model, int action, double[] parameters)
    {
        return [.. model.Words.ParametersOf(action).Select(Clamped)];

        double Clamped(Dial parameter, int i)
        {
            (double min, double max) = model.OpenRange(action, parameter);
            return double.IsFinite(parameters[i]) ? parameter.Snap(Math.Clamp(parameters[i], min, max)) : parameter.Neutral;
        }
    }
}
