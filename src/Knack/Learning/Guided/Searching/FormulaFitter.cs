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

    /// <summary>In nats, what a term has to gain. One that bends must gain more, since it may run away further out.</summary>
    private const double CostOfTerm = 4, CostOfBend = 12;

    /// <summary>Each term needs so many situations, or it would fit their luck.</summary>
    private const int SituationsPerTerm = 4;

    /// <summary>The worst one in so many situations does not count towards a fit's error.</summary>
    private const int SituationsPerOutlier = 6;

    /// <summary>The weight of a value at the end of the range, which only says "this or further".</summary>
    private const double WeightAtEnd = 0.01;

    public Expression Fit()
    {
        Fitted best = Solve([]);
        int mostTerms = Math.Min(MostTerms, situations.Length / SituationsPerTerm);
        while (best.Inputs.Length < mostTerms && best.Error > Negligible * range.Span)
        {
            if (BestWithAnother(best) is not { } next)
            {
                break;
            }

            best = Centred(next);
        }

        return Written(best);
    }

    /// <summary>The fit with the further term that gains most, or null if none pays.</summary>
    private Fitted? BestWithAnother(Fitted fitted)
    {
        double Gain(Fitted larger)
        {
            double cost = larger.Inputs[^1].Plain is null ? CostOfBend : CostOfTerm;
            return situations.Length * Math.Log(fitted.Error / larger.Error) - cost;
        }

        IEnumerable<Fitted> all = Further(fitted.Inputs).Select(input => Solve([.. fitted.Inputs, input]));
        return all.Where(each => Gain(each) >= 0).MaxBy(Gain);
    }

    /// <summary>A linear sum has a shape of its own, in which every export can carry it.</summary>
    private Expression Written(Fitted fitted)
    {
        Expression offset = Rounding.Round(fitted.Offset, range.Span);
        (double Gain, Expression Input)[] terms =
            [.. fitted.Gains.Zip(fitted.Inputs, (gain, input) => (Rounding.Round(gain), input.Written))];
        if (terms.Length > 0 && Array.TrueForAll(fitted.Inputs, input => input.Plain is not null))
        {
            return offset + terms.Select(term => term.Gain * term.Input).Aggregate((sum, term) => sum + term);
        }

        return terms.Aggregate(
            offset, (sum, term) => term.Gain < 0 ? sum - (-term.Gain * term.Input) : sum + (term.Gain * term.Input));
    }

    /// <summary>
    /// The measures that are not used yet, what the previous reading and move give, the sign of a measure, and the product of
    /// a term with any of those. None is offered that a run would lack in one of the situations.
    /// </summary>
    private IEnumerable<Input> Further(Input[] inputs)
    {
        Input[] used = Array.FindAll(inputs, input => input.Plain is not null);
        int[] unused = [.. workshop.Numbers.Where(IsSeen).Except(used.Select(input => input.Plain!.Value.Variable))];
        Input[] recalled = [.. workshop.Recalls.Select(recall => Input.From(workshop.Model, recall))];
        Input[] factors = [.. used, .. unused.SelectMany(v => InputsOf(v).Take(1)), .. recalled];
        IEnumerable<Input> all =
        [
            .. unused.SelectMany(InputsOf),
            .. TurnsBetweenPoses(),
            .. recalled,
            .. used.Select(input => input.Sign()),
            .. inputs.Concat(recalled).SelectMany(_ => factors, (input, factor) => input.Times(factor)),
        ];
        return all.Where(input => Array.TrueForAll(situations, at => double.IsFinite(input.Of(at))));
    }

    /// <summary>Two angles that are wrapped one by one do not add up to the short way from one to the other.</summary>
    private IEnumerable<Input> TurnsBetweenPoses() =>
        from window in workshop.Model.Goal.Aims.SelectMany(aim => aim.Literals).OfType<InWindow>()
        where window is { Period: not null, Links: [Link link] } && workshop.Words.AreCounterparts(window.Dimension, link.Partner)
        where window.Variables.All(workshop.Numbers.Contains)
        select Input.Between(workshop.Model, window);

    /// <summary>Whether a measure can be had in most of the situations.</summary>
    private bool IsSeen(int v)
    {
        int sensor = workshop.Words.Variables[v].Sensors[0];
        return situations.Average(at => workshop.Model.Calibration.BlindSpots.ChanceOfNumbers(sensor, at)) > 0.5;
    }

    private Scale ScaleOf(int v) => workshop.Model.Calibration.Scales[v];

    /// <summary>
    /// A number is counted from the middle of the successes, or from where the taught values work, so that a formula begins with
    /// those. An angle's term jumps half a turn from its origin, so several origins are tried.
    /// </summary>
    private IEnumerable<Input> InputsOf(int v)
    {
        Scale scale = ScaleOf(v);
        List<Trial> successes = [.. workshop.Model.Goal.Trials.Where(trial => trial.Hit)];
        bool hasTaughtValues = workshop.Words.Task.Skill.Basic.Parameters.Any(each => each.Taught is not null);
        if (hasTaughtValues && successes.Exists(trial => trial.IsTaught))
        {
            successes.RemoveAll(trial => !trial.IsTaught);
        }

        double mean = Period.Mean(successes.Select(trial => trial[v]), scale.Period);
        double middle = double.IsNaN(mean) ? scale.Middle : mean;
        int origins = scale.Period is null ? 1 : Origins;
        return Enumerable.Range(0, origins).Select(step => Input.From(workshop.Model, v, middle + step * scale.Span / Origins));
    }

    /// <summary>
    /// Moves the newest angle's origin to where the parameter is in the middle of its range, if that fits as well.
    /// </summary>
    private Fitted Centred(Fitted fitted)
    {
        if (fitted.Inputs[^1].Plain is not var (v, from) || ScaleOf(v).Period is null)
        {
            return fitted;
        }

        double origin = from + (range.Middle - fitted.Offset) / fitted.Gains[^1];
        Fitted moved = Solve([.. fitted.Inputs[..^1], Input.From(workshop.Model, v, origin)]);
        return moved.Error < fitted.Error + Negligible * range.Span ? moved : fitted;
    }

    /// <summary>A situation's row for least squares: 1 for the offset, and then each input in its unit.</summary>
    private static double[] RowOf(Situation at, Input[] inputs) => [1, .. inputs.Select(input => input.Of(at) / input.Unit)];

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
                double value = Sums.OfProducts(rows[i], solution);
                errors[i] = Math.Abs(Math.Clamp(value, range.Min, range.Max) - wanted[i]);
            }

            typical = Math.Max(errors.Median(), Negligible * range.Span);
        }

        double error = errors.Order().SkipLast(errors.Length / SituationsPerOutlier).RootMeanSquare();
        double[] gains = [.. inputs.Select((input, k) => solution[1 + k] / input.Unit)];
        return new(inputs, solution[0], gains, double.IsNaN(error) ? range.Span : Math.Max(error, Negligible * range.Span));
    }

    private sealed record Fitted(Input[] Inputs, double Offset, double[] Gains, double Error);
}
