using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Lays out the model's numbers for plotting.</summary>
internal sealed class NumberViews(WorldModel model, Findings findings)
{
    private readonly int[] dimensions = [.. model.Goal.Prior.Dimensions.OrderByDescending(model.Goal.Share)];
    private readonly Scale[] scales = model.Goal.Prior.Scales;

    public NumberView View => new(
        [.. dimensions.Select(d => new DimensionView(
            model.Words.NameOfDimension(d), scales[d].Min, scales[d].Max, scales[d].Period, model.Goal.Share(d) >= 0.5))],
        [.. model.Goal.Trials.Select(trial => (dimensions.Select(d => scales[d].Wrap(trial[d])).ToArray(), trial.Hit))],
        [.. model.Goal.Consensus.Select(Windows)],
        [.. findings.Laws.Select(each => Effect(each.Action, each.Law))]);

    /// <summary>A window that follows several other numbers cannot be drawn in a plane.</summary>
    private IReadOnlyList<WindowView> Windows(Region region) => [..
        from window in region.Literals.OfType<InWindow>()
        where window.Links.Length <= 1
        let link = window.Links.FirstOrDefault(new Link(Partner: -1, Slope: 0, Origin: 0, Period: null))
        select new WindowView(
            Array.IndexOf(dimensions, window.Dimension), scales[window.Dimension].Wrap(window.Centre), window.HalfWidth,
            Array.IndexOf(dimensions, link.Partner), link.Slope, link.Origin)];

    /// <summary>The moves that were seen and predicted, against the law's strongest input or else the number itself.</summary>
    private EffectView Effect(int action, Law law)
    {
        int v = law.Variable;
        int firstParameter = model.Words.Variables.Length;
        int input = law.Features.Zip(law.Coefficients).OrderByDescending(each => Math.Abs(each.Second))
            .SelectMany(each => each.First.Factors).Where(factor => factor.Form != Form.State)
            .Select(factor => factor.Dimension).FirstOrDefault(v);
        int parameter = input - firstParameter;
        return new(
            model.Words.NameOf(action),
            model.Words.NameOfDimension(v),
            LawText.NameOf(model.Words, action, input),
            LawText.Of(model, action, law),
            [..
                from use in model[action].Uses
                let before = use.Before.Values
                where use.Completed && double.IsFinite(use.After[v] - before[v])
                select (
                    parameter >= 0 ? use.Parameters[parameter] : scales[input].Wrap(before[input]),
                    scales[v].Wrap(use.After[v] - before[v]),
                    scales[v].Wrap(law.Predict(use.Before, use.Parameters) - before[v]))]);
    }
}
