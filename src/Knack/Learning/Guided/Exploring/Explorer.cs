using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// Plays one rollout that is no trial of the policy. It asks the best open question, watches what comes of it, and asks again.
/// When no question is worth its time, it finishes the best known way.
/// </summary>
internal sealed class Explorer(WorldModel model, RolloutInProgress rollout, Random random)
{
    /// <summary>Among numbers, the most moves of a rollout that only lead somewhere.</summary>
    private const int MostSteered = 8;

    private readonly Observer observer = new(model, rollout, random);

    /// <summary>The steps that were left to the question before, while the explorer is on its way to one.</summary>
    private int approach = int.MaxValue;

    private int steered;
    private bool hasQuestions = true;
    private bool hasProbed;

    /// <summary>Whether a move has gone otherwise than planned. A plan that is not watched could then fail for ever.</summary>
    private bool wasSurprised;

    /// <summary>The situation as far as it has been read.</summary>
    public Situation Here => observer.Here;

    private Vocabulary Words => model.Words;

    /// <param name="stakesAt">Gives what is at stake in a start.</param>
    /// <param name="hope">The less there is left of it, the more readily a variable is watched that seemed not to matter.</param>
    /// <param name="insists">
    /// Whether to ask the best question even if it is worth little, because there is nothing else to do.
    /// </param>
    /// <param name="moves">Whether behaviours may be used, or only the basic one.</param>
    public IEnumerable<Move> Moves(Func<Situation, Stakes> stakesAt, double hope, bool insists, bool moves)
    {
        bool watchesAll = !moves || (insists && Words.Task.Skill.MaxReadings > 1);
        bool isStranded = insists && model.Goal.Trials.Count > Settings.RareStartWait;
        foreach (Move look in observer.Begin(watchesAll, hope, isStranded))
        {
            yield return look;
        }

        Situation start = Here;
        Stakes stakes = stakesAt(Here);
        bool doubtsModel = stakes.PolicyMoves is not null;
        for (double leastWorth = insists ? 0 : 1; ; leastWorth = 1)
        {
            // Where no way is known, any state that is watched may be the one that matters.
            WorldModel now = observer.Model.Suspecting(stakes.Standing < Settings.WorthTrying ? observer.WatchedStates : []);
            Question plan = Plan(now, stakes, leastWorth, moves);
            bool rethinks = Rethinks(plan, now);
            foreach ((int index, (int action, double[] parameters)) in plan.Steps.Index())
            {
                if (action == Words.Basic)
                {
                    double[] values = rollout.BeganPrepared ? new TaughtValues(model).Into(parameters) : parameters;
                    foreach (Move move in observer.BeforeTry(stakes).Append(Move.Try(Words.Request(action, values))))
                    {
                        yield return move;
                    }

                    yield break;
                }

                int made = Modest(now, action);
                Situation before = Here;
                Situation expected = now.Predictor.Predict(before, made, parameters).Intended.After;
                yield return Move.Prepare(Words.NameOf(made), Words.Request(made, parameters));
                bool isInDoubt = (wasSurprised && index < plan.Approach) || (doubtsModel && plan.Worth == 0);
                foreach (Move look in observer.Watch(always: index >= plan.Unwatched || isInDoubt))
                {
                    yield return look;
                }

                stakes = stakes with { Kept = KeptAfterMove(start, before, stakes.Kept, now.FaultRate), PolicyMoves = null };

                // Nothing was predicted of the variables that do not matter, so a change in those spoils no experiment.
                bool isOffCourse = !Here.Agrees(expected, now.Relevance.Named);
                wasSurprised |= isOffCourse && index < plan.Approach;
                if (rethinks || isOffCourse)
                {
                    break;
                }
            }
        }
    }

    /// <summary>The best question, or else the next step of the best known way.</summary>
    private Question Plan(WorldModel now, Stakes stakes, double leastWorth, bool moves)
    {
        QuestionSearch search = new(now, now.Complete(Here), stakes, random, rollout.TieBreak);
        Question? question = hasQuestions && observer.DeadEndChance < 0.5 ? search.Best(leastWorth, moves) : null;
        hasQuestions = question is not null;

        // Steering that has not arrived by now is going round in circles, and a try at least tells about the goal.
        bool isSteering = now.Relevance.Numbers.Length > 0 && (question is null || question.Approach > 0);
        steered += isSteering ? 1 : 0;
        bool goesOn = moves && steered <= MostSteered;
        if (question is not null && steered <= MostSteered)
        {
            return question;
        }

        // A start is not given up for a dead end that was never tested, so one known move is tried there.
        if (observer.DeadEndChance >= Settings.Sure)
        {
            goesOn &= !hasProbed && stakes.Standing < Settings.WorthTrying;
            hasProbed = true;
        }

        (int, double[]) step = goesOn ? search.Onward() : (Words.Basic, Steering.Try(now, Here).Parameters);
        return new([step], Worth: 0, Cost: 0, Approach: 0, Unwatched: 1);
    }

    /// <summary>On the way to a question the search is repeated after each step, but only while that comes closer.</summary>
    private bool Rethinks(Question plan, WorldModel now)
    {
        bool rethinks = plan.Approach > 0 && (plan.Approach < approach || now.Relevance.Numbers.Length > 0);
        approach = rethinks ? plan.Approach : int.MaxValue;
        return rethinks;
    }

    /// <summary>The share of a route's chance that is left. A policy would not make the moves that changed no state.</summary>
    private double KeptAfterMove(Situation start, Situation before, double kept, double faultRate)
    {
        if (Here.Agrees(start, Words.Named))
        {
            return 1;
        }

        return Here.Agrees(before, Words.Named) ? kept : kept * (1 - Settings.ActionCost - faultRate);
    }

    /// <summary>The setting itself or, while that is too bold, the boldest one that is not.</summary>
    private int Modest(WorldModel now, int action) => !now.IsBold(action) ? action : Enumerable.Range(0, Words.Basic)
        .Where(other => Words.Actions[other].Behaviour == Words.Actions[action].Behaviour && !now.IsBold(other))
        .MinBy(other => Words.Actions[other].Fixed!.Zip(Words.Actions[action].Fixed!, (a, b) => Math.Abs(a - b)).Sum());
}
