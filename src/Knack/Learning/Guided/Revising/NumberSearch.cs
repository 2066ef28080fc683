using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Finds a better value for one number of a policy. Unlike the <see cref="Tuner"/> it looks far away, since a person's mistake
/// may be a sign, a factor or a unit.
/// </summary>
internal sealed class NumberSearch(Workshop workshop, Imitation imitation)
{
    /// <summary>
    /// A value replaces the best so far only for this gain, so that a plain one such as the opposite sign stays.
    /// </summary>
    private const double LeastStep = Settings.ActionCost / 2;

    /// <summary>A setting is tried at so many even steps through its range. The model's fixed settings are among them.</summary>
    private const int SettingSteps = 8;

    /// <summary>A number is changed by this share to measure an expression's slope.</summary>
    private const double Nudge = 1e-6;

    private static readonly double[] Factors = [0.5, 2, 0.7, 1.4, 0.35, 2.8, 0.1, 10, 0.001, 1000];
    private static readonly double[] Quantiles = [0.5, 0.3, 0.7, 0.15, 0.85, 0.03, 0.97];

    /// <summary>In the units of <see cref="UnitOf"/>.</summary>
    private static readonly double[] Shifts = [0.25, -0.25, 0.6, -0.6, 1.5, -1.5];

    /// <summary>The steps round the best value, as shares of its distance from where the search began.</summary>
    private static readonly double[] Refinements = [0.25, 0.1, 0.04];

    /// <param name="from">The policy.</param>
    /// <param name="number">One of its numbers.</param>
    /// <param name="seen">The policy's moments.</param>
    /// <param name="margin">What a new value has to gain.</param>
    /// <returns>The policy with a better value, or null if there is none.</returns>
    public Rated? Improve(Rated from, PolicyNumber number, Sightings seen, double margin)
    {
        double start = number.In(from.Policy);
        HashSet<double> tried = [start];
        Rated? best = null;
        void Try(double value)
        {
            if (Fitted(from.Policy, number, value) is { } fitted && tried.Add(fitted))
            {
                RulePolicy changed = With(from.Policy, number, fitted);
                best = workshop.Evaluator.Challenge(changed, best ?? from, best is null ? margin : LeastStep) ?? best;
            }
        }

        foreach (double value in Candidates(from.Policy, number, seen))
        {
            Try(value);
        }

        foreach (double share in best is null ? [] : Refinements)
        {
            double middle = number.In(best!.Policy);
            double step = share * Math.Abs(middle - start);
            Try(Rounding.Round(middle + step, step * 10));
            Try(Rounding.Round(middle - step, step * 10));
        }

        return best;
    }

    /// <summary>The nearest value that the number may take, or null if there is none. A range has to run upwards.</summary>
    public double? Fitted(RulePolicy policy, PolicyNumber number, double value)
    {
        if (number.Role == NumberRole.Setting && double.IsFinite(value))
        {
            (double min, double max) = OpenRange(policy, number.Site);
            return Math.Clamp(value, min, max);
        }

        Between? range = number.IsBound ? number.Site.RangeIn(policy) : null;
        bool runsDownwards = number.Role == NumberRole.LowerBound ? value > range?.Max : value < range?.Min;
        return double.IsFinite(value) && !runsDownwards ? value : null;
    }

    /// <summary>The policy with the number changed, and with its formula <see cref="Eased"/>.</summary>
    public RulePolicy With(RulePolicy policy, PolicyNumber number, double value) =>
        Eased(number.With(policy, value), number.Site);

    /// <summary>A formula that is no longer all the engineer's keeps to what this robot has been eased up to.</summary>
    public RulePolicy Eased(RulePolicy policy, Site site)
    {
        if (site.IsCondition)
        {
            return policy;
        }

        Formula formula = site.FormulaIn(policy);
        Parameter parameter = ParameterOf(policy, site);
        if (formula.Value is Constant setting && formula.Min == parameter.Min && formula.Max == parameter.Max)
        {
            formula = Formula.Constant(setting.Value);
        }

        (double min, double max) = OpenRange(policy, site);
        return site.With(policy, Within(formula, min, max));
    }

    public Parameter ParameterOf(RulePolicy policy, Site site) =>
        workshop.Words.BehaviourOf(ActionOf(policy, site)).Parameters.First(each => each.Name == site.Parameter);

    /// <summary>The engineer's own limits hold even where they lie outside the open range.</summary>
    private static Formula Within(Formula formula, double min, double max) =>
        formula with { Min = Math.Clamp(min, formula.Min, formula.Max), Max = Math.Clamp(max, formula.Min, formula.Max) };

    private int ActionOf(RulePolicy policy, Site site) =>
        site.StepIn(policy) is { } step ? workshop.Words.SettingsOf(step)[0] : workshop.Words.Basic;

    /// <summary>Rounding must not take an end of the open range beyond the declared one.</summary>
    private (double Min, double Max) OpenRange(RulePolicy policy, Site site)
    {
        Parameter parameter = ParameterOf(policy, site);
        Dial dial = new(parameter);
        (double min, double max) = workshop.Model.OpenRange(ActionOf(policy, site), dial);
        double lowest = Rounding.Clean(dial.ValueAt(min));
        double highest = Rounding.Clean(dial.ValueAt(max));
        return (Math.Max(parameter.Min, lowest), Math.Min(parameter.Max, highest));
    }

    private IEnumerable<double> Candidates(RulePolicy policy, PolicyNumber number, Sightings seen)
    {
        List<RunMemory> met = number.Site.IsCondition ? seen.All : seen.AtRule(number.Site.Rule);
        if (met.Count == 0)
        {
            return [];
        }

        double value = number.In(policy);
        IEnumerable<double> others = imitation.Guesses(policy, number)
            .Concat(Spread(policy, number, seen, met))
            .Concat(Factors.Select(factor => factor * value));
        return [0 - value, .. others.Select(other => Rounding.Round(other))];
    }

    /// <summary>Values that are spread over all that would make a difference.</summary>
    private IEnumerable<double> Spread(RulePolicy policy, PolicyNumber number, Sightings seen, List<RunMemory> met)
    {
        if (number.Role == NumberRole.Setting)
        {
            Parameter parameter = ParameterOf(policy, number.Site);
            return Enumerable.Range(0, SettingSteps + 1)
                .Select(step => double.Lerp(parameter.Min, parameter.Max, (double)step / SettingSteps));
        }

        double[] values = seen.ValuesOf(number.Site.ValueIn(policy), met);
        if (number.IsBound)
        {
            return Quantiles.Select(share => values.Quantile(share));
        }

        double unit = UnitOf(policy, number, seen, met);
        return Shifts.Select(shift => number.In(policy) + shift * unit);
    }

    /// <summary>
    /// The change of a constant that moves its condition by its spread, or its formula by a quarter of its range.
    /// </summary>
    private double UnitOf(RulePolicy policy, PolicyNumber number, Sightings seen, List<RunMemory> met)
    {
        Expression whole = number.Site.ValueIn(policy);
        double value = number.In(policy);
        double nudge = Nudge * (1 + Math.Abs(value));
        double slope = seen.ValuesOf(number.Within(whole, value + nudge) - whole, met).RootMeanSquare() / nudge;
        if (number.Site.IsCondition)
        {
            return seen.ValuesOf(whole, met).StandardDeviation() / slope;
        }

        Parameter parameter = ParameterOf(policy, number.Site);
        return Settings.ModestShare * (parameter.Max - parameter.Min) / slope;
    }
}
