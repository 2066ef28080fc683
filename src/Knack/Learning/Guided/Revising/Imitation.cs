using Knack.Common;
using Knack.Policies;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Guesses the numbers of written rules from what the freely found policy does in the same situations. The evaluator alone would
/// seldom hit on them, since success is flat far from the right value.
/// </summary>
/// <param name="example">The moments of the freely found policy.</param>
internal sealed class Imitation(Sightings example)
{
    private const int FitRounds = 25;

    /// <summary>A step that makes the fit worse is halved at most so often.</summary>
    private const int MostHalvings = 20;

    /// <summary>A number is changed by this share to measure a formula's slope.</summary>
    private const double Nudge = 1e-6;

    /// <summary>Keeps a fit from running off where the moments cannot tell two numbers apart.</summary>
    private const double Damping = 1e-6;

    /// <summary>A bound may leave out these shares of the moments at which its rule should hold.</summary>
    private static readonly double[] LeftOut = [0.02, 0.1, 0.25];

    /// <summary>Values for one number, with all others as they are. The likeliest comes first.</summary>
    public IEnumerable<double> Guesses(RulePolicy policy, PolicyNumber number)
    {
        if (!number.Site.IsCondition)
        {
            return Fit(policy, [number]) is var (fitted, _) ? [number.In(fitted)] : [];
        }

        List<RunMemory> like = example.Like(policy.Rules[number.Site.Rule]);
        return number.IsBound ? Bounds(policy, number, like) : Centres(policy, number, like);
    }

    /// <summary>
    /// Fits some numbers of one formula to the values that the example sends, by the method of Gauss and Newton.
    /// </summary>
    /// <returns>The policy with those numbers and its squared error, or null if the example never sends that parameter.</returns>
    public (RulePolicy Policy, double Error)? Fit(RulePolicy policy, IReadOnlyList<PolicyNumber> numbers)
    {
        Site site = numbers[0].Site;
        Expression formula = site.ValueIn(policy);
        Func<RunMemory, double> own = example.Compile(formula);
        (RunMemory Memory, double Value)[] sent = [.. Sent(policy, site).Where(each => double.IsFinite(own(each.Memory)))];
        if (sent.Length <= numbers.Count)
        {
            return null;
        }

        Vector<double> Errors(Vector<double> values)
        {
            Expression tried = numbers.Zip(values).Aggregate(formula, (so, far) => far.First.Within(so, far.Second));
            Func<RunMemory, double> valueAt = example.Compile(tried);
            return Vector<double>.Build.Dense(sent.Length, i => sent[i].Value - valueAt(sent[i].Memory));
        }

        Vector<double> best = Vector<double>.Build.DenseOfEnumerable(numbers.Select(number => number.In(policy)));
        for (int round = 0; round < FitRounds && Improved(best, Errors) is { } next; round++)
        {
            best = next;
        }

        RulePolicy fitted = numbers.Zip(best).Aggregate(policy, (so, far) => far.First.With(so, far.Second));
        return (fitted, Errors(best).L2Norm());
    }

    private static Vector<double>? Improved(Vector<double> values, Func<Vector<double>, Vector<double>> errorsOf)
    {
        Vector<double> errors = errorsOf(values);
        Matrix<double> slopes = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, values.Count).Select(place =>
        {
            Vector<double> nudged = values.Clone();
            nudged[place] += Nudge * (1 + Math.Abs(values[place]));
            return (errors - errorsOf(nudged)) / (nudged[place] - values[place]);
        }));
        Matrix<double> normal = slopes.TransposeThisAndMultiply(slopes);
        normal.SetDiagonal(normal.Diagonal().Map(square => square > 0 ? square * (1 + Damping) : 1));
        Vector<double> step = normal.LU().Solve(slopes.TransposeThisAndMultiply(errors));
        return Enumerable.Range(0, MostHalvings)
            .Select(halvings => values + step / Math.Pow(2, halvings))
            .FirstOrDefault(next => errorsOf(next).L2Norm() < (1 - Nudge) * errors.L2Norm());
    }

    /// <summary>The example's values for a parameter. One at a limit says only that more was wanted, and is left out.</summary>
    private IEnumerable<(RunMemory Memory, double Value)> Sent(RulePolicy policy, Site site)
    {
        string? step = site.StepIn(policy);
        foreach (var same in example.InStatesOf(policy.Rules[site.Rule]).GroupBy(each => each.Chosen, each => each.Memory))
        {
            IReadOnlyDictionary<string, Formula>? formulas = step is null
                ? same.Key.Basic
                : same.Key.Steps.FirstOrDefault(each => each.Name == step)?.Parameters;
            if (formulas?.GetValueOrDefault(site.Parameter!) is not { } formula)
            {
                continue;
            }

            Func<RunMemory, double> valueAt = example.Compile(formula.Value);
            foreach (RunMemory memory in same.Where(memory => Period.Within(valueAt(memory), formula.Min, formula.Max, null)))
            {
                yield return (memory, valueAt(memory));
            }
        }
    }

    private IEnumerable<double> Bounds(RulePolicy policy, PolicyNumber bound, List<RunMemory> like)
    {
        Between range = bound.Site.RangeIn(policy);
        double[] values = example.ValuesOf(range.Value, like);
        if (range.Period is { } period && values.Length > 0)
        {
            // Both ends of an angle's range have to lie on the same turn.
            double middle = Period.Mean(values, period);
            double written = bound.Role == NumberRole.LowerBound ? range.Max ?? middle : range.Min ?? middle;
            middle = double.IsFinite(written) ? written + Period.Wrap(middle - written, period) : middle;
            values = [.. values.Select(value => middle + Period.Wrap(value - middle, period))];
        }

        return values.Length == 0
            ? []
            : LeftOut.Select(share => values.Quantile(bound.Role == NumberRole.LowerBound ? share : 1 - share));
    }

    /// <summary>
    /// A number that is subtracted in a condition, as in abs(x - 12), is likely to be the middle of its window.
    /// </summary>
    private IEnumerable<double> Centres(RulePolicy policy, PolicyNumber number, List<RunMemory> like)
    {
        PolicyNumber now = PolicyNumber.Of(policy, number.Site).First(each => !each.IsBound && each.Place == number.Place);
        if (now is not { Role: NumberRole.Origin or NumberRole.Offset, Partner: { } partner }
            || example.ValuesOf(partner, like) is not [_, ..] values)
        {
            return [];
        }

        double? period = partner is Measured measured ? example.PeriodOf(measured) : null;
        double middle = period is null ? values.Median() : Period.Mean(values, period);
        return [middle, -middle];
    }
}
