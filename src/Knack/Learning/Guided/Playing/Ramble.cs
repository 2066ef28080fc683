namespace Knack.Guided;

/// <summary>
/// Random steps with a reading after each, until one feels like a solved state, and then that state's route. It finds the way
/// on from what the model takes for a dead end, where a <see cref="Walk"/> would give up.
/// </summary>
internal static class Ramble
{
    private const int MostSteps = 8;

    /// <summary>
    /// How often a step is by a behaviour that is known to do something somewhere, and how often to pass a solved state by.
    /// </summary>
    private const double Lively = 0.8, Sceptical = 0.5;

    public static IEnumerable<Move> Moves(SensingPlan plan, RolloutInProgress rollout, Random random)
    {
        Experience experience = plan.Experience;
        int[] lively = [.. plan.Outlook.Edges.Select(edge => edge.Behaviour).Distinct()];
        for (int steps = 0; steps < Math.Min(MostSteps, experience.LongestRoute); steps++)
        {
            int behaviour = lively.Length > 0 && random.NextDouble() < Lively
                ? lively[random.Next(lively.Length)]
                : random.Next(experience.Behaviours.Count);
            if (experience.ReadingOf(rollout.Reading) is not { } before || !experience.Allows(behaviour, before))
            {
                continue;
            }

            yield return Move.Prepare(experience.Behaviours[behaviour]);
            yield return Move.Sense(experience.Sensing.Name);

            // If it feels as if the basic behaviour would work, then that is probably a look-alike.
            if (experience.ReadingOf(rollout.Reading) is { } reading && plan.States[reading] is { IsSettled: true } solved
                && steps + solved.Best.Behaviours.Length < experience.LongestRoute
                && (solved.Best.Behaviours.Length > 0 || random.NextDouble() > Sceptical))
            {
                foreach (Move move in experience.Behaviours.Moves(solved.Best.Behaviours))
                {
                    yield return move;
                }

                yield break;
            }
        }
    }
}
