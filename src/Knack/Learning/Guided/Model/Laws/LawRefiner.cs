using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>A law, and how well it explains some uses.</summary>
/// <param name="Law">The law.</param>
/// <param name="Moves">By use, the move that it predicts.</param>
/// <param name="Weights">By use, the weight in the least squares.</param>
/// <param name="Score">The log likelihood, less the law's complexity.</param>
internal sealed record FittedLaw(Law Law, double[] Moves, double[] Weights, double Score);

/// <summary>
/// Fits a law of a given form by expectation maximisation. A use either obeys the law, or moves nothing, or does something else,
/// which <see cref="Precedents"/> have to explain.
/// </summary>
internal sealed class LawRefiner(ObservedMoves seen)
{
    private const int Rounds = 4;

    /// <summary>
    /// Before any use: how many are taken to have obeyed, to have moved nothing, and to have done something else.
    /// </summary>
    private const double PriorSound = 4, PriorStill = 0.4, PriorOther = 0.25;

    /// <summary>Until there are more uses than coefficients, a move is taken to scatter by this share of its size.</summary>
    private const double UsualError = 0.04;

    /// <summary>The deviation of a normal error is about so many times its median size.</summary>
    private const double DeviationPerMedian = 1.5;

    /// <summary>A use that is no likelier than this to have obeyed is left out of the least squares.</summary>
    private const double LeastChance = 0.01;

    /// <summary>In nats, the least that a coefficient costs, so that a vague law does not get its terms for nothing.</summary>
    private const double LeastCost = 2;

    /// <summary>Starts from a law whose jitter is not known yet, and guesses that from the uses that moved.</summary>
    public FittedLaw Refine(Law law) => RefineWithJitterOf(law, i => seen.IsMove(seen.Moves[i]));

    /// <summary>Starts from an earlier fit, with other features.</summary>
    public FittedLaw Refit(FittedLaw fitted, Feature[] features)
    {
        Law law = seen.Solve(fitted.Law with { Features = features }, fitted.Moves, fitted.Weights);
        return RefineWithJitterOf(law, i => fitted.Weights[i] > 0);
    }

    /// <summary>Starts from a law and the moves that it predicts.</summary>
    public FittedLaw Refine(Law law, double[] predicted)
    {
        double[] weights = new double[seen.Count];
        Tally tally = default;
        for (int round = 0; ; round++)
        {
            law = law with { TypicalMove = predicted.Select(seen.Scale.Wrap).RootMeanSquare() };
            tally = Weigh(law, predicted, tally, weights);
            if (round == Rounds || !law.Acts)
            {
                return new(law, predicted, weights, tally.LogLikelihood - Complexity(law, tally.Sound));
            }

            law = seen.Solve(law, predicted, weights) with { Jitter = JitterFrom(tally, law) };
            predicted = seen.MovesBy(law);
        }
    }

    private static double JitterFrom(Tally tally, Law law)
    {
        double usual = UsualError * law.TypicalMove;
        double freedom = Math.Max(0, tally.Sound - tally.Held - law.Features.Length) + 1;
        return Math.Sqrt((Math.Max(0, tally.Excess) + usual * usual) / freedom);
    }

    private FittedLaw RefineWithJitterOf(Law law, Func<int, bool> counts)
    {
        double[] predicted = seen.MovesBy(law);
        double medianError = Enumerable.Range(0, seen.Count)
            .Where(counts)
            .Select(i => Math.Abs(seen.Residual(i, predicted)))
            .DefaultIfEmpty(0)
            .Median();
        return Refine(law with { Jitter = DeviationPerMedian * medianError }, predicted);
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
        double noise = seen.Noise;
        Scale scale = seen.Scale;
        Tally tally = default;
        for (int i = 0; i < seen.Count; i++)
        {
            bool isHeld = law.HasStops && seen.IsStopped(law, i) && !seen.IsMove(seen.Moves[i] - predicted[i]);
            double growth = isHeld ? 0 : law.Growth(scale.Wrap(predicted[i]));
            double residual = seen.Residual(i, predicted);
            double deviation = Math.Sqrt(noise * noise + Math.Pow(law.Jitter * growth, 2));
            double sound = soundShare * Density.Normal(residual, deviation);
            double still = stillShare * Density.Normal(seen.Moves[i], noise);
            double total = sound + still + otherShare / scale.Span;
            double obeyed = sound / total;
            weights[i] = obeyed > LeastChance && !isHeld ? obeyed * noise * noise / (deviation * deviation) : 0;
            tally.Sound += obeyed;
            tally.Still += still / total;
            tally.Other += 1 - (sound + still) / total;
            tally.LogLikelihood += Math.Log(total);
            if (isHeld)
            {
                tally.Held += obeyed;
            }
            else
            {
                tally.Excess += obeyed * (residual * residual - noise * noise) / (growth * growth);
            }
        }

        return tally;
    }

    /// <summary>
    /// Occam's factor: each coefficient is charged for the precision that it needs, and each feature for its choice.
    /// </summary>
    private double Complexity(Law law, double sound)
    {
        double sharpness = seen.Scale.Span / double.Hypot(seen.Noise, law.Jitter);
        double precision = Math.Max(LeastCost, Math.Log(sharpness * Math.Sqrt(Math.Max(1, sound) / Math.Tau)));
        double ofFeatures = law.Features.Sum(feature => precision + seen.Search.CostOf(feature));
        double ofKeep = law.Keep == 1 ? 0 : 1;
        double[] stops = [law.Stops.Min, law.Stops.Max];
        return ofFeatures + ofKeep + precision * stops.Count(double.IsFinite);
    }

    /// <summary>The expected numbers of uses of each sort, and the squared error of the sound ones beyond the noise.</summary>
    private record struct Tally(double Sound, double Held, double Still, double Other, double Excess, double LogLikelihood);
}
