using Knack.Common;

namespace Knack.Bench.Worlds;

/// <summary>
/// Plays many robots with each learner. Every learner meets the same worlds, and threads do not change the result.
/// </summary>
/// <param name="Robots">How many robots each figure averages.</param>
/// <param name="Seed">Fixes the worlds and the robots' luck.</param>
internal sealed record Comparison(int Robots, long Seed = 0)
{
    /// <summary>The robot actions after which a robot is cut off.</summary>
    public const int Limit = 3000;

    /// <summary>The expert's runs in each robot's world.</summary>
    private const int ExpertRuns = 200;

    /// <summary>Whether play goes on until the learner ends it. Otherwise it is cut off at the first solution.</summary>
    public bool ToTheEnd { get; init; }

    /// <summary>Whether to ask for the policy after every rollout, to find from when on it was a solution.</summary>
    public bool TracksSolved { get; init; } = true;

    /// <summary>The readings that a policy may take in one run, if not the world's own number.</summary>
    public int? MaxReadings { get; init; }

    /// <summary>The contender must be able to play the world: see <see cref="Contender.Fit"/>.</summary>
    public async Task<Standing> RunAsync(WorldKind world, Contender contender, CancellationToken cancellation)
    {
        List<Standing> variants = [];
        foreach (AgentOptions variant in contender.Variants)
        {
            Career[] careers = new Career[Robots];
            await Parallel.ForAsync(0, Robots, cancellation, async (robot, token) =>
            {
                long seed = SeededRandom.Derive(Seed, robot);
                Challenge scenario = world.Draw(seed)
                    .WithSkill(skill => skill with { MaxReadings = MaxReadings ?? skill.MaxReadings });
                careers[robot] = await Career.PlayAsync(
                    contender.Fit(scenario) ?? throw new ArgumentException($"It cannot play '{world.Name}'.", nameof(contender)),
                    variant with { Seed = SeededRandom.Derive(seed, 0) },
                    this,
                    token);
            });
            variants.Add(new(world.Name, contender.Name, careers));
        }

        CauseKind? trueCause = world.Draw(Seed).TrueCause;
        return variants.MinBy(standing => ToTheEnd ? standing.ActionsToGoodEnd : standing.Mean)! with
        {
            Expert = await RunExpertAsync(world, cancellation),
            TrueCause = trueCause,
            IsHopeless = trueCause is not null || HopelessWorlds.All.Contains(world),
        };
    }

    /// <summary>The expert meets the same worlds as the robots, and always keeps to the world's own limits.</summary>
    private async Task<Performance?> RunExpertAsync(WorldKind world, CancellationToken cancellation)
    {
        Performance?[] results = new Performance?[Robots];
        await Parallel.ForAsync(0, Robots, cancellation, async (robot, token) =>
        {
            long seed = SeededRandom.Derive(Seed, robot);
            results[robot] = await world.Draw(seed).RunExpertAsync(ExpertRuns, SeededRandom.Derive(seed, 1), token);
        });
        Performance[] known = [.. results.OfType<Performance>()];
        return known.Length > 0 ? Performance.Mean(known) : null;
    }
}
