using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>
/// Describes a world by numbered states, and hides that order from the learner behind shuffled, opaque names. Unless told
/// otherwise, a behaviour leaves a random start state 5% of the time and the basic behaviour fails 5% of the time.
/// </summary>
internal sealed class WorldBuilder(Random random)
{
    public const double UsualReliability = 0.95;

    private const string Done = "done";

    private readonly List<WorldBehaviour> behaviours = [];
    private readonly List<WorldSensing> sensing = [];
    private readonly HashSet<object> grasping = [];
    private double[] starts = [];
    private Func<int, bool> isGoal = state => state == 0;
    private double? basicReliability = UsualReliability;

    public Random Random => random;

    private IEnumerable<int> Numbers => Enumerable.Range(0, starts.Length);

    public static string State(int number) => $"s{number}";

    /// <summary>Makes this many states, of which the first few, or else all, are equally likely after a reset.</summary>
    public WorldBuilder States(int count, int? starting = null) =>
        Starts([.. Enumerable.Range(0, count).Select(state => state < (starting ?? count) ? 1.0 : 0)]);

    /// <summary>Makes a state for each weight that it has after a reset.</summary>
    public WorldBuilder Starts(params double[] weights)
    {
        starts = weights;
        return this;
    }

    /// <summary>Where the basic behaviour works, if not in state 0 alone. Without a reliability it is <c>void</c>.</summary>
    public WorldBuilder Goal(Func<int, bool> works, double? reliability = UsualReliability)
    {
        (isGoal, basicReliability) = (works, reliability);
        return this;
    }

    public WorldBuilder Behaviour(
        Func<int, int> effect, double reliability = UsualReliability, double seconds = 1, Func<int, bool>? trips = null) =>
        Uncertain(state => State(effect(state)), reliability, seconds, trips);

    /// <summary>A behaviour that has its effect with this chance, and otherwise none.</summary>
    public WorldBuilder Slippery(Func<int, int> effect, double chance) =>
        Uncertain(state => effect(state) == state
            ? State(state)
            : Chances.Of((State(effect(state)), chance), (State(state), 1 - chance)));

    public WorldBuilder Uncertain(
        Func<int, Chances> effect, double reliability = UsualReliability, double seconds = 1, Func<int, bool>? trips = null)
    {
        behaviours.Add(new("")
        {
            Effects = Numbers.ToDictionary(State, effect),
            Reliability = reliability,
            Duration = TimeSpan.FromSeconds(seconds),
            Trips = [.. Numbers.Where(trips ?? (_ => false)).Select(State)],
        });
        return this;
    }

    /// <summary>Declares that the latest behaviour grasps the object.</summary>
    public WorldBuilder Grasping()
    {
        grasping.Add(behaviours[^1].Effects);
        return this;
    }

    /// <summary>Adds behaviours that do nothing, until there are this many in all, <c>void</c> not counted.</summary>
    public WorldBuilder IdleUpTo(int count)
    {
        while (behaviours.Count < count)
        {
            Behaviour(state => state);
        }

        return this;
    }

    /// <summary>A sensing action that reports states. Without <paramref name="feel"/>, each feels like itself.</summary>
    public WorldBuilder Sensing(Func<int, int>? feel = null, double misread = 0, Func<int, int>? disturbs = null)
    {
        feel ??= state => state;
        int[] felt = [.. Numbers.Select(feel).Distinct()];
        random.Shuffle(felt);
        string[] reports = [.. felt.Select((_, index) => $"r{sensing.Count}-{index}")];
        sensing.Add(new("")
        {
            Readings = Numbers.ToDictionary(State, Chances (state) => reports[Array.IndexOf(felt, feel(state))])
                .Append(new(Done, reports[0])).ToDictionary(),
            Reports = reports,
            Misread = misread,
            Effects = Numbers.Where(_ => disturbs is not null).ToDictionary(State, Chances (state) => State(disturbs!(state))),
        });
        return this;
    }

    public Scenario Build()
    {
        WorldBehaviour[] named =
            [.. Shuffled(behaviours).Select((behaviour, index) => behaviour with { Name = $"b{index:000}" })];
        WorldSensing[] senses = [.. Shuffled(sensing).Select((action, index) => action with { Name = $"sense-{index}" })];
        string[] goals = [.. Numbers.Where(isGoal).Select(State)];
        WorldBehaviour basic = new("basic")
        {
            Effects = goals.ToDictionary(goal => goal, Chances (_) => Done),
            Reliability = basicReliability ?? 1,
        };
        World world = new([.. Numbers.Select(State), Done])
        {
            Start = Chances.Of(Numbers.Where(state => starts[state] > 0).Select(state => (State(state), starts[state]))),
            Behaviours = [.. named, basic],
            Sensing = senses,
            Checks = new Dictionary<string, IReadOnlyList<string>> { [Done] = basicReliability is null ? goals : [Done] },
        };
        return new(world, new()
        {
            Behaviours =
                [.. named.Select(behaviour => new Behaviour(behaviour.Name) { Grasps = grasping.Contains(behaviour.Effects) })],
            Sensing = [.. senses.Select(action => new SensingAction(action.Name) { Reports = action.Reports })],
            Skills = [new("skill", basicReliability is null ? Knack.Behaviour.Void : new(basic.Name), Done)],
        });
    }

    private T[] Shuffled<T>(List<T> items)
    {
        T[] shuffled = [.. items];
        random.Shuffle(shuffled);
        return shuffled;
    }
}
