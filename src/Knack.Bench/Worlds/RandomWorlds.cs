namespace Knack.Bench.Worlds;

/// <summary>Seeded random worlds in which some policy solves every start state.</summary>
internal static class RandomWorlds
{
    private const int LongestRoute = 4;

    public static IReadOnlyList<WorldKind> All { get; } =
    [
        new("random", "3 to 8 states and 5 to 24 behaviours of mixed kinds; sometimes noise or a decoy", world =>
            Describe(world, hidden: 0)),
        new("random-hidden", "the same with one or two further states that feel like start states", world =>
            Describe(world, world.Random.Next(1, 3))),
    ];

    /// <summary>An effect that leads from so many random states to random others.</summary>
    public static int[] Effect(Random random, int states, int acting)
    {
        int[] effect = [.. Enumerable.Range(0, states)], order = [.. effect];
        random.Shuffle(order);
        foreach (int state in order.Take(acting))
        {
            effect[state] = (state + random.Next(1, states)) % states;
        }

        return effect;
    }

    /// <summary>The fewest steps from each state to the goal, or the number of states if there is no way.</summary>
    public static int[] Distances(int[][] effects, int states, int goal = 0)
    {
        int[] distances = [.. Enumerable.Range(0, states).Select(state => state == goal ? 0 : states)];
        for (int round = 0; round < states; round++)
        {
            distances = [.. distances.Select((distance, state) =>
                Math.Min(distance, 1 + effects.Min(effect => distances[effect[state]])))];
        }

        return distances;
    }

    /// <summary>
    /// Start states all feel different, so a route from each makes a policy. Hidden states may be steps, traps or the goal.
    /// </summary>
    private static void Describe(WorldBuilder world, int hidden)
    {
        Random random = world.Random;
        int starts = random.Next(3, 9), states = starts + hidden, count = random.Next(5, 25), goal = random.Next(states);
        int[][] effects;
        do
        {
            effects = [.. Enumerable.Range(0, count).Select(_ => AnyEffect(random, states))];
        }
        while (Distances(effects, states, goal).Take(starts).Max() > Math.Min(LongestRoute, states - 1));

        int[] feels = [.. Enumerable.Range(0, states).Select(state => state < starts ? state : random.Next(starts))];
        world.Starts([.. Enumerable.Range(0, states).Select(state => state < starts ? 1 + 2 * random.NextDouble() : 0)])
            .Goal(state => state == goal, random.Next(4) == 0 ? null : WorldBuilder.UsualReliability)
            .Sensing(state => feels[state], misread: random.Next(4) == 0 ? 0.05 : 0);
        if (random.Next(4) == 0)
        {
            world.Sensing(state => feels[state] % 2, misread: random.Next(2));
        }

        Array.ForEach(effects, effect =>
            world.Behaviour(state => effect[state], 0.94 + 0.06 * random.NextDouble(), 1 + 4 * random.NextDouble()));
    }

    /// <summary>Half are idle; the others act in a few states, permute all, or funnel most into one.</summary>
    private static int[] AnyEffect(Random random, int states)
    {
        int[] effect = [.. Enumerable.Range(0, states)];
        int target = random.Next(states);
        switch (random.Next(20))
        {
            case < 10:
                return effect;
            case < 17:
                return Effect(random, states, random.Next(1, 4));
            case < 19:
                random.Shuffle(effect);
                return effect;
            default:
                return [.. effect.Select(state => random.Next(3) > 0 ? target : state)];
        }
    }
}
