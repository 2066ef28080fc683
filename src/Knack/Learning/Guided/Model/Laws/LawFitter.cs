using System.Numerics;
using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Finds the law of one behaviour on one number. A use either obeys the law, or moves nothing, or does something else, which
/// <see cref="Precedents"/> have to explain. Each form is fitted by expectation maximisation, and the highest evidence wins.
/// </summary>
internal sealed class LawFitter
{
    private const int Rounds = 4, MostAdded = 6, Subsets = 12, Draws = 16;

    /// <summary>
    /// Before any use: how many are taken to have obeyed, to have moved nothing, and to have done something else.
    /// </summary>
    private const double PriorSound = 4, PriorStill = 0.4, PriorOther = 0.25;

    /// <summary>Until there are more uses than coefficients, a move is taken to scatter by this share of its size.</summary>
    private const double UsualError = 0.04;

    /// <summary>A law is none unless it predicts so many times more closely than the number's range.</summary>
    private const double LeastSharpness = 8;

    private readonly Use[] uses;
    private readonly Scale scale;
    private readonly Law idle;
    private readonly double noise;
    private readonly double[] before;
    private readonly double[] moves;
    private readonly Lazy<FeatureSearch> search;
    private readonly SeededRandom random = new(0);

    public LawFitter(int variable, IEnumerable<Use> all, Vocabulary words, SensorModel calibration,
        IReadOnlyList<Parameter> declared)
    {
        scale = calibration.Scales[variable];
        noise = calibration.NoiseOfChange(variable);
        idle = Law.Idle(variable, scale);
        uses = [.. all.Where(use => double.IsFinite(use.After[variable] - use.Before.Values[variable]))];
        before = [.. uses.Select(use => use.Before.Values[variable])];
        moves = [.. uses.Select(use => scale.Wrap(use.After[variable] - use.Before.Values[variable]))];
        search = new(() => new(uses, words, calibration.Scales, declared));
    }

    private FeatureSearch Search => search.Value;

    public Law Fit()
    {
        if (uses.Length < 2 || (moves.Count(IsMove) < 2 && moves.Select(Math.Abs).Median() < noise))
        {
            return idle;
        }

        Fitted best = Best(Forms().Select(BestOf));
        Fitted still = Refine(idle, new double[uses.Length]);
        bool isSharp = scale.Span > LeastSharpness * double.Hypot(noise, best.Law.Jitter);

        // Any two or three faults are apt to fit one of the many laws on offer.
        bool isRare = moves.Count(IsMove) <= 3 && 2 * moves.Count(IsMove) < uses.Length;
        return isSharp && best.Score > still.Score + (isRare ? Math.Log(Settings.VerdictOdds) : 0) ? WithDraws(best) : idle;
    }

    private static Fitted Best(IEnumerable<Fitted> fits) => fits.MaxBy(each => each.Score)!;

    /// <summary>A law without stops and, if results pile up at either end, one with.</summary>
    private IEnumerable<Law> Forms()
    {
        Law plain = idle with { Features = Search.Plain };
        Law stopped = plain with { Stops = (-PileAtTop(sign: -1), PileAtTop(sign: 1)) };
        bool leavesEnough = Enumerable.Range(0, uses.Length).Count(i => IsMove(moves[i]) && !IsStopped(stopped, i)) > Search.Plain.Length;
        return scale.Period is null && stopped.HasStops && leavesEnough ? [plain, stopped] : [plain];
    }

    /// <summary>The highest result, or with a sign of −1 the lowest, if several uses share it. Otherwise infinity.</summary>
    private double PileAtTop(int sign)
    {
        double[] results = [.. before.Zip(moves, (from, move) => sign * (from + move))];
        double top = results.Max();
        double[] pile = Array.FindAll(results, result => !IsMove(top - result));
        bool wasReached = moves.Zip(results).Any(each => IsMove(each.First) && !IsMove(top - each.Second));
        return pile.Length >= Math.Max(2, uses.Length / 10) && wasReached ? pile.Median() : double.PositiveInfinity;
    }

    /// <summary>Whether a use ended at a stop. It then tells only that the move would have gone at least so far.</summary>
    private bool IsStopped(Law law, int i) =>
        before[i] + moves[i] < law.Stops.Min + 2 * noise || before[i] + moves[i] > law.Stops.Max - 2 * noise;

    /// <summary>
    /// A law that bends looks at first like a wide one, and a law with exceptions like a narrow one, so both are grown.
    /// </summary>
    private Fitted BestOf(Law form)
    {
        Law[] kinds = [form, form with { Keep = 0 }, form with { Keep = -1 }];
        Fitted wide = Best(kinds.SelectMany(WideGuesses));
        Fitted narrow = Best(kinds.Select(NarrowGuess));
        return Best(narrow.Score > wide.Score + 1 ? [Grow(wide), Grow(narrow)] : [Grow(wide)]);
    }

    private bool IsMove(double move) => Math.Abs(move) > Settings.Deviations * noise;

