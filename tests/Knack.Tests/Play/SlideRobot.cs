using Knack.Common;
using Knack.Control;

namespace Knack.Tests.Play;

/// <summary>A part from 0.3 to 0.5 m along a rail, a camera, and a push. It is grasped within 2 cm of 0.4 m.</summary>
internal sealed class SlideRobot(int seed = 0) : ISupervisedRobot
{
    private readonly SeededRandom random = new(seed);
    private bool held;

    public static Skill Grasping { get; } = new("grasping", new("lift"), "held") { MaxReadings = 3 };

    public static Repertoire Repertoire { get; } = With(new("x"));

    public TimeProvider Clock { get; } = new SimulatedClock();

    public ISimulatedRobot Simulator => null;

    /// <summary>Each move, with where the part truly lay before it.</summary>
    public List<(string Name, double X, double Metres)> Moves { get; } = [];

    public int Readings { get; private set; }

    public double X { get; set; } = 0.4;

    public double Noise { get; init; } = 0.002;

    /// <summary>How far the part can be pushed from 0.4 m, either way.</summary>
    public double Travel { get; init; } = double.PositiveInfinity;

    /// <summary>What the camera makes of the number that it should give.</summary>
    public Func<double, double?> Camera { get; set; } = x => x;

    /// <summary>Where a reset leaves the part, given a number from 0 to 1.</summary>
    public Func<double, double> Start { get; set; } = luck => 0.3 + 0.2 * luck;

    public static Repertoire With(Measure x, Skill skill = null) => new()
    {
        Behaviours = [new("push") { Parameters = [new("metres", -0.15, 0.15)] }],
        Sensing = [new("camera") { Measures = [x] }],
        Skills = [skill ?? Grasping],
    };

    public bool Chance(double share) => random.NextDouble() < share;

    public ValueTask ResetAsync(string skill, string state, CancellationToken cancellation)
    {
        (X, held) = (state is null ? Start(random.NextDouble()) : 0.4, false);
        return default;
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        Readings++;
        var x = Camera(X + Noise * (2 * random.NextDouble() - 1));
        return new(new Sensation(new Dictionary<string, double?> { ["x"] = x }));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        Moves.Add((behaviour.Name, X, behaviour.Values.GetValueOrDefault("metres")));
        X = Math.Clamp(X + Moves[^1].Metres, 0.4 - Travel, 0.4 + Travel);
        held = behaviour.Name == "lift" && Math.Abs(X - 0.4) < 0.02;
        return new(BehaviourResult.Done);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(held);

    public ValueTask StopAsync(CancellationToken cancellation) => default;
}
