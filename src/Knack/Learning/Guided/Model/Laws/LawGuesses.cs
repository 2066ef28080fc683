using System.Numerics;
using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>First guesses at the coefficients of a form of law, since expectation maximisation only climbs.</summary>
internal sealed class LawGuesses(ObservedMoves seen, LawRefiner refiner, Random random)
{
    /// <summary>A narrow guess is the best of so many random subsets of the uses.</summary>
    private const int Subsets = 12;

    /// <summary>An angle's gain is searched in steps of this part of a turn, up to two turns either way.</summary>
    private const int StepsPerTurn = 20, MostSteps = 2 * StepsPerTurn;

    /// <summary>A use that moved nothing is probably a slip, so it has only this weight in a wide guess.</summary>
    private const double StillWeight = 0.05;

    /// <summary>A narrow guess is judged on the closest third of the uses, so that the others may be exceptions.</summary>
    private const int UsesPerJudged = 3;

    /// <summary>Those errors understate the jitter, which is taken to be so many times the largest of them.</summary>
    private const double JitterPerError = 2;

    private Scale Scale => seen.Scale;

    /// <summary>
    /// Least squares on all the uses that moved. An angle may have gone round, so for it the gains are also searched that line
    /// the results up best.
    /// </summary>
    public IEnumerable<FittedLaw> Wide(Law form)
    {
        int keep = form.Keep;
        double[] rests = [.. seen.Moves.Select((move, i) => move + (1 - keep) * seen.Before[i])];
        List<double[]> slopes = [new double[seen.Count]];
        if (Scale.Period is not null)
        {
            foreach (double[] column in seen.Search.Plain.Skip(1).Select(seen.Search.Column))
            {
                double gain = GainThatLinesUp(rests, column);
                slopes.Add([.. column.Select(input => gain * input)]);
            }
        }

        double[] weights = [.. seen.Moves.Select(move => seen.IsMove(move) ? 1 : StillWeight)];
        foreach (double[] slope in slopes)
        {
            double offset = Scale.Wrap(Period.Mean(rests.Select((rest, i) => rest - slope[i]), Scale.Period));
            double[] guess = [.. slope.Select((part, i) => part + offset - (1 - keep) * seen.Before[i])];
            yield return refiner.Refine(seen.Solve(form, guess, weights));
        }
    }

    /// <summary>RANSAC: of the laws through a few random uses, the one that comes closest to enough of the uses.</summary>
    public FittedLaw Narrow(Law form)
    {
        int terms = seen.Search.Plain.Length;
        int[] order = [.. seen.FreeMoves(form).DefaultIfEmpty(0)];
        int enough = Math.Min(order.Length, Math.Max(terms + 1, order.Length / UsesPerJudged));
        (Law best, double error) = Enumerable.Range(0, Subsets).Select(_ => ThroughRandomUses()).MinBy(each => each.Error);
        return refiner.Refine(best with { Jitter = JitterPerError * error }, seen.MovesBy(best));

        (Law Law, double Error) ThroughRandomUses()
        {
            random.Shuffle(order);
            double[] weights = new double[seen.Count];
            foreach (int i in order.Take(terms))
            {
                weights[i] = 1;
            }

            Law law = seen.Solve(form, seen.Moves, weights);
            double[] predicted = seen.MovesBy(law);
            IEnumerable<double> errors = order.Select(i => Math.Abs(seen.Residual(i, predicted)));
            return (law, errors.Order().ElementAt(enough - 1));
        }
    }

    /// <summary>The gain on an input that leaves some angles pointing most nearly one way. Small gains are preferred.</summary>
    private double GainThatLinesUp(double[] angles, double[] inputs)
    {
        double turn = Scale.Span;
        return Enumerable.Range(-MostSteps, 2 * MostSteps + 1).Select(step => step * turn / StepsPerTurn).MaxBy(Agreement);

        double Agreement(double gain)
        {
            Complex resultant = angles
                .Select((angle, i) => Complex.FromPolarCoordinates(1, Math.Tau * (angle - gain * inputs[i]) / turn))
                .Aggregate(Complex.Add);
            return resultant.Magnitude - Math.Abs(gain) / turn;
        }
    }
}