    /// <summary>
    /// Least squares on all the uses that moved. An angle may have gone round, so for it the gains are also searched that line
    /// the results up best.
    /// </summary>
    private IEnumerable<Fitted> WideGuesses(Law form)
    {
        int keep = form.Keep;
        double[] rests = [.. moves.Select((move, i) => move + (1 - keep) * before[i])];
        List<double[]> slopes = [new double[uses.Length]];
        foreach (double[] column in scale.Period is null ? [] : Search.Plain.Skip(1).Select(Search.Column))
        {
            double Agreement(double gain) => rests
                .Select((rest, i) => Complex.FromPolarCoordinates(1, Math.Tau * (rest - gain * column[i]) / scale.Span))
                .Aggregate(Complex.Add).Magnitude - Math.Abs(gain) / scale.Span;
            double gain = Enumerable.Range(-40, 81).Select(step => step * scale.Span / 20).MaxBy(Agreement);
            slopes.Add([.. column.Select(input => gain * input)]);
        }

        double[] weights = [.. moves.Select(move => IsMove(move) ? 1 : 0.05)];
        foreach (double[] slope in slopes)
        {
            double offset = scale.Wrap(Period.Mean(rests.Select((rest, i) => rest - slope[i]), scale.Period));
            double[] guess = [.. slope.Select((part, i) => part + offset - (1 - keep) * before[i])];
            yield return Refine(Solve(form, guess, weights));
        }
    }

    /// <summary>RANSAC: of the laws through a few random uses, the one with the least median error on the closest half.</summary>
    private Fitted NarrowGuess(Law form)
    {
        int[] order = [.. Enumerable.Range(0, uses.Length).Where(i => IsMove(moves[i]) && !IsStopped(form, i)).DefaultIfEmpty(0)];
        int enough = Math.Min(order.Length, Math.Max(Search.Plain.Length + 1, order.Length / 3));
        (Law Law, double Error) Through(int _)
        {
            random.Shuffle(order);
            double[] weights = new double[uses.Length];
            Array.ForEach([.. order.Take(Search.Plain.Length)], i => weights[i] = 1);
            Law law = Solve(form, moves, weights);
            double[] predicted = MovesBy(law);
            return (law, order.Select(i => Math.Abs(scale.Wrap(moves[i] - predicted[i]))).Order().ElementAt(enough - 1));
        }

        (Law best, double error) = Enumerable.Range(0, Subsets).Select(Through).MinBy(each => each.Error);
        return Refine(best with { Jitter = 2 * error }, MovesBy(best));
    }

    /// <summary>Adds the most promising features and drops the idle ones, while that raises the evidence.</summary>
    private Fitted Grow(Fitted start)
    {
        Fitted best = Prune(start);
        Fitted current = best;

        // A feature may pay only together with the next, so one that does not is given a second chance.
        for (int added = 0, idleRounds = 0; added < MostAdded && idleRounds < 2; added++)
        {
            if (current.Weights.Count(weight => weight > 0) <= current.Law.Features.Length + 2)
            {
                break;
            }

            Fitted from = current;
            double[] residuals = [.. moves.Zip(from.Moves, (seen, predicted) => scale.Wrap(seen - predicted))];
            current = Best(Search.Promising(from.Law.Features, residuals, from.Weights).Take(2)
                .Select(feature => Refit(from, [.. from.Law.Features, feature])).DefaultIfEmpty(from));
            idleRounds++;
            if (current.Score > best.Score)
            {
                best = current = Prune(current);
                idleRounds = 0;
            }
        }

        return best;
    }

    private Fitted Prune(Fitted fitted)
    {
        Feature[] features = fitted.Law.Features;
        if (features.Length < 2)
        {
            return fitted;
        }

        Fitted smaller = Best(features.Select(feature => Refit(fitted, [.. features.Except([feature])])));
        return smaller.Score > fitted.Score ? Prune(smaller) : fitted;
    }

    private Fitted Refit(Fitted fitted, Feature[] features)
    {
        Law law = Solve(fitted.Law with { Features = features }, fitted.Moves, fitted.Weights);
        double[] predicted = MovesBy(law);
        return Refine(law with { Jitter = TypicalError(predicted, i => fitted.Weights[i] > 0) }, predicted);
    }

    private Fitted Refine(Law law)
    {
        double[] predicted = MovesBy(law);
        return Refine(law with { Jitter = TypicalError(predicted, i => IsMove(moves[i])) }, predicted);
    }

    private double TypicalError(double[] predicted, Func<int, bool> counts) => 1.5 * Enumerable.Range(0, uses.Length)
        .Where(counts).Select(i => Math.Abs(scale.Wrap(moves[i] - predicted[i]))).DefaultIfEmpty(0).Median();

