namespace Knack;

/// <summary>The learners that come with Knack.</summary>
public static class Learners
{
    /// <summary>The method of the paper, unchanged.</summary>
    public static LearnerKind Paper { get; } = new("paper", task => new PaperLearner(task));

    internal static LearnerKind Default => Paper;

    internal static IReadOnlyList<LearnerKind> All { get; } = [Paper];

    internal static LearnerKind? Named(string name) => All.FirstOrDefault(kind => kind.Name == name);
}
