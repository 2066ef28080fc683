namespace Knack.Robots;

/// <summary>A robot in a described world. Its calls end at once and advance a simulated clock.</summary>
internal sealed class DescribedRobot : ISimulatedRobot
{
    private const int NotDrawn = -1;

    private readonly World world;
    private readonly IndexedWorld tables;
    private readonly SimulatedClock clock = new();
    private readonly SeededRandom random = new(0);
    private Dictionary<(string Sensing, string Reading), int>? collected;
    private Lottery start;
    private int state = NotDrawn;
    private bool collecting;

    public DescribedRobot(World world)
    {
        this.world = world;
        tables = IndexedWorld.Of(world);
        start = tables.Start(null);
    }

    public TimeProvider Clock => clock;

    /// <summary>The true state, for tests and benchmarks. A learner must never see it.</summary>
    public string TrueState
    {
        get => world.States[State];
        set => state = tables.State(value);
    }

    /// <summary>Until the first reset, the robot finds the world in some start state.</summary>
    private int State => state == NotDrawn ? state = start.Draw(random) : state;

    public void Reseed(long seed) => random.Reseed(seed);

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
        start = tables.Start(skill);
        this.state = state is null ? start.Draw(random) : tables.Named(skill, state)?.Draw(random) ?? tables.State(state);

        // Only the collection of a haptic database asks for a state by name.
        collecting = state is not null;
        clock.Advance(world.ResetDuration);
        return ValueTask.CompletedTask;
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        IndexedSensing sensing = tables.Sensing(name);
        int felt = Happens(sensing.Described.Misread) ? start.Draw(random) : State;
        string reading = sensing.Readings[sensing.Felt[felt].Draw(random)];
        state = sensing.Effects[State]?.Draw(random) ?? State;
        clock.Advance(sensing.Described.Duration);
        return new(sensing.Described.Recordings is { } source
            ? new Sensation(source.Draw(reading, collecting ? CountCollected(name, reading) : null, random))
            : new Sensation(reading));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        IndexedBehaviour known = tables.Behaviour(behaviour.Name);
        int from = State;
        Lottery? effect = Happens(1 - known.Described.Reliability) ? known.Fault ?? start : known.Effects[from];
        state = effect?.Draw(random) ?? from;
        clock.Advance(known.Described.Duration);
        return new(known.Trips[from] ? new BehaviourResult(false, "force limit") : BehaviourResult.Done);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(tables.Check(name)[State]);

    private bool Happens(double chance) => chance > 0 && random.NextDouble() < chance;

    private int CountCollected(string sensing, string reading)
    {
        collected ??= [];
        int before = collected.GetValueOrDefault((sensing, reading));
        collected[(sensing, reading)] = before + 1;
        return before;
    }
}
