namespace Knack;

/// <summary>What a learner wants the robot to do next.</summary>
public readonly record struct Move
{
    private Move(StepKind kind, string name, StepPurpose purpose) => (Kind, Name, Purpose) = (kind, name, purpose);

    internal StepKind Kind { get; }

    internal string Name { get; }

    internal StepPurpose Purpose { get; }

    /// <summary>Performs a sensing action. One that would destroy a grasp is left out.</summary>
    public static Move Sense(string sensing) => new(StepKind.Sense, sensing, StepPurpose.Preparation);

    /// <summary>Performs a behaviour or skill as part of the preparation.</summary>
    public static Move Prepare(string behaviour) => new(StepKind.Behave, behaviour, StepPurpose.Preparation);

    /// <summary>Performs a behaviour or skill only to reach another start state. Sense again before preparing.</summary>
    public static Move Detour(string behaviour) => new(StepKind.Behave, behaviour, StepPurpose.Detour);
}
