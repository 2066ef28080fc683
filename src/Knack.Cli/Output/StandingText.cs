using Knack.Bench.Worlds;

namespace Knack.Cli;

/// <summary>The results of <c>bench worlds</c>, as a table and as JSON.</summary>
internal static class StandingText
{
    public static void Print(IReadOnlyList<Standing> standings, Comparison comparison, Terminal terminal)
    {
        terminal.Line($"Robot actions until play ends, and the true success rate then, over {comparison.Robots:N0} robots:");
        terminal.Line();
        (string Title, Func<Standing, string> Text)[] columns = [.. Columns(comparison)];
        terminal.Table(
            [.. columns.Select(column => column.Title)],
            standings.Select(IReadOnlyList<string> (standing) => [.. columns.Select(column => column.Text(standing))]));
        terminal.Line();
        foreach (Overall overall in Overall.Of(standings))
        {
            terminal.Line(Summary(overall));
        }

        terminal.Line();
        terminal.Line($"Actions are means. ~ marks a median, where some robots had not got there within {Comparison.Limit:N0}.");
        terminal.Line(
            $"'solved' counts the robots that ended well-trained within {Career.SolvedWithin:N0} actions, "
            + $"and truly succeed at most {100 * Career.SolvedMargin:0} points below the target.");
        terminal.Line("'a run' is the last policy's actions in one run. 'expert' gives a written policy's success and actions.");
        terminal.Line("'below target' counts the well-trained robots whose true success rate misses the skill's target.");
        if (comparison.TracksSolved)
        {
            terminal.Line("'solved after' counts until the policy succeeds from 90% of starts without faults, and stays so.");
            terminal.Line("In square brackets are the robots whose last policy does not.");
        }
    }

    public static IEnumerable<object> ToJson(IReadOnlyList<Standing> standings, Comparison comparison)
    {
        Dictionary<string, Overall> overall = Overall.Of(standings).ToDictionary(each => each.Learner);
        return standings.Select(standing => ToJson(standing, overall[standing.Learner], comparison));
    }

    private static IEnumerable<(string Title, Func<Standing, string> Text)> Columns(Comparison comparison)
    {
        yield return ("world", standing => standing.World);
        yield return ("learner", standing => standing.Learner);
        yield return ("solved", standing => $"{standing.Solved.Count}");
        yield return ("actions", UntilEnd);
        yield return ("90th", standing => Capped(standing.EndPercentile(90)));
        yield return ("resets", standing => $"{standing.Resets:N0}");
        yield return ("success", standing => Percent(standing.Success));
        yield return ("a run", standing => $"{standing.RunActions:0.0}");
        yield return ("expert", standing => standing.Expert is { } it ? $"{Percent(it.Success)} in {it.Actions:0.0}" : "-");
        yield return ("well-trained", standing => $"{standing.Ended(SkillStatus.WellTrained)}");
        yield return ("below target", standing => $"{standing.Careers.Count(career => career.IsOverrated)}");
        yield return ("stuck", standing => $"{standing.Ended(SkillStatus.Stuck)}");
        yield return ("cut off", standing => $"{standing.Ended(SkillStatus.Learning)}");
        if (comparison.TracksSolved)
        {
            yield return ("solved after", UntilSolution);
        }
    }

    private static string UntilEnd(Standing standing) =>
        standing.Ends.Count == standing.Careers.Count ? $"{standing.MeanEnd:N0}" : Median(standing.EndPercentile(50));

    private static string UntilSolution(Standing standing) => standing.Unreached == 0
        ? $"{standing.Mean:N0} ± {standing.StandardError:N0}"
        : $"{Median(standing.Percentile(50))} [{standing.Unreached}]";

    private static string Summary(Overall overall)
    {
        string median = overall.MedianSolved is { } actions ? $", in a median of {actions:N0} actions" : "";
        return $"{overall.Learner} solved {overall.Solved:N0} of {overall.Plays:N0} ({Percent(overall.SolvedShare)}){median}. "
            + $"The geometric mean of the worlds' actions is {overall.GeometricMean:N0}.";
    }

    private static object ToJson(Standing standing, Overall overall, Comparison comparison) => new
    {
        standing.World,
        WorldKind.All.Single(kind => kind.Name == standing.World).Summary,
        standing.Learner,
        Robots = standing.Careers.Count,
        Play = new
        {
            Actions = standing.MeanEnd,
            Median = standing.EndPercentile(50),
            Percentile90 = standing.EndPercentile(90),
            standing.Success,
            CutOff = standing.Ended(SkillStatus.Learning),
            standing.Resets,
            standing.RunActions,
            standing.RunSeconds,
            Solved = standing.Solved.Count,
            standing.MedianResets,
        },
        Expert = standing.Expert is { } expert
            ? new { expert.Success, RunActions = expert.Actions, RunSeconds = expert.Seconds }
            : null,
        standing.Causes,
        standing.TrueCause,
        Overall = new { overall.Plays, overall.Solved, overall.SolvedShare, overall.MedianSolved, overall.GeometricMean },
        Actions = comparison.TracksSolved ? standing.Mean : (double?)null,
        StandardError = comparison.TracksSolved ? standing.StandardError : (double?)null,
        Median = comparison.TracksSolved ? standing.Percentile(50) : (double?)null,
        Percentile90 = comparison.TracksSolved ? standing.Percentile(90) : (double?)null,
        Unreached = comparison.TracksSolved ? standing.Unreached : (int?)null,
        End = standing.Ends is not [_, ..] ends ? null : new
        {
            Actions = ends.Average(end => end.Actions),
            Success = ends.Average(end => end.RealSuccess),
            WellTrained = standing.Ended(SkillStatus.WellTrained),
            BelowTarget = ends.Count(end => end.IsOverrated),
            Stuck = standing.Ended(SkillStatus.Stuck),
        },
    };

    private static string Percent(double share) => $"{100 * share:0.0}%";

    private static string Median(double actions) => actions < Comparison.Limit ? $"~{actions:N0}" : Capped(actions);

    private static string Capped(double actions) => actions < Comparison.Limit ? $"{actions:N0}" : $">{Comparison.Limit:N0}";
}
