using Knack.Common;
using Knack.Control;
using Knack.Skills;

namespace Knack.Robots;

/// <summary>A robot in a described world. Its calls end at once and advance a simulated clock.</summary>
internal sealed class DescribedRobot : ISimulatedRobot
{
    private const int NotDrawn = -1;

    private readonly World world;
    private readonly IndexedWorld tables;
    private readonly SimulatedClock clock = new();
    private readonly SeededRandom random = new(0);
    private readonly TrueNumbers numbers;

    /// <summary>For the behaviours that a score is about, how far their last use since the reset was from working.</summary>
    private readonly Dictionary<string, double?> misses = [];
    private Dictionary<(string Sensing, string Reading), int>? collected;

    /// <summary>The arguments of the latest reset. As with any robot, no later request but a check tells them.</summary>
    private IReadOnlyDictionary<string, ArgumentValue> heard = SkillArguments.None;
    private Lottery start;
    private int state = NotDrawn;
    private bool collecting;

    public DescribedRobot(World world)
    {
        this.world = world;
        tables = IndexedWorld.Of(world);
        start = tables.Start(null);
        numbers = new(world.Measures, random);
    }

    public TimeProvider Clock => clock;

    /// <summary>The true state, for tests and benchmarks. A learner must never see it.</summary>
    public string TrueState
    {
        get => world.States[State];
        set
        {
            numbers.Draw();
            state = tables.State(value);
        }
    }

    /// <summary>Until the first reset, the robot finds the world in some start state.</summary>
    private int State => state == NotDrawn ? state = DrawStart() : state;

    public void Reseed(long seed) => random.Reseed(seed);

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        heard = arguments;
        start = tables.Start(skill);
        Situation? situation = state is null ? null : world.Situations.GetValueOrDefault(state);
        this.state = situation?.State is { } given ? new Lottery(given, tables.State).Draw(random)
            : state is null || situation is not null ? start.Draw(random)
            : tables.Named(skill, state)?.Draw(random) ?? tables.State(state);
        numbers.Draw(situation);
        misses.Clear();

        // The collection of a haptic database asks for states by name.
        collecting = state is not null && situation is null;
        clock.Advance(world.ResetDuration);
        return ValueTask.CompletedTask;
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        IndexedSensing sensing = tables.Sensing(name);
        bool misread = Happens(sensing.Described.Misread);
        int felt = misread ? start.Draw(random) : State;
        string reading = sensing.Readings[sensing.Felt[felt].Draw(random)];
        state = sensing.Effects[State]?.Draw(random) ?? State;
        clock.Advance(sensing.Described.Duration);
        if (sensing.Described.Probe is { } probe)
        {
            return new(new Sensation(probe(numbers, random)));
        }

        if (sensing.Described.Gauges is not null)
        {
            TrueNumbers seen = misread ? new TrueNumbers(world.Measures, random).Draw() : numbers;
            return new(seen.Read(sensing.Described, new(TrueState, Behaviour.Void, heard)));
        }

        return new(sensing.Described.Recordings is { } source
            ? new Sensation(source.Draw(reading, collecting ? CountCollected(name, reading) : null, random))
            : new Sensation(reading));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        IndexedBehaviour known = tables.Behaviour(behaviour.Name);
        int from = State;
        Occasion now = new(TrueState, behaviour, heard);
        clock.Advance(numbers.DurationOf(known.Described, now));
        if (world.Scores.Count > 0 && known.Described.When is { } regions)
        {
            misses[behaviour.Name] = numbers.DistanceTo(regions, now);
        }

        state = Happens(1 - known.Described.Reliability) ? known.Fault?.Draw(random) ?? DrawStart()
            : Happens(known.Described.Slip) ? from
            : Act(known, now, from);
        return new(known.Trips[from] ? new BehaviourResult(false, "force limit") : BehaviourResult.Done);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        new(Holds(name, new(TrueState, Behaviour.Void, heard)));

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, heard, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        Occasion now = new(TrueState, Behaviour.Void, arguments);
        return new(new CheckResult(Holds(name, now), ScoreOf(name, now)));
    }

    private bool Holds(string check, Occasion now) =>
        tables.Check(check)[State] && numbers.Within(world.Goals.GetValueOrDefault(check), now);

    private double? ScoreOf(string check, Occasion now)
    {
        if (!world.Scores.TryGetValue(check, out WorldScore? score))
        {
            return null;
        }

        double? exact = score switch
        {
            { Of: { } formula } => numbers.Value(formula, now),
            { Near: { } behaviour } => 0 - misses.GetValueOrDefault(behaviour),
            _ => 0 - numbers.DistanceTo(world.Goals[check], now),
        };
        return score.Report(exact, random);
    }

    private int DrawStart()
    {
        numbers.Draw();
        return start.Draw(random);
    }

    /// <summary>Changes the measures, and returns the state that follows.</summary>
    private int Act(IndexedBehaviour known, Occasion now, int from)
    {
        bool works = numbers.Within(known.Described.When, now);
        if ((works ? known.Described.Changes : known.Described.Miss) is not { } changes)
        {
            return DrawStart();
        }

        numbers.Apply(changes, now);
        return (works ? known.Effects[from]?.Draw(random) : null) ?? from;
    }

    private bool Happens(double chance) => chance > 0 && random.NextDouble() < chance;

    private int CountCollected(string sensing, string reading)
    {
        collected ??= [];
        int before = collected.GetValueOrDefault((sensing, reading));
        collected[(sensing, reading)] = before + 1;
        return before;
    }
}
