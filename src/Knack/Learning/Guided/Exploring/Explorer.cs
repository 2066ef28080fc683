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
        foreach (Move look in observer.Begin(all: !moves || (insists && Words.Task.Skill.MaxReadings > 1), hope))
        {
            yield return look;
        }

        Situation start = Here;
        Stakes stakes = stakesAt(Here);
        int approach = int.MaxValue;
        int steered = 0;
        for (bool asks = true, first = true, probed = false; ; first = false)
        {
            // Where no way is known, any state that is watched may be the one that matters.
            WorldModel now = observer.Model.Suspecting(stakes.Standing < Settings.WorthTrying ? observer.WatchedStates : []);
            QuestionSearch search = new(now, now.Complete(Here), stakes, random, rollout.TieBreak);
            Question? question = asks && observer.DeadEndChance < 0.5 ? search.Best(insists && first ? 0 : 1, moves) : null;
            asks = question is not null;

            // Steering that has not arrived by now is going round in circles, and a try at least tells about the goal.
            bool isSteering = now.Relevance.Numbers.Length > 0 && (question is null || question.Approach > 0);
            steered += isSteering ? 1 : 0;
            if (steered > MostSteered)
            {
                question = null;
                moves = false;
            }

            // On the way to a question the search is repeated after each step, but only while that comes closer.
            bool rethinks = question?.Approach > 0 && (question.Approach < approach || now.Relevance.Numbers.Length > 0);
            approach = rethinks ? question!.Approach : int.MaxValue;

            // A start is not given up for a dead end that was never tested, so one known move is tried there.
            bool isDead = question is null && observer.DeadEndChance >= Settings.Sure;
            bool goesOn = moves && (!isDead || (!probed && stakes.Standing < Settings.WorthTrying));
            probed |= isDead;
            IReadOnlyList<(int Action, double[] Parameters)> steps =
                question?.Steps ?? [goesOn ? search.Onward() : (Words.Basic, Steering.Try(now, Here).Parameters)];
            foreach ((int index, (int action, double[] parameters)) in steps.Index())
            {
                if (action == Words.Basic)
                {
                    foreach (Move look in observer.BeforeTry(stakes))
                    {
                        yield return look;
                    }

                    yield return Move.Try(Words.Request(action, parameters));
                    yield break;
                }

                (int made, Situation before) = (Modest(now, action), Here);
                Situation expected = now.Predictor.Predict(before, made, parameters).Intended.After;
                yield return Move.Prepare(Words.NameOf(made), Words.Request(made, parameters));
                foreach (Move look in observer.Watch(always: index >= question?.Unwatched))
                {
                    yield return look;
                }

                double kept = Here.Agrees(start, Words.Named) ? 1
                    : stakes.Kept * (Here.Agrees(before, Words.Named) ? 1 : 1 - Settings.ActionCost - now.FaultRate);
                stakes = stakes with { Kept = kept, PolicyMoves = null };

                // Nothing was predicted of the variables that do not matter, so a change in those spoils no experiment.
                if (rethinks || !Here.Agrees(expected, now.Relevance.Named))
                {
                    break;
                }
            }
        }
    }

    /// <summary>The setting itself or, while that is too bold, the boldest one that is not.</summary>
    private int Modest(WorldModel now, int action) => !now.IsBold(action) ? action : Enumerable.Range(0, Words.Basic)
        .Where(other => Words.Actions[other].Behaviour == Words.Actions[action].Behaviour && !now.IsBold(other))
        .MinBy(other => Words.Actions[other].Fixed!.Zip(Words.Actions[action].Fixed!, (a, b) => Math.Abs(a - b)).Sum());
}
