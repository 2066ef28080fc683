namespace Knack;

/// <summary>What a learner wants the robot to do next.</summary>
public readonly record struct Move
{
    private Move(StepKind kind, string name, StepPurpose purpose) => (Kind, Name, Purpose) = (kind, name, purpose);

    internal StepKind Kind { get; }

    internal string Name { get; }

    internal StepPurpose Purpose { get; }

    /// <summary>The values of the behaviour's parameters.</summary>
    internal IReadOnlyDictionary<string, double>? Values { get; private init; }

    /// <summary>Why the rollout ends here without a try, if it does.</summary>
    internal string? Declining { get; private init; }

    /// <summary>Performs a sensing action. One that would destroy a grasp is left out.</summary>
    public static Move Sense(string sensing) => new(StepKind.Sense, sensing, StepPurpose.Preparation);

    /// <summary>Performs a behaviour or skill as part of the preparation.</summary>
    public static Move Prepare(string behaviour) => new(StepKind.Behave, behaviour, StepPurpose.Preparation);

    /// <summary>Performs a behaviour or skill only to reach another start state. Sense again before preparing.</summary>
    public static Move Detour(string behaviour) => new(StepKind.Behave, behaviour, StepPurpose.Detour);

    internal static Move Prepare(string behaviour, IReadOnlyDictionary<string, double>? values) =>
        Prepare(behaviour) with { Values = values };

    internal static Move Detour(string behaviour, IReadOnlyDictionary<string, double>? values) =>
        Detour(behaviour) with { Values = values };

    /// <summary>The basic behaviour and the check. Further moves are asked for only after a miss with tries left.</summary>
    internal static Move Try(IReadOnlyDictionary<string, double>? values) =>
        new(StepKind.Basic, "", StepPurpose.Preparation) { Values = values };

    internal static Move Decline(string why) => new(StepKind.Check, "", StepPurpose.Preparation) { Declining = why };
}
