namespace Knack.Listening.Matching;

/// <summary>What a command means.</summary>
/// <param name="Meaning">Its kind.</param>
/// <param name="Candidates">The input coupler's distribution over skills, the likeliest first. Empty if none fits.</param>
internal sealed record Interpretation(Meaning Meaning, IReadOnlyList<Candidate> Candidates)
{
    /// <summary>The arguments that were typed with it, each as NAME=VALUE.</summary>
    public IReadOnlyList<string> Assignments { get; init; } = [];

    public static Interpretation Of(Meaning meaning) => new(meaning, []);
}

internal sealed record Candidate(string Skill, double Probability);

internal enum Meaning
{
    /// <summary>It names one skill beyond doubt.</summary>
    Skill,

    /// <summary>It fits several skills, or one only in part, or is put as a question.</summary>
    Ambiguous,
    Unknown,
    Negated,
    Stop,
    Yes,
    No,
}
