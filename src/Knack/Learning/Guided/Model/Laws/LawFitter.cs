using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Finds the law of one behaviour on one number, by a search over forms and features. <see cref="LawRefiner"/> fits each, and the
/// highest evidence wins.
/// </summary>
internal sealed class LawFitter
{
    /// <summary>The most rounds of adding a feature, and how many of the promising ones each round fits.</summary>
    private const int MostAdded = 6, TriedPerRound = 2;

    /// <summary>A feature may pay only together with the next, so one that does not is given a second chance.</summary>
    private const int MostIdleRounds = 2;

    /// <summary>A law grows only while its uses outnumber its features by more than this. Otherwise anything would fit.</summary>
    private const int SpareUses = 2;

    /// <summary>The draws of the coefficients that stand for their posterior.</summary>
    private const int PosteriorDraws = 16;

    /// <summary>So few faults are apt to fit one of the many laws on offer.</summary>
    private const int FewMoves = 3;

    /// <summary>A stop has to hold one in so many results, since among many some are close together by chance.</summary>
    private const int UsesPerStopped = 10;

    /// <summary>In nats, the lead that makes a narrow guess worth growing beside the wide one.</summary>
    private const double NarrowLead = 1;

    /// <summary>A law is none unless it predicts so many times more closely than the number's range.</summary>
    private const double LeastSharpness = 8;

    private readonly ObservedMoves seen;
    private readonly LawRefiner refiner;
    private readonly LawGuesses guesses;
    private readonly Law idle;
    private readonly SeededRandom random = new(0);

    public LawFitter(int action, int variable, IEnumerable<Use> all, Vocabulary words, SensorModel calibration)
    {
        seen = new(action, variable, all, words, calibration);
        refiner = new(seen);
        guesses = new(seen, refiner, random);
        idle = Law.Idle(variable, seen.Scale);
    }

    public Law Fit()
    {
        int moved = seen.Moves.Count(seen.IsMove);
        if (seen.Count < 2 || (moved < 2 && seen.Moves.Select(Math.Abs).Median() < seen.Noise))
        {
            return idle;
        }

        FittedLaw best = Best(Forms().Select(BestOf));
        FittedLaw still = refiner.Refine(idle, new double[seen.Count]);
        bool isSharp = seen.Scale.Span > LeastSharpness * double.Hypot(seen.Noise, best.Law.Jitter);
        bool isRare = moved <= FewMoves && 2 * moved < seen.Count;
        double neededLead = isRare ? Math.Log(Settings.VerdictOdds) : 0;
        bool isFelt = double.Hypot(best.Law.TypicalMove, best.Law.Jitter) > seen.Noise;
        bool outnumbersFaults = ExplainedMoves(best) > Settings.FaultRate * seen.Count + 1;
        return isFelt && isSharp && outnumbersFaults && best.Score > still.Score + neededLead ? WithDraws(best) : idle;
    }

    private static FittedLaw Best(IEnumerable<FittedLaw> fits) => fits.MaxBy(each => each.Score)!;

    /// <summary>
    /// The uses that obeyed a law, and of which one could tell that from doing nothing. A small shift shows only on average. A
    /// law that sets the number has to move it plainly, or it may only say where the number happened to be.
    /// </summary>
    private int ExplainedMoves(FittedLaw fitted)
    {
        double magnifier = fitted.Law.Keep == 1 ? 2 : 1;
        bool Obeyed(int i) => fitted.Weights[i] > 0 || seen.IsStopped(fitted.Law, i);
        return Enumerable.Range(0, seen.Count).Count(i => Obeyed(i) && seen.IsMove(magnifier * seen.Moves[i]));
    }

    /// <summary>A law without stops and, if results pile up at either end, one with.</summary>
    private IEnumerable<Law> Forms()
    {
        Law plain = idle with { Features = seen.Search.Plain };
        Law stopped = plain with { Stops = (-PileAtTop(sign: -1), PileAtTop(sign: 1)) };
        bool leavesEnough = seen.FreeMoves(stopped).Count() > plain.Features.Length;
        return seen.Scale.Period is null && stopped.HasStops && leavesEnough ? [plain, stopped] : [plain];
    }

