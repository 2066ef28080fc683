namespace Knack;

/// <summary>The learners that come with Knack.</summary>
public static class Learners
{
    /// <summary>The method of the paper, unchanged.</summary>
    public static LearnerKind Paper { get; } = new("paper", task => new PaperLearner(task));

    /// <summary>The default. A model of what each behaviour does guides its play, so it needs far fewer robot actions.</summary>
    public static LearnerKind Guided { get; } = new(GuidedLearner.Name, task => new GuidedLearner(task));

    internal static LearnerKind Default => Guided;

    internal static IReadOnlyList<LearnerKind> All { get; } = [Guided, Paper];

    internal static LearnerKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);
}
