namespace Knack;

/// <summary>What to play, and for how long. With no budget, each skill is played until it is well-trained or stuck.</summary>
public sealed record PlayOptions
{
    /// <summary>The skills to play, or none for all.</summary>
    public IReadOnlyList<string> Skills { get; init; } = [];

    /// <summary>Plays so many more rollouts of each skill, whatever its status.</summary>
    public int? Rollouts { get; init; }

    /// <summary>
    /// Spends so many more robot actions on each skill, collection included. The rollout under way is finished.
    /// </summary>
    public int? Actions { get; init; }

    /// <summary>
    /// Begins no rollout or recording of a skill once this play has spent so many robot actions on it, collection included.
    /// Unlike with <see cref="Actions"/>, play ends earlier if it is done. The agent's reports then say what was still missing.
    /// </summary>
    public int? MaxActions { get; init; }

    /// <summary>
    /// The most resets that this play makes for each skill, collection included. Play of the skill goes on until it needs one
    /// more, and the agent's reports then say what for. Every play begins with a reset, so with 0 nothing is moved.
    /// </summary>
    public int? MaxResets { get; init; }

    /// <summary>
    /// Only tries each skill's policy as it stands, with no experiment or change, until there is a verdict. That is then in
    /// <see cref="SkillReport.Proof"/>. Without a limit on actions, resets or time, it ends undecided after 300 trials.
    /// </summary>
    public bool Prove { get; init; }

    /// <summary>Begins no rollout or recording after this time.</summary>
    public TimeSpan? TimeBudget { get; init; }

    /// <summary>
    /// Ends play with a <see cref="RobotFaultException"/> once the robot has cut short so many rollouts in a row.
    /// </summary>
    public int MaxTrips { get; init; } = 20;

    /// <summary>Is called after each recording and rollout is stored. Play waits for it.</summary>
    public Action<PlayProgress>? Progress { get; init; }

    /// <summary>
    /// For a skill with <see cref="Skill.Undo"/>, is called before a reset is requested and when the person may leave. It is not
    /// called again until that or its cause has changed. Play waits for it.
    /// </summary>
    public Action<PlayNotice>? Notice { get; init; }

    /// <summary>Whether a person has to stay for a skill even while it needs no reset, as to give its verdicts.</summary>
    internal Func<Skill, bool> IsAttended { get; init; } = _ => false;

    /// <summary>Is awaited after each recording and rollout, so that play can be paused.</summary>
    internal Func<CancellationToken, ValueTask>? Gate { get; init; }

    /// <summary>Whether play goes on whatever the skills' status.</summary>
    internal bool HasBudget => Rollouts is not null || Actions is not null;

    /// <exception cref="InputException">The options contradict each other.</exception>
    internal void RequireConsistent()
    {
        string budget = Rollouts is null ? "actions" : "rollouts";
        if (HasBudget && Prove)
        {
            throw new InputException(
                $"'prove' ends at its verdict, and '{budget}' plays on regardless. To limit the test, use 'max-actions'.");
        }

        if (HasBudget && MaxActions is not null)
        {
            throw new InputException(
                $"'max-actions' ends play when it is done, and '{budget}' plays on regardless. Give only one of the two.");
        }

        if (MaxActions < 1)
        {
            throw new InputException("'max-actions' must be at least 1.");
        }

        if (MaxResets < 0)
        {
            throw new InputException("'max-resets' must be at least 0.");
        }
    }
}

/// <summary>Where play stands.</summary>
/// <param name="Skill">The skill being played.</param>
/// <param name="Actions">The robot actions spent on it since this play began.</param>
/// <param name="Rollout">The rollout just stored, or null if a recording of the haptic database was.</param>
public sealed record PlayProgress(string Skill, int Actions, Rollout? Rollout)
{
    /// <summary>The resets among those actions.</summary>
    public int Resets { get; init; }
}
