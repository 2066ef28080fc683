using Knack.Common;
using Knack.Control;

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

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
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

        if (sensing.Described.Gauges is { } gauges)
        {
            return new(new Sensation((misread ? new TrueNumbers(world.Measures, random).Draw() : numbers).Read(gauges)));
        }

        return new(sensing.Described.Recordings is { } source
            ? new Sensation(source.Draw(reading, collecting ? CountCollected(name, reading) : null, random))
            : new Sensation(reading));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        IndexedBehaviour known = tables.Behaviour(behaviour.Name);
        int from = State;
        if (world.Scores.Count > 0 && known.Described.When is { } regions)
        {
            misses[behaviour.Name] = numbers.DistanceTo(regions, world.States[from], behaviour);
        }

        state = Happens(1 - known.Described.Reliability) ? known.Fault?.Draw(random) ?? DrawStart()
            : Happens(known.Described.Slip) ? from
            : Act(known, behaviour, from);
        clock.Advance(known.Described.Duration);
        return new(known.Trips[from] ? new BehaviourResult(false, "force limit") : BehaviourResult.Done);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(tables.Check(name)[State]);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        new(new CheckResult(tables.Check(name)[State], ScoreOf(name)));

    private double? ScoreOf(string check)
    {
        if (!world.Scores.TryGetValue(check, out WorldScore? score))
        {
            return null;
        }

        double? exact = score.Of is { } formula ? numbers.Value(formula) : 0 - misses.GetValueOrDefault(score.Near!);
        return score.Report(exact, random);
    }

    private int DrawStart()
    {
        numbers.Draw();
        return start.Draw(random);
    }

    /// <summary>Changes the measures, and returns the state that follows.</summary>
    private int Act(IndexedBehaviour known, Behaviour request, int from)
    {
        bool works = numbers.Within(known.Described.When, world.States[from], request);
        if ((works ? known.Described.Changes : known.Described.Miss) is not { } changes)
        {
            return DrawStart();
        }

        numbers.Apply(changes, world.States[from], request);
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
