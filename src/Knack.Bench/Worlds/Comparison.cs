namespace Knack.Bench.Worlds;

/// <summary>
/// Plays many robots with each learner. Every learner meets the same worlds, and threads do not change the result.
/// </summary>
/// <param name="Robots">How many robots each figure averages.</param>
/// <param name="Seed">Fixes the worlds and the robots' luck.</param>
internal sealed record Comparison(int Robots, long Seed = 0)
{
    /// <summary>The robot actions after which a robot is given up.</summary>
    public const int Limit = 3000;

    /// <summary>Whether the guided learner plays on until it ends play by itself.</summary>
    public bool ToTheEnd { get; init; }

    public async Task<Standing> RunAsync(WorldKind world, Contender contender, CancellationToken cancellation)
    {
        List<Standing> variants = [];
        foreach (AgentOptions variant in contender.Variants)
        {
            Career[] careers = new Career[Robots];
            await Parallel.ForAsync(0, Robots, cancellation, async (robot, token) =>
            {
                long seed = SeededRandom.Derive(Seed, robot);
                AgentOptions options = variant with { Seed = SeededRandom.Derive(seed, 0) };
                careers[robot] =
                    await Career.PlayAsync(world.Make(seed), options, Limit, ToTheEnd && contender == Contender.Guided, token);
            });
            variants.Add(new(world.Name, contender.Name, careers));
        }

        return variants.MinBy(standing => standing.Mean)!;
    }
}