    /// <summary>The highest of the results times a sign, if several uses share it. Otherwise it is infinity.</summary>
    private double PileAtTop(int sign)
    {
        double[] results = [.. seen.Before.Zip(seen.Moves, (from, move) => sign * (from + move))];
        double top = results.Max();
        bool IsAtTop(double result) => !seen.IsMove(top - result);
        double[] pile = Array.FindAll(results, IsAtTop);
        bool isShared = pile.Length >= Math.Max(2, seen.Count / UsesPerStopped);
        bool wasReached = Enumerable.Range(0, seen.Count).Any(i => seen.IsMove(seen.Moves[i]) && IsAtTop(results[i]));
        return isShared && wasReached ? pile.Median() : double.PositiveInfinity;
    }

    /// <summary>
    /// A law that bends looks at first like a wide one, and a law with exceptions like a narrow one, so both are grown.
    /// </summary>
    private FittedLaw BestOf(Law form)
    {
        Law[] kinds = [form, form with { Keep = 0 }, form with { Keep = -1 }];
        FittedLaw wide = Best(kinds.SelectMany(guesses.Wide));
        FittedLaw narrow = Best(kinds.Select(guesses.Narrow));
        return Best(narrow.Score > wide.Score + NarrowLead ? [Grow(wide), Grow(narrow)] : [Grow(wide)]);
    }

    /// <summary>Adds the most promising features and drops the idle ones, while that raises the evidence.</summary>
    private FittedLaw Grow(FittedLaw start)
    {
        FittedLaw best = Prune(start);
        FittedLaw current = best;
        int idleRounds = 0;
        for (int added = 0; added < MostAdded && idleRounds < MostIdleRounds; added++)
        {
            if (current.Weights.Count(weight => weight > 0) <= current.Law.Features.Length + SpareUses)
            {
                break;
            }

            current = WithFurtherFeature(current);
            idleRounds++;
            if (current.Score > best.Score)
            {
                current = Prune(current);
                best = current;
                idleRounds = 0;
            }
        }

        return best;
    }

    private FittedLaw WithFurtherFeature(FittedLaw fitted)
    {
        Feature[] present = fitted.Law.Features;
        double[] residuals = [.. Enumerable.Range(0, seen.Count).Select(i => seen.Residual(i, fitted.Moves))];
        IEnumerable<FittedLaw> larger = seen.Search.Promising(present, residuals, fitted.Weights)
            .Take(TriedPerRound)
            .Select(feature => refiner.Refit(fitted, [.. present, feature]));
        return Best(larger.DefaultIfEmpty(fitted));
    }

    private FittedLaw Prune(FittedLaw fitted)
    {
        Feature[] features = fitted.Law.Features;
        if (features.Length < 2)
        {
            return fitted;
        }

        FittedLaw smaller = Best(features.Select(feature => refiner.Refit(fitted, [.. features.Except([feature])])));
        return smaller.Score > fitted.Score ? Prune(smaller) : fitted;
    }

    /// <summary>A fit to results that are disturbed by their own deviations is a draw from the posterior.</summary>
    private Law WithDraws(FittedLaw fitted)
    {
        Law law = fitted.Law;
        double[][] drawn = new double[PosteriorDraws][];
        for (int draw = 0; draw < drawn.Length; draw++)
        {
            drawn[draw] = seen.Solve(law, fitted.Moves, fitted.Weights, Disturbance).Coefficients;
        }

        return law with { Drawn = drawn };

        double Disturbance(int i)
        {
            double jitter = law.Jitter * law.Growth(seen.Scale.Wrap(fitted.Moves[i]));
            return random.Normal() * double.Hypot(seen.Noise, jitter);
        }
    }
}
