namespace Knack;

/// <summary>All that a learner is told about its skill before play.</summary>
public sealed class LearningTask
{
    private readonly HashSet<(string Behaviour, string State)> forbidden;

    internal LearningTask(
        Skill skill,
        IReadOnlyList<Behaviour> behaviours,
        IReadOnlyList<SensingProfile> sensing,
        IEnumerable<(string Behaviour, string State)>? forbidden = null)
    {
        Skill = skill;
        Behaviours = behaviours;
        Sensing = sensing;
        this.forbidden = [.. forbidden ?? []];
    }

    /// <summary>The skill to learn.</summary>
    public Skill Skill { get; }

    /// <summary>
    /// The preparatory behaviours on offer, well-trained skills included and <c>void</c> left out, sorted by name.
    /// </summary>
    public IReadOnlyList<Behaviour> Behaviours { get; }

    /// <summary>The sensing actions on offer, sorted by name, and then <c>none</c>.</summary>
    public IReadOnlyList<SensingProfile> Sensing { get; }

    /// <summary>Whether the learner may move to a more interesting state before it tries the skill.</summary>
    public bool Boredom { get; internal init; } = true;

    /// <summary>Whether the learner may compose behaviours.</summary>
    public bool Creativity { get; internal init; } = true;

    /// <summary>Whether a behaviour may start in a state. Knack enforces this too, by failing the rollout.</summary>
    public bool Allows(string behaviour, string state) => forbidden.Count == 0 || !forbidden.Contains((behaviour, state));
}

/// <summary>What is known of a sensing action, for one skill, before play.</summary>
/// <param name="Name">The sensing action.</param>
/// <param name="States">Its perceptual states.</param>
/// <param name="Accuracy">Its cross-validated accuracy: 1 if it reports states, and 0.5 for <c>none</c>.</param>
public sealed record SensingProfile(string Name, IReadOnlyList<string> States, double Accuracy)
{
    /// <summary>Whether it can run while the hand holds the object.</summary>
    public bool SuitsGrasp { get; init; }

    /// <summary>Cross-validation's counts by true state and then by state read, or null if it reports states.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? Confusion { get; init; }

    internal static SensingProfile None { get; } =
        new(SensingAction.None.Name, [SensingAction.AnyState], 0.5) { SuitsGrasp = true };

    internal bool IsNone => Name == SensingAction.None.Name;
}
