using System.Numerics.Tensors;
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

    /// <summary>Each term needs so many situations, or it would fit their luck.</summary>
    private const int SituationsPerTerm = 4;

    /// <summary>The worst one in so many situations does not count towards a fit's error.</summary>
    private const int SituationsPerOutlier = 6;

    /// <summary>The weight of a value at the end of the range, which only says "this or further".</summary>
    private const double WeightAtEnd = 0.01;

    public Formula Fit()
    {
        Fitted best = Solve([]);
        int mostTerms = Math.Min(MostTerms, situations.Length / SituationsPerTerm);
        while (best.Inputs.Length < mostTerms && best.Error > Negligible * range.Span)
        {
            Fitted? next = BestWithAnother(best.Inputs);
            if (next is null || situations.Length * Math.Log(best.Error / next.Error) < CostOfTerm)
            {
                break;
            }

            best = Centred(next);
        }

        return Formula.Linear(Rounding.Round(best.Offset, range.Span), best.Inputs.Zip(best.Gains, TermOf), range.Min, range.Max);
    }

    private Fitted? BestWithAnother(Input[] inputs)
    {
        IEnumerable<int> unused = workshop.Numbers.Except(inputs.Select(input => input.Variable));
        return unused.SelectMany(InputsOf).Select(input => Solve([.. inputs, input])).MinBy(each => each.Error);
    }

    private Term TermOf(Input input, double gain)
    {
        Measured measure = workshop.MeasureOf(input.Variable);
        return new(measure.Sensing, measure.Measure, Rounding.Round(gain), input.Origin, ScaleOf(input.Variable).Period);
    }

    private Scale ScaleOf(int v) => workshop.Model.Calibration.Scales[v];

    /// <summary>
    /// A number is counted from the middle of the successes. An angle's term jumps half a turn from its origin, so several
    /// origins are tried.
    /// </summary>
    private IEnumerable<Input> InputsOf(int v)
    {
        Scale scale = ScaleOf(v);
        IEnumerable<double> successes = workshop.Model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial[v]);
        double mean = Period.Mean(successes, scale.Period);
        double middle = double.IsNaN(mean) ? scale.Middle : mean;
        int origins = scale.Period is null ? 1 : Origins;
        return Enumerable.Range(0, origins).Select(step => InputAt(v, middle + step * scale.Span / Origins));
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

        double origin = last.Origin + (range.Middle - fitted.Offset) / fitted.Gains[^1];
        Fitted moved = Solve([.. fitted.Inputs[..^1], InputAt(last.Variable, origin)]);
        return moved.Error < fitted.Error + Negligible * range.Span ? moved : fitted;
    }

    /// <summary>
    /// A situation's row for least squares: 1 for the offset, and then each input in spans from its origin.
    /// </summary>
    private double[] RowOf(Situation at, Input[] inputs)
    {
        double[] row = new double[1 + inputs.Length];
        row[0] = 1;
        for (int k = 0; k < inputs.Length; k++)
        {
            Scale scale = ScaleOf(inputs[k].Variable);
            row[1 + k] = scale.Wrap(at.Values[inputs[k].Variable] - inputs[k].Origin) / scale.Span;
        }

        return row;
    }

    /// <summary>Reweighted least squares with Cauchy's weights.</summary>
    private Fitted Solve(Input[] inputs)
    {
        double[][] rows = [.. situations.Select(at => RowOf(at, inputs))];
        double[] errors = new double[rows.Length];
        double[] solution = [];
        double typical = range.Span;
        for (int round = 0; round < Rounds; round++)
        {
            LeastSquares fit = new(1 + inputs.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                bool isAtEnd = inputs.Length > 0 && (wanted[i] <= range.Min || wanted[i] >= range.Max);
                fit.Add(rows[i], wanted[i], (isAtEnd ? WeightAtEnd : 1) / (1 + Math.Pow(errors[i] / typical, 2)));
            }

            solution = fit.Solve().Solution;
            for (int i = 0; i < rows.Length; i++)
            {
                double value = TensorPrimitives.Dot<double>(rows[i], solution);
                errors[i] = Math.Abs(Math.Clamp(value, range.Min, range.Max) - wanted[i]);
            }

            typical = Math.Max(errors.Median(), Negligible * range.Span);
        }

        double error = errors.Order().SkipLast(errors.Length / SituationsPerOutlier).RootMeanSquare();
        double[] gains = [.. inputs.Select((input, k) => solution[1 + k] / ScaleOf(input.Variable).Span)];
        return new(inputs, solution[0], gains, double.IsNaN(error) ? range.Span : Math.Max(error, Negligible * range.Span));
    }

    private readonly record struct Input(int Variable, double Origin);

    private sealed record Fitted(Input[] Inputs, double Offset, double[] Gains, double Error);
}
