using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Quickening;

/// <summary>
/// A parameter that a policy keeps at one setting, such as a speed. Another setting may save time. It is opened a step at a
/// time, and where runs begin to fail, the edge is found by halving. That needs no model of why they fail.
/// </summary>
internal sealed class Throttle
{
    /// <summary>A parameter that has never been varied is moved by this share of its range, to see what that does.</summary>
    private const double Nudge = 0.1;

    /// <summary>One failure may be chance.</summary>
    private const int FailuresToStop = 2;

    private readonly StepKind kind;
    private readonly Behaviour behaviour;
    private readonly int place;
    private readonly Dial dial;
    private readonly Durations durations;
    private readonly IReadOnlyList<Rollout> trials;

    private Throttle(StepKind kind, Behaviour behaviour, int place, Durations durations, IReadOnlyList<Rollout> trials)
    {
        this.kind = kind;
        this.behaviour = behaviour;
        this.place = place;
        this.durations = durations;
        this.trials = trials;
        dial = new(behaviour.Parameters[place]);
        double[] used = [.. trials.SelectMany(UsesIn).Select(PositionIn)];
        Used = (used.Min(), used.Max());
        ShareOfRuns = (double)trials.Count(trial => UsesIn(trial).Any()) / trials.Count;
    }

    /// <summary>The share of runs that use its behaviour. Only those tell anything about it.</summary>
    public double ShareOfRuns { get; }

    /// <summary>The furthest setting that has worked and is quicker than the policy's, or null if there is none.</summary>
    public double? Reached { get; private set; }

    /// <summary>The setting to try next with the seconds a run that it may save beyond that, or null if there is none.</summary>
    public (double Position, double Seconds)? Next { get; private set; }

    /// <summary>The experiments that have been spent on it.</summary>
    public int Experiments { get; private set; }

    /// <summary>The positions that the policy's trials have used.</summary>
    private (double Min, double Max) Used { get; }

    private double Span => dial.Max - dial.Min;

    /// <param name="task">The skill.</param>
    /// <param name="durations">How long its steps take.</param>
    /// <param name="trials">The trials of the policy in use.</param>
    /// <param name="later">The rollouts since a policy was first proven.</param>
    public static List<Throttle> Of(
        LearningTask task, Durations durations, IReadOnlyList<Rollout> trials, IReadOnlyList<Rollout> later)
    {
        IEnumerable<(StepKind Kind, Behaviour Behaviour)> all =
            task.Behaviours.Select(each => (StepKind.Behave, each)).Append((StepKind.Basic, task.Skill.Basic));
        List<Throttle> throttles = [..
            from each in all
            where trials.Any(trial => trial.Steps.Any(step => IsUse(step, each.Kind, each.Behaviour)))
            from place in Enumerable.Range(0, each.Behaviour.Parameters.Count)
            let throttle = new Throttle(each.Kind, each.Behaviour, place, durations, trials)
            where throttle.IsSetting
            select throttle];
        throttles.ForEach(throttle => throttle.Survey(later));
        return throttles;
    }

    /// <summary>The seconds by which a setting is expected to shorten the policy's runs.</summary>
    public double Saving(double position)
    {
        DurationLaw law = durations.LawOf(kind, behaviour);
        double Of(Step step)
        {
            double[] values = Durations.ValuesIn(step, behaviour);
            double before = law.Seconds(values);
            values[place] = dial.ValueAt(position);
            return before - law.Seconds(values);
        }

        return trials.Average(trial => UsesIn(trial).Sum(Of));
    }

    /// <summary>The policy with this parameter at a setting in every rule.</summary>
    public RulePolicy Set(RulePolicy policy, double position)
    {
        Formula setting = Formula.Constant(dial.ValueAt(position), dial.Declared);
        IReadOnlyDictionary<string, Formula>? In(IReadOnlyDictionary<string, Formula>? formulas, bool isOwn) =>
            isOwn && formulas is not null ? new Dictionary<string, Formula>(formulas) { [dial.Name] = setting } : formulas;
        Call InStep(Call step) =>
            step with { Parameters = In(step.Parameters, kind == StepKind.Behave && step.Name == behaviour.Name) };
        return policy.WithRules([.. policy.Rules.Select(rule =>
            rule with { Steps = [.. rule.Steps.Select(InStep)], Basic = In(rule.Basic, kind == StepKind.Basic) })]);
    }

    /// <summary>Puts the setting that it has reached among the values of one of the model's actions.</summary>
    public void Apply(Vocabulary words, int action, double[] values)
    {
        bool isOwn = (action == words.Basic) == (kind == StepKind.Basic) && words.NameOf(action) == behaviour.Name;
        if (isOwn && Reached is { } position)
        {
            values[place] = dial.ValueAt(position);
        }
    }

    /// <summary>A parameter that differs much from run to run is there to follow something.</summary>
    private bool IsSetting => Used.Max - Used.Min <= (dial.HasChoices ? 0 : Settings.ModestShare * Span);

    private static bool IsUse(Step step, StepKind kind, Behaviour behaviour) =>
        step.Kind == kind && step.Name == behaviour.Name && step.Values is not null;

    private static bool IsTooPoor(int successes, int failures) =>
        failures >= FailuresToStop && successes < Settings.Sure * (successes + failures) - 1;

