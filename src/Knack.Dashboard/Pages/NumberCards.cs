using Knack.Learning;
using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>What a skill has found out about measures and parameters: in sentences, and as plots of the evidence.</summary>
internal static class NumberCards
{
    private const int MostEffects = 12;

    public static Html Render(SkillView skill)
    {
        if (skill.Memory?.Numbers is not { Tries.Count: > 0 } numbers)
        {
            return Html.Empty;
        }

        Html findings = Html.Each(skill.Report.Assessment.Findings, finding => $"<li>{finding}</li>");
        Html region = Card(
            "region",
            "Where it works",
            $"Each mark is a try of {Name(skill.Skill.Basic.Name)}, at the numbers that held just before it.",
            $"""
            <div class="scatters">
              {RegionPlot.Draw(numbers, skill.Skill.Basic.Parameters)}
              {Html.If(skill.Report.Assessment.Findings.Count > 0, $"<ul class='findings'>{findings}</ul>")}
            </div>
            <p class="legend">
              <span><i class="key success">●</i>success</span><span><i class="key failure">×</i>failure</span>
              <span><i class="key region"></i>where it is thought to work</span>
              <span>A failure inside may be due to a number or state that the plot does not show.</span>
            </p>
            """);
        List<EffectView> effects = [.. numbers.Effects.Where(effect => effect.Uses.Count > 0)
            .OrderByDescending(effect => skill.Used.Contains(effect.Behaviour))];
        Html moves = Card("effects", "What the behaviours do to the measures", $"Each dot is one use of the behaviour.", $"""
            <div class="scatters">{Html.Each(effects.Take(MostEffects), Plot)}</div>
            <p class="legend">
              <span><i class="key seen">●</i>measured</span><span><i class="key expected">–</i>expected</span>
              {Html.If(effects.Count > MostEffects, $"<span>{effects.Count - MostEffects} more are not drawn.</span>")}
            </p>
            """);
        return $"{region}{Html.If(effects.Count > 0, moves)}";

        Html Plot(EffectView effect) => EffectPlot.Draw(effect, skill.ParametersOf(effect.Behaviour));
    }
}
