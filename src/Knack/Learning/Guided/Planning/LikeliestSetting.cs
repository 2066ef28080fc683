using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>
/// Finds the values of the basic behaviour's parameters that most hypotheses would let succeed. While those disagree on what each
/// parameter follows, a compromise may be likelier to succeed than the choice of any one of them.
/// </summary>
internal sealed class LikeliestSetting
{
    /// <summary>
    /// What a hypothesis still counts for in the choice of one parameter if another misses its window. The hypotheses are too few
    /// to show every combination of windows that is possible.
    /// </summary>
    private const double WeightIfMissed = 0.4;

    private const int Rounds = 2;

    private readonly WorldModel model;
    private readonly Situation at;
    private readonly double[] parameters;

    /// <summary>The regions that the situation suits, each with its window on each parameter, if it has one.</summary>
    private readonly List<(double Weight, InWindow?[] Windows)> regions = [];

    private LikeliestSetting(WorldModel model, Situation at, double[] start)
    {
        this.model = model;
        this.at = at;
        parameters = [.. start];
        foreach ((Hypothesis hypothesis, double weight) in model.Goal.Samples)
        {
            foreach (Region region in hypothesis.Regions.Where(region => region.HoldsButForParameters(at)))
            {
                regions.Add((weight * region.Rate, [.. start.Select((_, place) => region.WindowOn(at.Values.Length + place))]));
            }
        }
    }

    /// <summary>Improves one parameter after another, from a first guess.</summary>
    public static double[] Find(WorldModel model, Situation at, double[] start)
    {
        LikeliestSetting search = new(model, at, start);
        for (int round = 0; round < Rounds; round++)
        {
            for (int place = 0; place < start.Length; place++)
            {
                search.Improve(place, heedsOthers: round > 0);
            }
        }

        return search.parameters;
    }

    /// <summary>From 1 in the middle of a window, through a half at its edge, to 0.</summary>
    private static double Within(double offset, double halfWidth)
    {
        double square = offset * offset / (halfWidth * halfWidth);
        return double.IsNaN(square) ? 0 : 1 / (1 + square * square * square);
    }

    private void Improve(int place, bool heedsOthers)
    {
        List<(double Weight, double Centre, InWindow Window)> wishes = [..
            from region in regions
            let window = region.Windows[place]
            where window is not null
            let centre = window.CentreAt(at.Values, parameters)
            where double.IsFinite(centre)
            select (region.Weight * (heedsOthers ? FitOfOthers(region.Windows, place) : 1), centre, window)];
        double Support(double value)
        {
            double sum = 0;
            foreach ((double weight, double centre, InWindow window) in wishes)
            {
                sum += weight * Within(Period.Wrap(value - centre, window.Turn), window.HalfWidth);
            }

            return sum;
        }

        Dial parameter = model.Words.ParametersOf(model.Words.Basic)[place];
        (double min, double max) = model.OpenRange(model.Words.Basic, parameter);
        parameters[place] = wishes
            .Select(wish => Math.Clamp(Steering.NearestToMiddle(parameter, wish.Centre, wish.Window), min, max))
            .Select(parameter.Snap)
            .Prepend(parameters[place])
            .MaxBy(Support);
    }

    private double FitOfOthers(InWindow?[] windows, int except)
    {
        double fit = 1;
        for (int place = 0; place < windows.Length; place++)
        {
            if (place != except && windows[place] is { } window)
            {
                fit *= double.Lerp(WeightIfMissed, 1, Within(window.Offset(at.Values, parameters), window.HalfWidth));
            }
        }

        return fit;
    }
}
