namespace Knack;

/// <summary>A basic behaviour that works in a narrow situation, and the predicate that tells when it did.</summary>
/// <param name="Name">The skill's name, by which other skills call it too.</param>
/// <param name="Basic">The basic behaviour. It may be <see cref="Behaviour.Void"/>.</param>
/// <param name="Success">The name of the robot's check.</param>
public sealed record Skill(string Name, Behaviour Basic, string Success)
{
    /// <summary>A run has at most so many behaviours.</summary>
    internal const int MaxBehaviours = 30;

    /// <summary>
    /// The perceptual states of the haptic database. Without them, only sensing actions that report states are used.
    /// </summary>
    public IReadOnlyList<string> States { get; init; } = [];

    /// <summary>Whether play finds states or measures in the recordings by itself, in place of <see cref="States"/>.</summary>
    public bool DiscoversStates { get; init; }

    /// <summary>
    /// The behaviours and skills that it may prepare with, or null for all. A skill joins once it is well-trained.
    /// </summary>
    public IReadOnlyList<string>? Behaviours { get; init; }

    /// <summary>The sensing actions that it may use, or null for all. <c>none</c> is always among them.</summary>
    public IReadOnlyList<string>? Sensing { get; init; }

    /// <summary>
    /// Whether the basic behaviour needs the object in the hand, so that only sensing which suits a grasp is used.
    /// </summary>
    public bool NeedsGrasp { get; init; }

    /// <summary>What must never run for this skill, not within another skill either.</summary>
    public IReadOnlyList<Prohibition> Forbidden { get; init; } = [];

    /// <summary>The success rate, across the start states, that the evidence must support for it to be well-trained.</summary>
    public double TargetSuccess { get; init; } = 0.8;

    /// <summary>The most sensing actions that the policy may choose in one run. Above 1 it can look again.</summary>
    public int MaxReadings { get; init; } = 1;

    /// <summary>The most tries of the basic behaviour in one run, each followed by the check.</summary>
    public int MaxTries { get; init; } = 1;

    /// <summary>A state that a reset can prepare and in which the basic behaviour works, or null if none is known.</summary>
    public string? WorksIn { get; init; }

    /// <summary>What the caller of each run gives, such as the slot to fill. Play draws them evenly from their ranges.</summary>
    public IReadOnlyList<Parameter> Arguments { get; init; } = [];

    /// <summary>What play goes on to reduce once the skill is well-trained.</summary>
    public PlayObjective Minimise { get; init; }

    /// <summary>A policy to start from, or null for none.</summary>
    public WrittenRules? Rules { get; init; }

    /// <summary>
    /// The behaviour that follows a rollout's last check in play and puts things back, or null for a reset before each rollout.
    /// With it, play makes its own starts. It may be <see cref="Behaviour.Void"/>.
    /// </summary>
    public Behaviour? Undo { get; init; }

    /// <summary>The starts to make if there is an <see cref="Undo"/>, or null for ones like those that resets gave.</summary>
    public StartSet? Starts { get; init; }

    /// <summary>The most recordings to collect for each state and sensing action.</summary>
    public int RecordingsPerState { get; init; } = 10;

    /// <summary>
    /// A behaviour that leads from each of <see cref="States"/> to the next, or null if a reset prepares them by name.
    /// </summary>
    public string? Cycle { get; init; }

    /// <summary>Existing recordings, by sensing action. They are used instead of collecting any.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<LabelledRecording>> Recordings { get; init; } =
        new Dictionary<string, IReadOnlyList<LabelledRecording>>();

    /// <summary>Other words for it in typed and spoken commands.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The parameters of the paper's learner.</summary>
    public PaperParameters Paper { get; init; } = new();

    /// <summary>What the robot's connection makes of the check's name, if the project says so.</summary>
    internal string? CheckWiring { get; init; }

    /// <summary>Why its file of rules could not be read. A pinned skill is run all the same, but it is not played.</summary>
    internal InputException? RulesFault { get; init; }

    /// <summary>Its arguments as a calling skill sees them, which chooses them as it would parameters.</summary>
    internal IReadOnlyList<Parameter> AsParameters => [.. Arguments.Select(each => each with { Taught = null })];

    internal bool MayUse(string behaviour) => (Behaviours?.Contains(behaviour) ?? true) && !Forbids(behaviour);

    internal bool Forbids(string behaviour) => Forbidden.Any(rule => rule.Behaviour == behaviour && rule.IsTotal);
}

/// <summary>Forbids a behaviour or skill, altogether or in given states.</summary>
/// <param name="Behaviour">Its name.</param>
/// <param name="States">The perceptual states in which it must not start, or null for all unless it has ranges.</param>
public sealed record Prohibition(string Behaviour, IReadOnlyList<string>? States = null)
{
    /// <summary>It must not start while any of these measures lies within its range.</summary>
    public IReadOnlyList<MeasureRange> Ranges { get; init; } = [];

    internal bool IsTotal => States is null && Ranges.Count == 0;
}