    private IEnumerable<Step> UsesIn(Rollout rollout) => rollout.Steps.Where(step => IsUse(step, kind, behaviour));

    private double PositionIn(Step step) => dial.PositionOf(dial.Declared.ChosenFrom(step.Values));

    private void Survey(IReadOnlyList<Rollout> later)
    {
        List<(double Position, Rollout Rollout)> others = [..
            from rollout in later
            from position in UsesIn(rollout).Take(1).Select(PositionIn)
            where position < Used.Min || position > Used.Max
            select (position, rollout)];
        Experiments = others.Count(each => each.Rollout.Policy is { Followed: false });
        List<Outcomes> outcomes = [.. others
            .GroupBy(each => each.Position, each => each.Rollout.Outcome == Outcome.Success)
            .Select(same => new Outcomes(same.Key, same.Count(success => success), same.Count(success => !success)))];
        if (dial.HasChoices)
        {
            SurveyChoices(outcomes);
        }
        else
        {
            SurveyLine(outcomes);
        }
    }

    /// <summary>Choices have no order, so each is tried by itself.</summary>
    private void SurveyChoices(List<Outcomes> outcomes)
    {
        Reached = outcomes
            .Where(each => each.Successes > 0 && !IsTooPoor(each.Successes, each.Failures) && Saving(each.Position) > 0)
            .MaxBy(each => Saving(each.Position))?.Position;
        double saved = Reached is { } reached ? Saving(reached) : 0;
        HashSet<double> timed = [.. durations.UsesOf(kind, behaviour).Select(PositionIn)];
        bool IsSettled(double choice) => choice == Used.Min
            || outcomes.Exists(each => each.Position == choice && (each.Successes > 0 || each.Failures >= FailuresToStop));
        Next = Enumerable.Range(0, dial.Declared.Choices!.Count)
            .Where(choice => !IsSettled(choice))
            .Select((double Position, double Seconds)? (choice) => (choice, timed.Contains(choice) ? Saving(choice) - saved : Hoped()))
            .MaxBy(each => each!.Value.Seconds);
    }

    private void SurveyLine(List<Outcomes> outcomes)
    {
        double[] timed = [.. durations.UsesOf(kind, behaviour).Select(PositionIn).Append(Used.Min)];
        if (outcomes.Count == 0 && timed.Max() - timed.Min() < Nudge * Span / 2)
        {
            int roomier = dial.Max - Used.Max >= Used.Min - dial.Min ? 1 : -1;
            Next = (Beyond(Edge(roomier), roomier, Nudge), Hoped());
            return;
        }

        double SavingTowards(int side) => Saving(Beyond(Edge(side), side, Nudge));
        int direction = SavingTowards(1) >= SavingTowards(-1) ? 1 : -1;
        (double furthest, double? limit) = Walk(outcomes, direction);
        Reached = furthest != Edge(direction) && Saving(furthest) > 0 ? furthest : null;
        double next = limit is { } failing ? Short((furthest + failing) / 2) : Beyond(furthest, direction, Settings.ModestShare);
        bool isNew = direction * (next - furthest) > 0 && !(direction * (next - limit) >= 0);
        Next = isNew ? (next, Saving(next) - Saving(furthest)) : null;
    }

    /// <returns>The furthest position in a direction that has worked, and the nearest beyond it that has kept failing.</returns>
    private (double Furthest, double? Limit) Walk(List<Outcomes> outcomes, int direction)
    {
        double furthest = Edge(direction);
        int failuresSince = 0;
        IEnumerable<Outcomes> outward = outcomes.Where(each => direction * (each.Position - Edge(direction)) > 0);
        foreach ((double position, int successes, int failures) in outward.OrderBy(each => direction * each.Position))
        {
            failuresSince = successes > 0 ? failures : failuresSince + failures;
            if (IsTooPoor(successes, failuresSince))
            {
                return (furthest, position);
            }

            furthest = successes > 0 ? position : furthest;
            failuresSince = successes > 0 ? 0 : failuresSince;
        }

        return (furthest, null);
    }

    private double Edge(int direction) => direction > 0 ? Used.Max : Used.Min;

    /// <summary>A position so far on by a share of the range, and at least by one of the parameter's steps.</summary>
    private double Beyond(double from, int direction, double share)
    {
        double byShare = Short(from + direction * share * Span);
        double byStep = dial.PositionOf(dial.ValueAt(from) + direction * (dial.Declared.Step ?? 0));
        return direction > 0 ? Math.Max(byShare, byStep) : Math.Min(byShare, byStep);
    }

    /// <summary>The nearest position within the range whose value has few digits.</summary>
    private double Short(double position)
    {
        double value = dial.ValueAt(position);
        double rounded = dial.Declared.IsLogarithmic ? Rounding.Round(value) : Rounding.Round(value, Span);
        return dial.PositionOf(dial.Declared.Nearest(rounded));
    }

    /// <summary>What a setting may save whose effect on the time is not known yet.</summary>
    private double Hoped() => Settings.Hope * trials.Average(trial => UsesIn(trial).Sum(step => step.Duration.TotalSeconds));

    private sealed record Outcomes(double Position, int Successes, int Failures);
}
