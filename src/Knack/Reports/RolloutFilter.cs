namespace Knack.Reports;

/// <summary>Picks rollouts from the history. What is null does not matter.</summary>
internal sealed record RolloutFilter
{
    public string? Skill { get; init; }

    public Outcome? Outcome { get; init; }

    public string? State { get; init; }

    /// <summary>A behaviour or skill that ran at any point, within another skill too.</summary>
    public string? Behaviour { get; init; }

    public string? Cell { get; init; }

    public DateTimeOffset? Since { get; init; }

    public bool Matches(Rollout rollout) => (Skill is null || rollout.Skill == Skill)
        && (Outcome is null || rollout.Outcome == Outcome)
        && (State is null || rollout.State == State)
        && (Cell is null || rollout.Cell == Cell)
        && (Since is null || rollout.Started >= Since)
        && (Behaviour is null || Ran(rollout.AllSteps));

    /// <summary>An undoing that needed a reading first has the behaviour within it, if that was started.</summary>
    private static bool IsMove(Step step) =>
        step is { Kind: StepKind.Behave or StepKind.Basic } or { Kind: StepKind.Undo, Inner: [] };

    private bool Ran(IReadOnlyList<Step> steps) =>
        Step.Flatten(steps).Any(step => IsMove(step) && step.Result != StepResult.Forbidden && step.Name == Behaviour);
}
