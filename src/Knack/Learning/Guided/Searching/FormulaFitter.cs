using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Turns the best values of a parameter in some situations into a short formula of the readings. Terms are added while they
/// narrow the errors enough, and the worst few situations have little say.
/// </summary>
/// <param name="workshop">The search.</param>
/// <param name="situations">The situations.</param>
/// <param name="wanted">The best value in each.</param>
/// <param name="range">The values that may be sent.</param>
internal sealed class FormulaFitter(Workshop workshop, Situation[] situations, double[] wanted, Scale range)
{
    private const int MostTerms = 6, Origins = 8, Rounds = 3;

    /// <summary>An error below this share of the range is none.</summary>
    private const double Negligible = 0.003;

    /// <summary>In nats, what a term has to gain.</summary>
    private const double CostOfTerm = 4;

    public Formula Fit()
    {
        Fitted best = Solve([]);
        while (best.Inputs.Length < Math.Min(MostTerms, situations.Length / 4) && best.Error > Negligible * range.Span)
        {
            Fitted current = best;
            Fitted? next = workshop.Numbers.Except(current.Inputs.Select(input => input.Variable)).SelectMany(InputsOf)
                .Select(input => Solve([.. current.Inputs, input])).MinBy(each => each.Error);
            if (next is null || situations.Length * Math.Log(best.Error / next.Error) < CostOfTerm)
            {
                break;
            }

            best = Centred(next);
        }

        IEnumerable<Term> terms =
            from each in best.Inputs.Zip(best.Gains)
            let measure = workshop.MeasureOf(each.First.Variable)
            select new Term(measure.Sensing, measure.Measure, Rounding.Round(each.Second), each.First.Origin, ScaleOf(each.First.Variable).Period);
        return Formula.Linear(Rounding.Round(best.Offset, range.Span), terms, range.Min, range.Max);
    }

    private Scale ScaleOf(int v) => workshop.Model.Calibration.Scales[v];

    /// <summary>
    /// A number is counted from the middle of the successes. An angle's term jumps half a turn from its origin, so several
    /// origins are tried.
    /// </summary>
    private IEnumerable<Input> InputsOf(int v)
    {
        Scale scale = ScaleOf(v);
        double middle = Period.Mean(workshop.Model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial[v]), scale.Period);
        return Enumerable.Range(0, scale.Period is null ? 1 : Origins)
            .Select(step => InputAt(v, (double.IsNaN(middle) ? scale.Middle : middle) + step * scale.Span / Origins));
    }

    private Input InputAt(int v, double origin) => new(v, Rounding.Round(ScaleOf(v).Wrap(origin), ScaleOf(v).Span));

    /// <summary>
    /// Moves the newest angle's origin to where the parameter is in the middle of its range, if that fits as well.
    /// </summary>
    private Fitted Centred(Fitted fitted)
    {
        Input last = fitted.Inputs[^1];
        if (ScaleOf(last.Variable).Period is null)
        {
            return fitted;
        }

        Fitted moved = Solve([.. fitted.Inputs[..^1], InputAt(last.Variable, last.Origin + (range.Middle - fitted.Offset) / fitted.Gains[^1])]);
        return moved.Error < fitted.Error + Negligible * range.Span ? moved : fitted;
    }

    /// <summary>
    /// Reweighted least squares with Cauchy's weights. A value at the end of the range only says "this or further".
    /// </summary>
    private Fitted Solve(Input[] inputs)
    {
        double[][] rows = [.. situations.Select(double[] (at) => [1, .. inputs.Select(input =>
            ScaleOf(input.Variable).Wrap(at.Values[input.Variable] - input.Origin) / ScaleOf(input.Variable).Span)])];
        double[] errors = new double[rows.Length];
        double[] solution = [];
        double typical = range.Span;
        for (int round = 0; round < Rounds; round++)
        {
            LeastSquares fit = new(1 + inputs.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                bool isAtEnd = inputs.Length > 0 && (wanted[i] <= range.Min || wanted[i] >= range.Max);
                fit.Add(rows[i], wanted[i], (isAtEnd ? 0.01 : 1) / (1 + Math.Pow(errors[i] / typical, 2)));
            }

            solution = fit.Solve().Solution;
            for (int i = 0; i < rows.Length; i++)
            {
                double value = System.Numerics.Tensors.TensorPrimitives.Dot<double>(rows[i], solution);
                errors[i] = Math.Abs(Math.Clamp(value, range.Min, range.Max) - wanted[i]);
            }

            typical = Math.Max(errors.Median(), Negligible * range.Span);
        }

        double error = errors.Order().SkipLast(errors.Length / 6).RootMeanSquare();
        double[] gains = [.. inputs.Select((input, k) => solution[1 + k] / ScaleOf(input.Variable).Span)];
        return new(inputs, solution[0], gains, double.IsNaN(error) ? range.Span : Math.Max(error, Negligible * range.Span));
    }

    private readonly record struct Input(int Variable, double Origin);

    private sealed record Fitted(Input[] Inputs, double Offset, double[] Gains, double Error);
}
