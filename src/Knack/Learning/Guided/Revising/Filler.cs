using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Finds the numbers that written rules leave open. It first guesses all of them from the freely found policy, and then lets the
/// evaluator improve one at a time.
/// </summary>
internal sealed class Filler(Workshop workshop, Sightings example, Imitation imitation, NumberSearch numbers)
{
    private const int Sweeps = 3;

    /// <summary>
    /// A fit begins with the origins at each of these quantiles of their measures, since an angle has several dips.
    /// </summary>
    private static readonly double[] OriginQuantiles = [0.5, 0.15, 0.85];

    private static readonly double[] Gains = [1, -1];

    /// <param name="written">The rules.</param>
    /// <param name="earlier">The latest policy. If it was filled in from the same rules, the search may go on from it.</param>
    public Rated Fill(WrittenPolicy written, RulePolicy? earlier)
    {
        List<PolicyNumber> open = [.. written.Numbers.Where(number => number.IsOpen)];
        RulePolicy guessed = open.GroupBy(number => number.Site).Aggregate(written.Policy, (so, far) => Guess(so, [.. far]));
        Rated best = workshop.Evaluator.Rate(guessed);
        if (earlier is not null && RuleLikeness.HaveSameNumbers(written.Policy, earlier))
        {
            RulePolicy kept = open.Aggregate(written.Policy, (so, number) => numbers.With(so, number, number.In(earlier)));
            best = workshop.Evaluator.Challenge(kept, best, margin: 0) ?? best;
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Rated before = best;
            Sightings seen = new(workshop, best.Policy, best.Policy.Sensing);
            foreach (PolicyNumber number in open.TakeWhile(_ => workshop.Spent < 1))
            {
                best = numbers.Improve(best, number, seen, Editor.LeastGain) ?? best;
            }

            if (best.Value < before.Value + Settings.ActionCost)
            {
                break;
            }
        }

        return best;
    }

    /// <param name="policy">The rules.</param>
    /// <param name="open">The open numbers of one condition or formula.</param>
    private RulePolicy Guess(RulePolicy policy, List<PolicyNumber> open) =>
        open[0].Site.IsCondition ? GuessCondition(policy, open) : GuessFormula(policy, open);

    private RulePolicy GuessFormula(RulePolicy policy, List<PolicyNumber> open)
    {
        List<RulePolicy> starts =
            [.. from quantile in OriginQuantiles from gain in Gains select Plain(policy, open, gain, quantile)];
        RulePolicy fitted = starts
            .Select(start => imitation.Fit(start, open) ?? (start, double.MaxValue))
            .MinBy(each => each.Error)
            .Policy;
        return open.Aggregate(starts[0], (so, number) => Set(so, number, number.In(fitted)));
    }

    /// <summary>The bounds come last, since they depend on the constants.</summary>
    private RulePolicy GuessCondition(RulePolicy policy, List<PolicyNumber> open)
    {
        policy = Plain(policy, [.. open.Where(number => !number.IsBound)], gain: 1, OriginQuantiles[0]);
        foreach (PolicyNumber number in open.OrderBy(number => number.IsBound))
        {
            double otherwise = number.IsBound ? MiddleOf(policy, number) : number.In(policy);
            policy = Set(policy, number, [.. imitation.Guesses(policy, number).Take(1), otherwise]);
        }

        return policy;
    }

    /// <summary>A bound that halves the example's moments, as far as the other bound allows.</summary>
    private double MiddleOf(RulePolicy policy, PolicyNumber bound)
    {
        Between range = bound.Site.RangeIn(policy);
        double middle = Rounding.Round(QuantileOf(range.Value, 0.5));
        return numbers.Fitted(policy, bound, middle) ?? (bound.Role == NumberRole.LowerBound ? range.Max : range.Min)!.Value;
    }

    /// <summary>Sets a number to the first of some values that it may take.</summary>
    private RulePolicy Set(RulePolicy policy, PolicyNumber number, params double[] values)
    {
        double? value = values
            .Select(each => numbers.Fitted(policy, number, Rounding.Round(each)) ?? numbers.Fitted(policy, number, each))
            .FirstOrDefault(each => each is not null);
        return numbers.With(policy, number, value ?? number.In(policy));
    }

    /// <summary>The rules with the plainest values for some constants.</summary>
    private RulePolicy Plain(RulePolicy policy, List<PolicyNumber> open, double gain, double quantile)
    {
        double ValueOf(PolicyNumber number) => number.Role switch
        {
            NumberRole.Setting => numbers.ParameterOf(policy, number.Site).Neutral,
            NumberRole.Gain => gain,
            NumberRole.Origin => QuantileOf(number.Partner!, quantile),
            NumberRole.Offset => 0,
            _ => 1,
        };
        return open.Aggregate(policy, (so, number) => number.With(so, ValueOf(number)));
    }

    private double QuantileOf(Expression value, double share) =>
        example.ValuesOf(value, example.All).DefaultIfEmpty(0).Quantile(share);
}
