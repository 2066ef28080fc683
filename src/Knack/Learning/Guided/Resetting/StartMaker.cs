using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Model;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Resetting;

/// <summary>
/// Makes one start in place of a reset. It looks where the part lies, and steers it to a drawn start. Moves whose effect is in
/// doubt are watched, so they teach the model as any experiment does. Where it knows no way, it tries what it knows least.
/// </summary>
internal sealed class StartMaker
{
    /// <summary>The way to a start may be as long as a run's way from there.</summary>
    private const int MostMoves = Skill.MaxBehaviours;

    /// <summary>A move goes unwatched once nine of its latest ten uses have gone as expected.</summary>
    private const int UsesToDependOn = 10;

    /// <summary>A missing number is asked for so many more times.</summary>
    private const int MostRereadings = 2;

    private readonly RolloutInProgress making;
    private readonly Random random;
    private readonly Observer observer;
    private readonly string? cell;
    private readonly bool watchesAll;
    private StartTarget target;
    private int moves;
    private bool isExperimenting;

    /// <summary>The situation as it was last read, with what the moves since are expected to have done.</summary>
    private Situation here;

    /// <param name="model">The model.</param>
    /// <param name="cell">The cell that makes it.</param>
    /// <param name="missed">An attempt to repeat, or null to draw a new start.</param>
    /// <param name="making">Gets the result.</param>
    /// <param name="random">The source of chance.</param>
    public StartMaker(WorldModel model, string? cell, MadeStart? missed, RolloutInProgress making, Random random)
    {
        this.making = making;
        this.random = random;
        this.cell = cell;
        watchesAll = missed is not null;
        observer = new(model, making, random);
        target = StartTarget.Draw(model, cell, mayGuess: true, random);
        target = missed is null ? target : target.Repeating(missed);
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

        // While behaviours are still untried, what seems unchangeable may not be.
        (MadeStart start, bool reached) = target.Judge(here.Values);
        making.Made = (start, reached && !(isExperimenting && moves == MostMoves));
    }

    private IEnumerable<int> VariablesToWatch()
    {
        bool hasExperiment = new LeastKnownMove(observer.Model, target, here).Find(random) is not null;
        IEnumerable<int> mattering = Enumerable.Range(0, Words.Variables.Length).Where(target.Matters);
        return [.. mattering, .. target.Steered, .. hasExperiment ? target.Unsteered : []];
    }

    private IEnumerable<Move> Steer()
    {
        for (bool hasArrived = false; moves < MostMoves && !observer.IsBlind;)
        {
            target = target.In(observer.Model);
            WorldModel model = observer.Model.Suspecting(target.Steered);
            bool isThere = hasArrived && target.Accepts(here.Values);
            Way way = isThere ? new([], here) : new WayToStart(model, here, target).Find();
            if (target.IsGuessed && (!target.Accepts(way.End.Values) || model.RealStarts.Strands(way.End.Values)))
            {
                target = StartTarget.Draw(observer.Model, cell, mayGuess: false, random);
                continue;
            }

            // If a move is cut short, the journal still shows what was aimed for.
            making.Made = (target.Judge(here.Values).Start, false);
            (int, double[])? experiment = new LeastKnownMove(model, target, way.End).Find(random, here);
            if (experiment is null && way.Steps.Length == 0)
            {
                yield break;
            }

            isExperimenting = experiment is not null;
            hasArrived = !isExperimenting;
            foreach (Move move in Take(model, experiment is { } step ? [step] : way.Steps))
            {
                yield return move;
            }
        }
    }

    /// <summary>Takes some steps, as long as they go as expected.</summary>
    private IEnumerable<Move> Take(WorldModel model, (int Action, double[] Parameters)[] steps)
    {
        foreach ((int action, double[] parameters) in steps)
        {
            Successor expected = model.Predictor.Predict(here, action, parameters).Intended;
            moves++;
            yield return Move.Detour(Words.NameOf(action), Words.Request(action, parameters));
            here = expected.After;
            if (!isExperimenting && !watchesAll && moves < MostMoves && IsDependable(model, action))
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

    /// <summary>Whether a behaviour has so steadily gone as the model expects that a look afterwards would be wasted.</summary>
    private bool IsDependable(WorldModel model, int action)
    {
        bool WasWatched(Use use) =>
            use.IsTelling && target.Steered.All(v => double.IsFinite(use.Before.Values[v] + use.After[v]));
        bool WentAsExpected(Use use)
        {
            double[] expected = model.Predictor.Expect(use.Before, action, use.Parameters);
            return target.Steered.All(v => target.AreAlike(v, expected[v], use.After[v]));
        }

        List<Use> latest = [.. model[action].Uses.Where(WasWatched).TakeLast(UsesToDependOn)];
        return latest.Count == UsesToDependOn && latest.Count(WentAsExpected) >= Settings.Sure * latest.Count;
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
