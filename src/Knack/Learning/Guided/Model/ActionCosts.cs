namespace Knack.Learning.Guided.Model;

/// <summary>
/// What each action costs, in typical actions: the mean of its count of robot actions and of its duration relative to the
/// others'.
/// </summary>
internal sealed class ActionCosts(Vocabulary words)
{
    private Dictionary<(StepKind, string), (int Uses, int Actions, double Seconds)> totals = [];
    private (int Actions, double Seconds) all;

    /// <summary>What it takes to get from one rollout to the next.</summary>
    public double Reset => words.Task.Skill.Undo is { } undo
        ? Of(StepKind.Start, words.Task.Skill.Name) + (undo.IsVoid ? 0 : Of(StepKind.Undo, undo.Name))
        : Of(StepKind.Reset, words.Task.Skill.Name);

    public double this[int action] => IsFree(action) ? 0
        : Of(action < words.Basic ? StepKind.Behave : action == words.Basic ? StepKind.Basic : StepKind.Sense,
            words.NameOf(action));

    public double OfSensor(int sensor) => this[words.ActionOfSensor(sensor)];

    public ActionCosts Copy() => new(words) { totals = new(totals), all = all };

    public void Add(IReadOnlyList<Step> steps)
    {
        foreach (Step step in steps.Where(step => step is { Actions: > 0, Result: StepResult.Done }))
        {
            (int uses, int actions, double seconds) = totals.GetValueOrDefault((step.Kind, step.Name));
            totals[(step.Kind, step.Name)] = (uses + 1, actions + step.Actions, seconds + step.Duration.TotalSeconds);
            all = (all.Actions + step.Actions, all.Seconds + step.Duration.TotalSeconds);
        }
    }

    private bool IsFree(int action) =>
        (action == words.Basic && words.Task.Skill.Basic.IsVoid) || action >= words.ActionOfSensor(words.Readable);

    /// <summary>A tenth of a second is added to each duration, so that the jitter of a quick simulator decides nothing.</summary>
    private double Of(StepKind kind, string name) =>
        totals.TryGetValue((kind, name), out (int Uses, int Actions, double Seconds) own)
        ? (own.Actions + Math.Round((own.Seconds / own.Actions + 0.1) / (all.Seconds / all.Actions + 0.1), 1) * own.Actions)
            / (2 * own.Uses)
        : 1;
}
