using static System.FormattableString;

namespace Knack;

/// <summary>The wording that the commands and the dashboard share.</summary>
internal static class Phrases
{
    private const int MostTriesListed = 8;

    public static string Status(SkillReport report) => report.Status switch
    {
        SkillStatus.WellTrained => "well-trained",
        SkillStatus.Stuck => "stuck",
        _ => report.Rollouts == 0 ? "not played yet" : "learning",
    };

    public static string Outcome(Outcome outcome) => outcome.ToString().ToLowerInvariant();

    public static string Preparation(IReadOnlyList<string> behaviours) =>
        behaviours.Count == 0 ? Behaviour.Void.Name : string.Join(", ", behaviours);

    public static string Rate(Estimate rate) => Invariant($"{100 * rate.Mean:0}% ({100 * rate.Low:0}-{100 * rate.High:0}%)");

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => Invariant($"{time.TotalSeconds:0.0#} s"),
        < 120 => Invariant($"{time.TotalSeconds:0} s"),
        < 3600 => Invariant($"{time.TotalMinutes:0} min"),
        _ => Invariant($"{(long)time.TotalHours} h {time.Minutes} min"),
    };

    /// <summary>Which states cannot be solved, what was tried there, and what to teach next.</summary>
    public static IEnumerable<string> Diagnosis(Diagnosis diagnosis)
    {
        foreach ((string state, IReadOnlyList<IReadOnlyList<string>> tried) in diagnosis.Unsolved)
        {
            string listed = string.Join("; ", tried.Take(MostTriesListed).Select(Preparation));
            string more = tried.Count > MostTriesListed ? $"; and {tried.Count - MostTriesListed} more" : "";
            yield return $"Nothing works well enough in the state '{state}'. "
                + (tried.Count == 0 ? "Nothing could be tried." : $"Tried: {listed}{more}.");
        }

        yield return diagnosis switch
        {
            { Solved.Count: 0 } => "There is no state from which the skill works well enough. "
                + "Check its basic behaviour and its success check, teach a behaviour that sets up the situation it needs, "
                + "or lower its 'target-success'.",
            { Unsolved.Count: 0 } => "Every state has a way, but together they miss the target. "
                + "Make the behaviours or the sensing more reliable, or lower the skill's 'target-success'.",
            _ => $"The skill does work from {Words.List(diagnosis.Solved)}. "
                + $"Teach a behaviour that leads there from {Words.List([.. diagnosis.Unsolved.Select(each => each.State)])}, "
                + "then play again.",
        };
    }
}
