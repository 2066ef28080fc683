using Knack.Learning.Guided;
using Knack.Learning.Paper;

namespace Knack;

/// <summary>The learners that come with Knack.</summary>
public static class Learners
{
    /// <summary>The method of the paper, unchanged.</summary>
    public static LearnerKind Paper { get; } = new("paper", task => new PaperLearner(task)) { Unsupported = BeyondThePaper };

    /// <summary>The default. A model of what each behaviour does guides its play, so it needs far fewer robot actions.</summary>
    public static LearnerKind Guided { get; } = new(GuidedLearner.Name, task => new GuidedLearner(task)) { TakesPrior = true };

    internal static LearnerKind Default => Guided;

    internal static IReadOnlyList<LearnerKind> All { get; } = [Guided, Paper];

    internal static LearnerKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);

    private static string? BeyondThePaper(Repertoire repertoire, Skill skill) =>
        skill.DiscoversStates ? "states: discover"
        : skill.Rules is not null ? "rules"
        : skill.MaxReadings > 1 ? "max-readings"
        : skill.MaxTries > 1 ? "max-tries"
        : skill.WorksIn is not null ? "works-in"
        : repertoire.SensingOf(skill).Any(action => action.Measures is not null) ? "measures"
        : repertoire.Behaviours.Where(each => skill.MayUse(each.Name)).Append(skill.Basic).Any(each => each.Parameters.Count > 0)
            ? "parameters"
        : null;
}
