using System.Numerics.Tensors;

namespace Knack.Learning.Guided.Model;

/// <summary>How one behaviour moved one number, in the uses where it was read before and after.</summary>
internal sealed class ObservedMoves
{
    /// <summary>A result counts as at a stop within so many deviations of the noise.</summary>
    private const double StopMargin = 2;

    private readonly Lazy<FeatureSearch> search;

    public ObservedMoves(int action, int variable, IEnumerable<Use> all, Vocabulary words, SensorModel calibration)
    {
        Scale = calibration.Scales[variable];
        Noise = calibration.NoiseOfChange(variable);
        Use[] uses = [.. all.Where(use => double.IsFinite(use.After[variable] - use.Before.Values[variable]))];
        Before = [.. uses.Select(use => use.Before.Values[variable])];
        Moves = [.. uses.Select(use => Scale.Wrap(use.After[variable] - use.Before.Values[variable]))];
        search = new(() => new(uses, words, calibration.Scales, action, variable));
    }

    public Scale Scale { get; }

    /// <summary>The deviation of the difference between two readings.</summary>
    public double Noise { get; }

    /// <summary>By use, the value before it.</summary>
    public double[] Before { get; }

    /// <summary>By use, how far the number moved. An angle is taken the short way round.</summary>
    public double[] Moves { get; }

    public int Count => Moves.Length;

    public FeatureSearch Search => search.Value;

    /// <summary>Whether a difference is more than noise.</summary>
    public bool IsMove(double move) => Math.Abs(move) > Settings.Deviations * Noise;

    /// <summary>Whether a use ended at a stop. It then tells only that the move would have gone at least so far.</summary>
    public bool IsStopped(Law law, int i)
    {
        double after = Before[i] + Moves[i];
        return after < law.Stops.Min + StopMargin * Noise || after > law.Stops.Max - StopMargin * Noise;
    }

    /// <summary>The uses that moved the number and met none of a law's stops.</summary>
    public IEnumerable<int> FreeMoves(Law law) => Enumerable.Range(0, Count).Where(i => IsMove(Moves[i]) && !IsStopped(law, i));

    /// <summary>By how much a use's move exceeds the predicted one.</summary>
    public double Residual(int i, double[] predicted) => Scale.Wrap(Moves[i] - predicted[i]);

    /// <summary>The move that a law predicts for each use, without wrapping.</summary>
    public double[] MovesBy(Law law)
    {
        double[] predicted = [.. Before.Select(x => (law.Keep - 1) * x)];
        foreach ((Feature feature, double coefficient) in law.Features.Zip(law.Coefficients))
        {
            TensorPrimitives.MultiplyAdd<double>(Search.Column(feature), coefficient, predicted, predicted);
        }

        if (law.HasStops)
        {
            for (int i = 0; i < predicted.Length; i++)
            {
                predicted[i] = law.Stopped(Before[i] + predicted[i]) - Before[i];
            }
        }

        return predicted;
    }

    /// <summary>Weighted least squares. An angle is unwrapped to the turn that is nearest to a guess of each move.</summary>
    public Law Solve(Law form, double[] guess, double[] weights, Func<int, double>? disturbance = null)
    {
        double[][] columns = [.. form.Features.Select(Search.Column)];
        LeastSquares fit = new(columns.Length);
        double[] row = new double[columns.Length];
        for (int i = 0; i < Count; i++)
        {
            if (weights[i] > 0 && !IsStopped(form, i))
            {
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] = columns[k][i];
                }

                double move = guess[i] + Residual(i, guess) + (disturbance?.Invoke(i) ?? 0);
                fit.Add(row, move + (1 - form.Keep) * Before[i], weights[i]);
            }
        }

        return form with { Coefficients = fit.Solve().Solution };
    }
}
