using Knack.Common;
using Knack.Reports;

namespace Knack.Dashboard;

/// <summary>The success of recent rollouts against all robot actions so far, collection included.</summary>
internal static class LearningCurve
{
    private const int MostPoints = 80;
    private const int SmallestWindow = 12;

    public static Html Legend => $"""
        <p class="legend" id="legend">
          <span><i class="key play"></i>recent rollouts</span>
          <span><i class="key best"></i>best known way</span>
          <span><i class="key target"></i>target</span>
          <span><i class="key collecting"></i>collecting recordings</span>
          <span>Success against robot actions, with 90% intervals.</span>
        </p>
        """;

    public static Html Draw(SkillView skill)
    {
        List<(double Actions, Estimate Success)> points = Points(skill);
        (Estimate best, double target) = (skill.Report.Assessment.Success, 100 * (1 - skill.Skill.TargetSuccess));
        Plot plot = new(new(0, Math.Max(5, skill.Report.Actions)), new(0, 1)) { YLabel = Words.Percent };
        IEnumerable<(double, double)> band = points.Select(point => (point.Actions, point.Success.High))
            .Concat(Enumerable.Reverse(points).Select(point => (point.Actions, point.Success.Low)));
        bool hasFigure = skill.Report.Assessment.HasFigure;
        string standing = hasFigure ? $"at {Phrases.Rate(best)}" : "has no figure yet";
        Html mark = $"""
            <g class="best"><line x1="100%" x2="100%" y1="{100 * (1 - best.Low)}%" y2="{100 * (1 - best.High)}%"/>
              <circle cx="100%" cy="{100 * (1 - best.Mean)}%" r="4.5"/></g>
            """;
        return plot.Draw(
            $"After {Phrases.Count(skill.Report.Actions, "robot action")}, recent rollouts succeed at "
            + $"{Phrases.Rate(points[^1].Success)} and the best known way {standing}.",
            $"""
            <rect class="collecting" width="{plot.X[skill.Report.CollectionActions]}" height="100"/>
            <path class="band" d="{plot.Path(band)}Z"/>
            <path class="curve" d="{plot.Path(points.Select(point => (point.Actions, point.Success.Mean)))}"/>
            """,
            $"""
            <line class="target" x2="100%" y1="{target}%" y2="{target}%"/>
            {Html.If(hasFigure, mark)}
            """);
    }

    /// <summary>
    /// The window is a tenth of the evidence so far. Rollouts that are not learnt from cost actions all the same.
    /// </summary>
    public static List<(double Actions, Estimate Success)> Points(SkillView skill)
    {
        IReadOnlyList<Rollout> evidence = skill.Evidence;
        List<(double, Estimate)> points = [];
        int[] successes = new int[evidence.Count + 1];
        (int stride, int seen, double actions) = (1 + (evidence.Count / MostPoints), 0, skill.Report.CollectionActions);
        foreach (Rollout rollout in skill.Rollouts)
        {
            actions += rollout.Actions;
            if (seen < evidence.Count && evidence[seen].Id == rollout.Id)
            {
                successes[seen + 1] = successes[seen] + (rollout.Outcome == Outcome.Success ? 1 : 0);
                seen++;
                if ((seen - 1) % stride == 0 || seen == evidence.Count)
                {
                    int window = Math.Min(seen, Math.Max(SmallestWindow, seen / 10));
                    points.Add((actions, Estimate.FromCounts(successes[seen] - successes[seen - window], window)));
                }
            }
        }

        return points;
    }
}
