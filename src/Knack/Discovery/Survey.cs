using Knack.Learning;

namespace Knack.Discovery;

/// <summary>
/// A rollout that gathers recordings to discover states in: each sensing action twice, a behaviour, and each again. The repeats
/// show what is noise, the behaviour what can be changed, and the basic behaviour's verdict what predicts success.
/// </summary>
internal static class Survey
{
    /// <summary>So many of the first rollouts begin where the basic behaviour works, if the skill says where that is.</summary>
    public const int TaughtRollouts = 4;

    /// <param name="task">The skill and its behaviours, which take turns.</param>
    /// <param name="sensing">All of its sensing actions.</param>
    /// <param name="played">The rollouts so far.</param>
    /// <param name="usesOf">Gives how often a behaviour has run in those.</param>
    /// <param name="rollout">The rollout under way.</param>
    /// <param name="random">
    /// Orders the sensing actions, since one may disturb the object for the next, and draws parameters.
    /// </param>
    public static IEnumerable<Move> Moves(
        LearningTask task,
        IEnumerable<SensingAction> sensing,
        int played,
        Func<Behaviour, int> usesOf,
        RolloutInProgress rollout,
        Random random)
    {
        SensingAction[] order = [.. sensing];
        random.Shuffle(order);

        // A look is cheap with one sensing action, so a second behaviour is worth it.
        int behaviours = task.Behaviours.Count == 0 || rollout.BeganPrepared ? 0 : order.Length == 1 ? 2 : 1;
        for (int look = 0; look <= behaviours; look++)
        {
            if (look > 0)
            {
                Behaviour behaviour = task.Behaviours[(played * behaviours + look) % task.Behaviours.Count];
                yield return Move.Prepare(behaviour.Name, Draw(behaviour, usesOf, random));
            }

            foreach (SensingAction action in order.SelectMany(each => Enumerable.Repeat(each, look == 0 && each.Records ? 2 : 1)))
            {
                yield return Move.Sense(action.Name);
            }
        }

        yield return Move.Try(Draw(task.Skill.Basic, usesOf, random));
    }

    private static Dictionary<string, double>? Draw(Behaviour behaviour, Func<Behaviour, int> usesOf, Random random)
    {
        if (behaviour.Parameters.Count == 0)
        {
            return null;
        }

        int uses = usesOf(behaviour);
        return behaviour.Parameters.ToDictionary(parameter => parameter.Name, parameter =>
        {
            (double min, double max) = ModestRange.Of(parameter, uses);
            return parameter.Between(min, max, random.NextDouble());
        });
    }
}
