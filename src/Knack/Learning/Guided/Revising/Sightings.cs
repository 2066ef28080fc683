using Knack.Common;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>What the simulated runs of a policy knew whenever they chose a rule. It gives its numbers a scale.</summary>
internal sealed class Sightings
{
    private const int MostByRule = 80;

    private readonly Layout layout;
    private readonly List<(RunMemory Memory, int Rule)> moments = [];

    /// <param name="workshop">Runs the policy.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="sensing">Sensing actions to read at each moment, even if the policy does not.</param>
    public Sightings(Workshop workshop, RulePolicy policy, IEnumerable<string> sensing)
    {
        Policy = policy;
        layout = workshop.Simulator.Layout;
        int[] sensors = [.. sensing.Select(layout.SensorOf)];

        // The first place is for the moments at which no rule applies.
        int[] counts = new int[1 + policy.Rules.Count];
        workshop.Evaluator.Rate(policy, (moment, rule, _) =>
        {
            if (counts[1 + rule]++ < MostByRule)
            {
                moments.Add((workshop.Simulator.Informed(moment, sensors).Memory, rule));
            }
        });
    }

    public RulePolicy Policy { get; }

    public List<RunMemory> All => field ??= [.. moments.Select(each => each.Memory)];

    public List<RunMemory> AtRule(int place) => [.. moments.Where(each => each.Rule == place).Select(each => each.Memory)];

    /// <summary>The share of the moments of a formula's rule at which an expression lies within the formula's limits.</summary>
    /// <returns>NaN if no run comes to that rule.</returns>
    public double ShareWithinLimits(Site site, Expression value)
    {
        Formula limits = site.FormulaIn(Policy);
        double[] values = ValuesOf(value, AtRule(site.Rule));
        return (double)values.Count(each => Period.Within(each, limits.Min, limits.Max, period: null)) / values.Length;
    }

    /// <summary>The moments in the states of another policy's rule, each with the rule that was chosen there.</summary>
    public IEnumerable<(RunMemory Memory, Rule Chosen)> InStatesOf(Rule other)
    {
        Func<RunMemory, bool>[] conditions = [.. other.When.OfType<StateIs>().Select(layout.Compile)];
        return moments
            .Where(each => each.Rule >= 0 && conditions.All(holds => holds(each.Memory)))
            .Select(each => (each.Memory, Policy.Rules[each.Rule]));
    }

    /// <summary>
    /// The moments at which this policy begins as another policy's rule does: with the same move, or with the try.
    /// </summary>
    public List<RunMemory> Like(Rule other) =>
    [
        .. from moment in InStatesOf(other)
           where moment.Chosen.Declines == other.Declines && FirstMove(moment.Chosen) == FirstMove(other)
           select moment.Memory,
    ];

    /// <summary>The values of an expression at some moments, as far as it is defined there.</summary>
    public double[] ValuesOf(Expression expression, IEnumerable<RunMemory> at) =>
        [.. at.Select(layout.Compile(expression)).Where(double.IsFinite)];

    public Func<RunMemory, double> Compile(Expression expression) => layout.Compile(expression);

    public double? PeriodOf(Measured measured) =>
        layout.Sensing[layout.SensorOf(measured.Sensing)].Measures!.First(each => each.Name == measured.Measure).Period;

    private static string? FirstMove(Rule rule) => rule.Steps is [Call first, ..] ? first.Name : null;
}
