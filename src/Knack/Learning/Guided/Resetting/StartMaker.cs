using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Resetting;

/// <summary>
/// Makes one start in place of a reset. It looks where the part lies, and steers it to a drawn start. Moves whose effect is in
/// doubt are watched, so they teach the model as any experiment does. Where it knows no way, it tries what it knows least.
/// </summary>
internal sealed class StartMaker
{
    /// <summary>So many moves make three steps that each slip four times in ten, 997 times in 1,000.</summary>
    private const int MostMoves = 12;

    /// <summary>After so many experiments the start is given up, and the explorer goes on from there.</summary>
    private const int MostExperiments = 4;

    /// <summary>A missing number is asked for so many more times.</summary>
    private const int MostRereadings = 2;

    private readonly RolloutInProgress making;
    private readonly Random random;
    private readonly Observer observer;
    private readonly string? cell;
    private StartTarget target;
    private int moves;
    private int experiments;

    /// <summary>The situation as it was last read, with what the moves since are expected to have done.</summary>
    private Situation here;

    public StartMaker(WorldModel model, string? cell, RolloutInProgress making, Random random)
    {
        this.making = making;
        this.random = random;
        this.cell = cell;
        observer = new(model, making, random);
        target = StartTarget.Draw(model, cell, mayGuess: true, random);
        here = observer.Here;
    }

    private Vocabulary Words => observer.Model.Words;

    public IEnumerable<Move> Moves()
    {
        observer.WatchOnly(VariablesToWatch());
        foreach (Move move in Look().Concat(Steer()))
        {
            yield return move;
        }

        making.Made = target.Judge(here.Values);
    }

    private IEnumerable<int> VariablesToWatch()
    {
        bool hasExperiment = new LeastKnownMove(observer.Model, target, here).Find(random) is not null;
        return [.. observer.Model.Relevance.Variables, .. target.Steered, .. hasExperiment ? target.Unsteered : []];
    }

    private IEnumerable<Move> Steer()
    {
        for (bool hasArrived = false; moves < MostMoves && !observer.IsBlind;)
        {
            target = target.In(observer.Model);
            WorldModel model = observer.Model.Suspecting(target.Steered);
            bool isThere = hasArrived && target.Accepts(here.Values);
            Way way = isThere ? new([], here) : new WayToStart(model, here, target).Find();
            if (target.IsGuessed && !target.Accepts(way.End.Values))
            {
                target = StartTarget.Draw(observer.Model, cell, mayGuess: false, random);
                continue;
            }

            // If a move is cut short, the journal still shows what was aimed for.
            making.Made = (target.Judge(here.Values).Start, false);
            (int, double[])? experiment =
                experiments < MostExperiments ? new LeastKnownMove(model, target, way.End).Find(random, here) : null;
            if (experiment is null && way.Steps.Length == 0)
            {
                yield break;
            }

            experiments += experiment is null ? 0 : 1;
            hasArrived = experiment is null;
            foreach (Move move in experiment is { } step ? Take(model, [step], isExperiment: true) : Take(model, way.Steps))
            {
                yield return move;
            }
        }
    }

    /// <summary>Takes some steps, as long as they go as expected.</summary>
    private IEnumerable<Move> Take(WorldModel model, (int Action, double[] Parameters)[] steps, bool isExperiment = false)
    {
        foreach ((int index, (int action, double[] parameters)) in steps.Index())
        {
            Successor expected = model.Predictor.Predict(here, action, parameters).Intended;
            moves++;
            yield return Move.Detour(Words.NameOf(action), Words.Request(action, parameters));
            here = expected.After;
            bool isLast = index == steps.Length - 1;
            if (!isExperiment && new Dependability(model, target).NeedsNoLook(action, expected.Chance, isLast))
            {
                continue;
            }

            foreach (Move look in Look())
            {
                yield return look;
            }

            if (moves == MostMoves || !target.Steered.All(v => target.AreAlike(v, here.Values[v], expected.After.Values[v])))
            {
                yield break;
            }
        }
    }

    private IEnumerable<Move> Look()
    {
        foreach (Move look in observer.Watch(always: true).Concat(observer.ReadMissing(MostRereadings)))
        {
            yield return look;
        }

        here = observer.Here;
    }
}
