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

    private static string? BeyondThePaper(Repertoire repertoire, Skill skill)
    {
        List<Behaviour> behaviours = [.. repertoire.Behaviours.Where(each => skill.MayUse(each.Name)), skill.Basic];
        List<Parameter> parameters = [.. behaviours.SelectMany(each => each.Parameters)];
        (string Key, bool IsUsed)[] keys =
        [
            ("rules", skill.Rules is not null),
            ("arguments", skill.Arguments.Count > 0),
            ("minimise", skill.Minimise != PlayObjective.None),
            ("undo", skill.Undo is not null),
            ("starts", skill.Starts is not null),
            ("vary", behaviours.Exists(each => each.Varied is not null)),
            ("taught", parameters.Exists(each => each.Taught is not null)),
            ("follows", parameters.Exists(each => each.Follows is not null)),
            ("changes", behaviours.Exists(each => each.Changes is not null)),
            ("states: discover", skill.DiscoversStates),
            ("max-readings", skill.MaxReadings > 1),
            ("max-tries", skill.MaxTries > 1),
            ("works-in", skill.WorksIn is not null),
            ("measures", repertoire.SensingOf(skill).Any(action => action.Measures is not null)),
            ("parameters", parameters.Count > 0),
        ];
        return keys.Where(each => each.IsUsed).Select(each => each.Key).FirstOrDefault();
    }
}
