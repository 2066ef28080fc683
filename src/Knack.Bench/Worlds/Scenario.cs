using Knack.Policies;
using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>A described world, and the project of a robot that is to learn its one skill.</summary>
internal sealed record Scenario(World World, Repertoire Repertoire) : Challenge(Repertoire)
{
    /// <summary>A policy written with knowledge of the world's laws, if there is one.</summary>
    public RulePolicy? Expert { get; init; }

    /// <summary>The world that runs meet: the same, but for real recordings, which are others than those of play.</summary>
    public World InUse { get => field ?? World; init; }

    public override IRobot RobotForPlay() => new DescribedRobot(World);

    public override IRobot RobotForRuns(bool withFaults) => new DescribedRobot(withFaults ? InUse : Faultless);

    /// <summary>It can be worked out where the policy senses once in a world of states.</summary>
    public override double? ExactSuccess(RulePolicy policy, bool withFaults)
    {
        if (!World.IsTabular || !policy.SensesOnce || Repertoire.Sensing.Any(action => action.Reports is null))
        {
            return null;
        }

        Policy table = policy.ToTable(name => Repertoire.Sensing.First(action => action.Name == name).Reports!);
        return withFaults ? RealSuccess(table) : Solved(table);
    }

    public override async ValueTask<Performance?> RunExpertAsync(int runs, long seed, CancellationToken cancellation)
    {
        // Where play has to discover what recordings mean, the expert's rules name things that no reading gives.
        if (Expert is null || Skill.DiscoversStates)
        {
            return null;
        }

        Agent newcomer = new(Repertoire, options: new() { Seed = seed });
        return await new Examiner(this, newcomer, cancellation).RunAsync(Expert, InUse, runs);
    }

    /// <summary>The share of start states that a policy solves when nothing goes wrong.</summary>
    public double Solved(Policy policy) => new PolicyJudge(World).Success(Skill, policy);

    /// <summary>A policy's exact success rate, with faults and misreadings.</summary>
    public double RealSuccess(Policy policy) => new PolicyJudge(WithFaultsSpeltOut).Success(Skill, policy);

    /// <summary>The judge leaves faults out, but follows chances that are written into effects and readings.</summary>
    private World WithFaultsSpeltOut => field ??= World with
    {
        Behaviours = [.. World.Behaviours.Select(behaviour => behaviour with
        {
            Effects = World.States.ToDictionary(state => state, state =>
                Mix([(behaviour.Effects.GetValueOrDefault(state, state), behaviour.Reliability),
                    (behaviour.Fault ?? Start, 1 - behaviour.Reliability)])),
        })],
        Sensing = [.. World.Sensing.Select(sensing => sensing with
        {
            Readings = World.States.ToDictionary(state => state, state => Mix(
            [
                (Felt(sensing, state), 1 - sensing.Misread),
                (Mix(Start.Outcomes.Select(start => (Felt(sensing, start.Name), start.Weight))), sensing.Misread),
            ])),
        })],
    };

    private World Faultless => World with
    {
        Behaviours = [.. World.Behaviours.Select(behaviour => behaviour with { Reliability = 1 })],
        Sensing = [.. World.Sensing.Select(sensing => sensing with { Misread = 0 })],
    };

    private Chances Start => World.Start ?? Chances.Even(World.States);

    private static Chances Felt(WorldSensing sensing, string state) =>
        sensing.Readings.GetValueOrDefault(state) ?? Chances.Even(sensing.Reports!);

    private static Chances Mix(IEnumerable<(Chances Chances, double Weight)> parts) => Chances.Of(
        from part in parts
        where part.Weight > 0
        let total = part.Chances.Outcomes.Sum(outcome => outcome.Weight)
        from outcome in part.Chances.Outcomes
        group part.Weight * outcome.Weight / total by outcome.Name into same
        select (same.Key, same.Sum()));
}