    /// <summary>Expectation maximisation from a law and the moves that it predicts.</summary>
    private Fitted Refine(Law law, double[] predicted)
    {
        double[] weights = new double[uses.Length];
        Tally tally = default;
        for (int round = 0; ; round++)
        {
            law = law with { TypicalMove = predicted.Select(scale.Wrap).RootMeanSquare() };
            tally = Weigh(law, predicted, tally, weights);
            if (round == Rounds || !law.Acts)
            {
                return new(law, predicted, weights, tally.LogLikelihood - Complexity(law, tally.Sound));
            }

            double usual = UsualError * law.TypicalMove;
            double freedom = Math.Max(0, tally.Sound - tally.Held - law.Features.Length) + 1;
            law = Solve(law, predicted, weights) with { Jitter = Math.Sqrt((Math.Max(0, tally.Excess) + usual * usual) / freedom) };
            predicted = MovesBy(law);
        }
    }

    /// <summary>
    /// The E step. It gives each use its weight in the least squares: P(it obeyed) / its variance, relative to noise.
    /// </summary>
    private Tally Weigh(Law law, double[] predicted, Tally earlier, double[] weights)
    {
        double all = earlier.Sound + earlier.Still + earlier.Other + PriorSound + PriorStill + PriorOther;
        double soundShare = (earlier.Sound + PriorSound) / all;
        double stillShare = (earlier.Still + PriorStill) / all;
        double otherShare = (earlier.Other + PriorOther) / all;
        Tally tally = default;
        for (int i = 0; i < uses.Length; i++)
        {
            bool isHeld = law.HasStops && IsStopped(law, i) && !IsMove(moves[i] - predicted[i]);
            double growth = isHeld ? 0 : law.Growth(scale.Wrap(predicted[i]));
            double residual = scale.Wrap(moves[i] - predicted[i]);
            double deviation = Math.Sqrt(noise * noise + Math.Pow(law.Jitter * growth, 2));
            double sound = soundShare * Density.Normal(residual, deviation);
            double still = stillShare * Density.Normal(moves[i], noise);
            double total = sound + still + otherShare / scale.Span;
            weights[i] = sound / total > 0.01 && !isHeld ? sound / total * noise * noise / (deviation * deviation) : 0;
            tally.Sound += sound / total;
            tally.Still += still / total;
            tally.Other += 1 - (sound + still) / total;
            tally.Held += isHeld ? sound / total : 0;
            tally.Excess += isHeld ? 0 : sound / total * (residual * residual - noise * noise) / (growth * growth);
            tally.LogLikelihood += Math.Log(total);
        }

        return tally;
    }

    /// <summary>
    /// Occam's factor: each coefficient is charged for the precision that it needs, and each feature for its choice.
    /// </summary>
    private double Complexity(Law law, double sound)
    {
        double sharpness = scale.Span / double.Hypot(noise, law.Jitter);
        double precision = Math.Max(2, Math.Log(sharpness * Math.Sqrt(Math.Max(1, sound) / Math.Tau)));
        return law.Features.Sum(feature => precision + Search.CostOf(feature)) + (law.Keep == 1 ? 0 : 1)
            + precision * new[] { law.Stops.Min, law.Stops.Max }.Count(double.IsFinite);
    }

    /// <summary>The move that a law predicts for each use, without wrapping.</summary>
    private double[] MovesBy(Law law)
    {
        double[] predicted = [.. before.Select(x => (law.Keep - 1) * x)];
        foreach ((Feature feature, double coefficient) in law.Features.Zip(law.Coefficients))
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(Search.Column(feature), coefficient, predicted, predicted);
        }

        for (int i = 0; law.HasStops && i < predicted.Length; i++)
        {
            predicted[i] = law.Stopped(before[i] + predicted[i]) - before[i];
        }

        return predicted;
    }

    /// <summary>Weighted least squares. An angle is unwrapped to the turn that is nearest to a guess of each move.</summary>
    private Law Solve(Law form, double[] guess, double[] weights, Func<int, double>? disturbance = null)
    {
        double[][] columns = [.. form.Features.Select(Search.Column)];
        LeastSquares fit = new(columns.Length);
        double[] row = new double[columns.Length];
        for (int i = 0; i < uses.Length; i++)
        {
            if (weights[i] > 0 && !IsStopped(form, i))
            {
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] = columns[k][i];
                }

                double move = guess[i] + scale.Wrap(moves[i] - guess[i]) + (disturbance?.Invoke(i) ?? 0);
                fit.Add(row, move + (1 - form.Keep) * before[i], weights[i]);
            }
        }

        return form with { Coefficients = fit.Solve().Solution };
    }

    /// <summary>A fit to results that are disturbed by their own deviations is a draw from the posterior.</summary>
    private Law WithDraws(Fitted fitted)
    {
        Law law = fitted.Law;
        double Disturbance(int i) => random.Normal() * double.Hypot(noise, law.Jitter * law.Growth(scale.Wrap(fitted.Moves[i])));
        return law with
        {
            Drawn = [.. Enumerable.Range(0, Draws).Select(_ => Solve(law, fitted.Moves, fitted.Weights, Disturbance).Coefficients)],
        };
    }

    private sealed record Fitted(Law Law, double[] Moves, double[] Weights, double Score);

    /// <summary>The expected numbers of uses of each sort, and the squared error of the sound ones beyond the noise.</summary>
    private record struct Tally(double Sound, double Held, double Still, double Other, double Excess, double LogLikelihood);
}
