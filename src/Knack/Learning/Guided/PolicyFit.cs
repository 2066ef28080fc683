using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>Tells whether a stored policy keeps to the task's present limits, and uses only parts that it still has.</summary>
internal sealed class PolicyFit(LearningTask task, Vocabulary words)
{
    public bool Fits(RulePolicy policy) =>
        policy.MaxReadings <= task.Skill.MaxReadings && policy.MaxTries <= task.Skill.MaxTries && policy.Rules.All(Fits);

    /// <summary>Whether there is a formula for each of a behaviour's parameters and no other, within its range.</summary>
    private static bool Sets(Behaviour? behaviour, IReadOnlyDictionary<string, Formula>? formulas) =>
        behaviour?.Parameters.Count == (formulas?.Count ?? 0)
        && behaviour.Parameters.All(each => formulas!.GetValueOrDefault(each.Name) is { } formula && formula.Suits(each));

    private bool Fits(Rule rule) =>
        rule.When.All(Fits)
        && rule.Measures().All(used => Declared(used) is not null)
        && rule.Formulas().All(KeepsPeriods)
        && rule.Steps.All(Fits)
        && (rule.Declines || Sets(task.Skill.Basic, rule.Basic));

    private bool Fits(Condition condition) => condition switch
    {
        StateIs state => ReportsStates(state.Sensing),
        AnyReading any => ReportsStates(any.Sensing) || task.Written?.Policy.Sensing.Contains(any.Sensing) == true,
        Between(Measured used, _, _, var period) => HasPeriod(used, period),
        _ => true,
    };

    private bool Fits(Call step)
    {
        int action = words.Find(step.Name, null).Action;
        return action >= 0 && Sets(words.BehaviourOf(action), step.Parameters);
    }

    private bool ReportsStates(string sensing) =>
        task.Sources.Any(profile => profile.Name == sensing && profile.Measures is null);

    /// <summary>Whether a formula wraps just the measures that have a period, and with that period.</summary>
    private bool KeepsPeriods(Formula formula) => KeepsPeriods(formula.Value, period: null);

    private bool KeepsPeriods(Expression expression, double? period) => expression switch
    {
        Measured used => HasPeriod(used, period),
        Wrapped wrapped => KeepsPeriods(wrapped.Operand, wrapped.Period),
        _ => expression.Parts().All(part => KeepsPeriods(part, period)),
    };

    /// <summary>Written rules may wrap a measure as they please.</summary>
    private bool HasPeriod(Measured used, double? period) =>
        Declared(used)?.Is(used.Measure, period) == true || task.Written?.Policy.Reads(used.Sensing, used.Measure) == true;

    private Measure? Declared(Measured used)
    {
        SensingProfile? sensing = task.Sources.FirstOrDefault(profile => profile.Name == used.Sensing);
        return sensing?.Measures?.FirstOrDefault(measure => measure.Name == used.Measure);
    }
}
