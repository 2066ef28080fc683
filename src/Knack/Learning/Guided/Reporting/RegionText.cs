using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Reporting;

/// <summary>
/// A region in words. A window's edges are a guess where nothing was tried, so what is told is the range of the successes in it,
/// and the nearest failures.
/// </summary>
internal sealed class RegionText(WorldModel model, Region region)
{
    private readonly List<Trial> hits = model.Goal.HitsIn(region);

    private Vocabulary Words => model.Words;

    /// <summary>Such as "yaw is -18 to 21 and 'centre' has run".</summary>
    public string Conditions => region.Literals is [] ? "anything holds" : string.Join(" and ", region.Literals.Select(Of));

    /// <summary>For each plain window that has failures beside it, such as "yaw -25 and 30".</summary>
    public IEnumerable<string> NearestFailures =>
        from window in region.Literals.OfType<InWindow>()
        where window.Links is []
        let range = Successes(window)
        let others = region with { Literals = [.. region.Literals.Except([window])] }
        let offsets = model.Goal.Trials.Where(trial => trial is { Hit: false, IsExcused: false })
            .Where(trial => others.Holds(trial.At, trial.Parameters)).Select(window.Offset).Order().ToList()
        let below = offsets.Where(each => each < range.Min && Number(window, each) != Number(window, range.Min)).TakeLast(1)
        let above = offsets.Where(each => each > range.Max && Number(window, each) != Number(window, range.Max)).Take(1)
        let nearest = below.Concat(above).Select(each => Number(window, each, wraps: true)).ToList()
        where nearest.Count > 0
        select $"{NameOf(window)} {string.Join(" and ", nearest)}";

    /// <summary>The least and greatest offsets from the window's centre at which the region has had a success.</summary>
    private (double Min, double Max) Successes(InWindow window) => hits.Select(window.Offset).ToList() is [_, ..] offsets
        ? (offsets.Min(), offsets.Max())
        : (-window.HalfWidth, window.HalfWidth);

    /// <summary>The window tilted along its successes. Many slopes fit between the failures, but this one was tried.</summary>
    private InWindow AlongSuccesses(InWindow window)
    {
        if (window.Turn is not null || hits.Count < Settings.PriorTrials * window.Links.Length)
        {
            return window;
        }

        Scale[] scales = model.Goal.Prior.Scales;
        LeastSquares fit = new(window.Links.Length + 1);
        foreach (Trial hit in hits)
        {
            fit.Add([.. window.Links.Select(link => link.FromOrigin(hit[link.Partner]) / scales[link.Partner].Span), 1],
                window.Offset(hit), 1);
        }

        return window with
        {
            Links = [.. window.Links.Zip(
                fit.Solve().Solution, (link, tilt) => link with { Slope = link.Slope + tilt / scales[link.Partner].Span })],
        };
    }

    private string Of(Literal literal) => literal switch
    {
        InStates(int v, int[] states) => $"{Words.NameOfDimension(v)} {LawText.Verb(Words, v)} "
            + string.Join(" or ", states.Select(state => Words.Variables[v].States![state])),
        InWindow window when DialOf(window) is { HasChoices: true } dial => $"{dial.Name} is "
            + string.Join(" or ", hits.Select(hit => hit[window.Dimension]).Order().Select(dial.TextAt).Distinct()),
        InWindow window when Array.Exists(window.Links, link => !Varies(link)) =>
            Of(window with { Links = Array.FindAll(window.Links, Varies) }),
        InWindow { Links: [] } window => $"{NameOf(window)} is {Range(window)}",
        InWindow window => $"{Words.NameOfDimension(window.Dimension)} is {Range(AlongSuccesses(window))}",
        AfterIn(int action, int v, int state, _) after =>
            $"'{Words.NameOf(action)}' {Ran(after)} in the state {Words.Variables[v].States![state]}",
        JustAfter after => $"'{Words.NameOf(after.Action)}' {Ran(after)} last",
        OnHistory history =>
            $"{string.Join(" and then ", history.Actions.Select(action => $"'{Words.NameOf(action)}'"))} {Ran(history)}",
        _ => throw new ArgumentOutOfRangeException(nameof(literal)),
    };

    /// <summary>A link to a number that was the same in every try says nothing.</summary>
    private bool Varies(Link link) =>
        model.Goal.Trials.Any(trial => double.IsFinite(trial[link.Partner]) && trial[link.Partner] != link.Origin);

    private static string Ran(OnHistory history) => history.Negated ? "has not run" : "has run";

    private string Range(InWindow window)
    {
        (double min, double max) = Successes(window);
        if (window.Links is [])
        {
            return Number(window, min) == Number(window, max)
                ? Number(window, min)
                : $"{Number(window, min)} to {Number(window, max)}";
        }

        double constant = window.Centre + (min + max) / 2 - window.Links.Sum(link => link.Slope * link.Origin);
        return $"within {PolicyText.Number(LawText.Short((max - min) / 2))} of " + PolicyText.Sum(
        [
            (LawText.Short(constant), null),
            .. window.Links.Select(link => (LawText.Short(link.Slope), Words.NameOfDimension(link.Partner))),
        ]);
    }

    /// <summary>The ends of an angle's range are not wrapped, so that it reads from the lower to the higher.</summary>
    private string Number(InWindow window, double offset, bool wraps = false)
    {
        Scale scale = model.Goal.Prior.Scales[window.Dimension];
        double value = scale.Wrap(window.Centre) + offset;
        return DialOf(window) is { Declared.HasKind: true } dial
            ? dial.TextAt(value)
            : PolicyText.Number(Rounding.Round(wraps ? scale.Wrap(value) : value, 3 * scale.Span));
    }

    private Dial? DialOf(InWindow window) => window.Dimension < Words.Variables.Length ? null : Words.DialAt(window.Dimension);

    /// <summary>A plain window is told in the values that are sent.</summary>
    private string NameOf(InWindow window) => DialOf(window)?.Name ?? Words.NameOfDimension(window.Dimension);
}
