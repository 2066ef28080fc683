using Knack.Learning;

namespace Knack.Dashboard;

/// <summary>The change of a measure by a behaviour, against the input that matters most to it.</summary>
internal static class EffectPlot
{
    private const int MostUses = 150;

    /// <param name="effect">What to draw.</param>
    /// <param name="parameters">Those of its behaviour.</param>
    public static Html Draw(EffectView effect, IReadOnlyList<Parameter> parameters)
    {
        // What is expected may depend on further inputs, so it is a mark for each use and no line.
        List<(double Input, double Seen, double Expected)> uses = [.. effect.Uses.TakeLast(MostUses)];
        Axis inputs = Axis.Over(uses.Select(use => use.Input)).Padded;
        ParameterAxis foot = ParameterAxis.Of(effect.Input, inputs, parameters);
        Plot plot = new(inputs, Axis.Over(uses.SelectMany(use => (double[])[use.Seen, use.Expected])).Padded)
        {
            XTicks = foot.Ticks,
            XLabel = foot.Label,
        };
        Html marks = $"""
            {plot.Marks("seen", uses.Select(use => (use.Input, use.Seen)))}
            {plot.Marks("expected", uses.Select(use => (use.Input, use.Expected)), "–")}
            """;
        return $"""
            <figure>
              <figcaption><bdi class="chip">{effect.Behaviour}</bdi> {effect.Law}</figcaption>
              {plot.Titled($"{effect.Behaviour} {effect.Law}", foot.Title, $"change of {effect.Measure}", Html.Empty, marks)}
            </figure>
            """;
    }
}
