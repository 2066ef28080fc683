using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Quickening;

/// <summary>A parameter that a policy keeps at about one setting, such as a speed. Another setting may save time.</summary>
internal sealed class Throttle
{
    /// <summary>A run is unusually long if it takes more actions than this share of the policy's trials.</summary>
    private const double UsualShare = 0.8;

    private readonly StepKind kind;
    private readonly Behaviour behaviour;
    private readonly int place;
    private readonly Durations durations;
    private readonly IReadOnlyList<Rollout> trials;
    private readonly double usualActions;

    private Throttle(StepKind kind, Behaviour behaviour, int place, Durations durations, IReadOnlyList<Rollout> trials)
    {
        this.kind = kind;
        this.behaviour = behaviour;
        this.place = place;
        this.durations = durations;
        this.trials = trials;
        Dial = new(behaviour.Parameters[place]);
        List<Rollout> withIt = [.. trials.Where(trial => UsesIn(trial).Any())];
        double[] used = [.. withIt.SelectMany(PositionsIn)];
        Used = (used.Min(), used.Max());
        ShareOfRuns = (double)withIt.Count / trials.Count;
        usualActions = withIt.Select(ActionsOfRun).Quantile(UsualShare);
        UsualRate = (withIt.Count(WentWell) + 0.5) / (withIt.Count + 1);
    }

    public Dial Dial { get; }

    /// <summary>The positions that the policy's trials have used.</summary>
    public (double Min, double Max) Used { get; }

    /// <summary>The share of runs that use its behaviour. Only those tell anything about it.</summary>
    public double ShareOfRuns { get; }

    /// <summary>The share of those that go well.</summary>
    public double UsualRate { get; }

    /// <summary>The positions at which its behaviour has been timed.</summary>
    public IEnumerable<double> Timed => durations.UsesOf(kind, behaviour).Select(PositionIn).Append(Used.Min);

    /// <summary>The seconds a run that a setting may save whose effect on the time is not known yet.</summary>
    public double Hoped => Settings.Hope * trials.Average(trial => UsesIn(trial).Sum(step => step.Duration.TotalSeconds));

    /// <param name="task">The skill.</param>
    /// <param name="durations">How long its steps take.</param>
    /// <param name="trials">The trials of the policy in use.</param>
    public static IEnumerable<Throttle> Of(LearningTask task, Durations durations, IReadOnlyList<Rollout> trials)
    {
        IEnumerable<(StepKind Kind, Behaviour Behaviour)> all =
            task.Behaviours.Select(each => (StepKind.Behave, each)).Append((StepKind.Basic, task.Skill.Basic));
        return
            from each in all
            where trials.Any(trial => trial.Steps.Any(step => IsUse(step, each.Kind, each.Behaviour)))
            from place in Enumerable.Range(0, each.Behaviour.Parameters.Count)
            let throttle = new Throttle(each.Kind, each.Behaviour, place, durations, trials)
            where throttle.IsSetting()
            select throttle;
    }

    public IEnumerable<double> PositionsIn(Rollout rollout) => UsesIn(rollout).Select(PositionIn);

    /// <summary>
    /// Whether a rollout succeeded at its first try. A hasty preparation may also show in the corrections that it makes
    /// necessary, which can cost more time than it saves.
    /// </summary>
    public bool WentWell(Rollout rollout) => rollout.Outcome == Outcome.Success
        && rollout.Steps.Count(step => step.Kind == StepKind.Check) == 1
        && (kind == StepKind.Basic || ActionsOfRun(rollout) <= usualActions);

    /// <summary>The seconds by which a setting is expected to shorten the policy's runs.</summary>
    public double Saving(double position)
    {
        DurationLaw law = durations.LawOf(kind, behaviour);
        double Of(Step step)
        {
            double[] values = Durations.ValuesIn(step, behaviour);
            double before = law.Seconds(values);
            values[place] = Dial.ValueAt(position);
            return before - law.Seconds(values);
        }

        return trials.Average(trial => UsesIn(trial).Sum(Of));
    }

    /// <summary>The policy with this parameter at a setting in every rule.</summary>
    public RulePolicy Set(RulePolicy policy, double position)
    {
        Formula setting = Formula.Constant(Dial.ValueAt(position), Dial.Declared);
        IReadOnlyDictionary<string, Formula>? In(IReadOnlyDictionary<string, Formula>? formulas, bool isOwn) =>
            isOwn && formulas is not null ? new Dictionary<string, Formula>(formulas) { [Dial.Name] = setting } : formulas;
        Call InStep(Call step) =>
            step with { Parameters = In(step.Parameters, kind == StepKind.Behave && step.Name == behaviour.Name) };
        return policy.WithRules([.. policy.Rules.Select(rule =>
            rule with { Steps = [.. rule.Steps.Select(InStep)], Basic = In(rule.Basic, kind == StepKind.Basic) })]);
    }

    /// <summary>Puts a setting among the values that one of the model's actions sends, if that is its behaviour.</summary>
    public void Set(Vocabulary words, int action, double[] values, double position)
    {
        if ((action == words.Basic) == (kind == StepKind.Basic) && words.NameOf(action) == behaviour.Name)
        {
            values[place] = Dial.ValueAt(position);
        }
    }

    private static bool IsUse(Step step, StepKind kind, Behaviour behaviour) =>
        step.Kind == kind && step.Name == behaviour.Name && step.Values is not null;

    private static double ActionsOfRun(Rollout rollout) =>
        rollout.Steps.Count(step => !step.SetsScene && step.Purpose == StepPurpose.Preparation);

    /// <summary>A parameter that differs much from run to run is there to follow something.</summary>
    private bool IsSetting() => Used.Max - Used.Min <= (Dial.HasChoices ? 0 : Settings.ModestShare * (Dial.Max - Dial.Min));

    private IEnumerable<Step> UsesIn(Rollout rollout) => rollout.Steps.Where(step => IsUse(step, kind, behaviour));

    private double PositionIn(Step step) => Dial.PositionOf(Dial.Declared.ChosenFrom(step.Values));
}
