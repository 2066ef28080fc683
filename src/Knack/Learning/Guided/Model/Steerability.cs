namespace Knack.Learning.Guided.Model;

/// <summary>
/// What the robot can do with each measure. One that a behaviour only disturbs is as good as given, so the goal must follow it
/// or do without it.
/// </summary>
internal sealed class Steerability
{
    /// <summary>A behaviour steers a measure if so many of its moves cross the range of the starts.</summary>
    private const int MovesToCross = 8;

    private readonly WorldModel model;
    private readonly Dictionary<int, Scale> starts;
    private readonly Dictionary<int, double[]> setPoints = [];

    public Steerability(WorldModel model)
    {
        this.model = model;
        starts = model.Words.Numbers.ToDictionary(v => v, FindRange);
        Steered = Array.FindAll(model.Words.Numbers, v => IsPromised(v) || Used.Any(action => Steers(action, v)));
    }

    public int[] Steered { get; }

    private IEnumerable<int> Used => Enumerable.Range(0, model.Words.Basic).Where(action => model[action].Uses.Count > 0);

    public bool Steers(int v) => Steered.Contains(v);

    /// <summary>
    /// Whether play can bring a variable to its starts. A law may be fitted to noise, so a number has to have moved plainly. It
    /// may also be too weak, so its boldest move has to be a fair share of the starts' range.
    /// </summary>
    public bool CanMakeStarts(int v)
    {
        if (v < model.Words.Named.Length)
        {
            return model.IsMoved(v);
        }

        double least = (model.RealStarts.SpreadOf(v)?.Known.Length ?? 0) / MovesToCross;
        return Used.Any(action => model[action].Acts(v) && model[action].Moved(v) > 1 && BoldestMove(action, v) > least);
    }

    /// <summary>Where all starts are alike, this is the range of all readings.</summary>
    public Scale RangeOfStarts(int v) => starts[v];

    /// <summary>The values at which the behaviours without parameters leave a measure, wherever it was.</summary>
    public double[] SetPoints(int v)
    {
        if (!setPoints.TryGetValue(v, out double[]? points))
        {
            points = [..
                from action in Used
                where model.Words.ParametersOf(action).Count == 0 && model[action].LawOf(v).Keep == 0
                from use in model[action].Uses
                where double.IsFinite(use.After[v])
                select use.After[v]];
            setPoints[v] = points;
        }

        return points;
    }

    /// <summary>The largest move that was seen, or that the law gives when a parameter is at an end of its range.</summary>
    private double BoldestMove(int action, int v)
    {
        Law law = model[action].LawOf(v);
        Situation at = model[action].Uses.FindLast(use => double.IsFinite(use.Before.Values[v]))!.Before;
        double[] neutral = model.Words.Neutral(action);
        IEnumerable<double> lawful =
            from parameter in model.Words.ParametersOf(action).Index()
            from end in new[] { parameter.Item.Min, parameter.Item.Max }
            let values = neutral.Select((value, place) => place == parameter.Index ? end : value).ToArray()
            select Math.Abs(model.Calibration.Scales[v].Wrap(law.Predict(at, values) - at.Values[v]));
        return lawful.Where(double.IsFinite).Concat(model[action].SizesOfMoves(v)).Max();
    }

    private Scale FindRange(int v)
    {
        Scale whole = model.Calibration.Scales[v];
        double[] seen = [.. model.Starts.Select(start => start.Values[v]).Where(double.IsFinite)];
        bool vary = seen.Length > 1 && seen.Max() - seen.Min() > Settings.Deviations * model.Calibration.NoiseOfChange(v);
        return vary ? Scale.Around(seen, whole.Period) : whole;
    }

    /// <summary>Whether a hint says that a behaviour changes a measure, and that behaviour has hardly been watched.</summary>
    private bool IsPromised(int v) => Enumerable.Range(0, model.Words.Basic)
        .Any(action => model.Words.Hints.Promises(action, v) && model[action].Watched(v) < Settings.PriorTrials);

    private bool Steers(int action, int v)
    {
        Effects effects = model[action];
        if (!effects.Acts(v))
        {
            return false;
        }

        Law law = effects.LawOf(v);
        bool isSet = law.Keep != 1 || law.Dimensions.Any(dimension => dimension >= model.Words.Variables.Length);
        return isSet || MovesToCross * effects.MedianMove(v) > starts[v].Span;
    }
}
