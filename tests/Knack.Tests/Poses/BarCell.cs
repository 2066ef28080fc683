using Knack.Common;
using Knack.Control;
using static Knack.Tests.Poses.Posing;

namespace Knack.Tests.Poses;

/// <summary>A bar at any yaw, seen upside down and with either sign. The grasp works within 15° of a yaw of 30°.</summary>
internal sealed class BarCell : ISimulatedRobot
{
    public const string Skill = "pick";
    public const double TaughtYaw = 30;

    private readonly SeededRandom random = new(0);
    private readonly SimulatedClock clock = new();
    private double yaw;
    private bool held;

    /// <summary>Whether the camera gives the plain measures qz and qw in place of the pose.</summary>
    public bool GivesNumbers { get; init; }

    public TimeProvider Clock => clock;

    public static Repertoire With(PoseMeasure bar, string worksIn = "taught", string rules = null) => new()
    {
        Behaviours = [new("turn") { Parameters = [new("degrees", -180, 180)] }],
        Sensing = [new("camera") { Poses = [bar] }],
        Skills =
        [
            new(Skill, new("grasp"), "held") { WorksIn = worksIn, MaxReadings = 3, Rules = rules is null ? null : new(rules) },
        ],
    };

    public void Reseed(long seed) => random.Reseed(seed);

    public ValueTask ResetAsync(string skill, string state, CancellationToken cancellation)
    {
        yaw = state is null ? Between(random, -180, 180) : TaughtYaw;
        held = false;
        return default;
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        var seen = Yaw(yaw + Between(random, -1, 1)) * (random.Next(2) == 0 ? 1 : -1);
        return new(GivesNumbers
            ? new Sensation(new Dictionary<string, double?> { ["qz"] = seen.Z, ["qw"] = seen.W })
            : Answer(("bar", At(seen * Roll(180 + Between(random, -1, 1)), new(0.4f, 0, 0.1f)))));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        yaw += behaviour.Values.GetValueOrDefault("degrees");
        held = behaviour.Name == "grasp" && Math.Abs(Math.IEEERemainder(yaw - TaughtYaw, 360)) < 15;
        return new(BehaviourResult.Done);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(held);
}
