using Knack.Common;
using Knack.Control;
using Knack.Motion;
using Knack.Poses;
using MathNet.Numerics.Distributions;

namespace Knack.Bench.Worlds;

/// <summary>Three measures of a described world that its camera reports as one pose.</summary>
/// <param name="Pose">How the project declares it.</param>
/// <param name="X">The measure of its x.</param>
/// <param name="Y">The measure of its y.</param>
/// <param name="Yaw">The measure of its turn about the vertical, in degrees.</param>
internal sealed record PosedPart(PoseMeasure Pose, string X, string Y, string Yaw)
{
    /// <summary>The noise of its height.</summary>
    public required double PlaceNoise { get; init; }

    /// <summary>The noise of each of its two tilts, in degrees.</summary>
    public required double TiltNoise { get; init; }

    public bool Has(string measure) => measure == X || measure == Y || measure == Yaw;
}

/// <summary>
/// A described world with one camera, which reports parts as poses. They point down, every axis is noisy, and each quaternion has
/// a random sign. The laws and the luck are those of the plain world, and so is the expert.
/// </summary>
internal sealed record PosedScenario(Scenario Plain, IReadOnlyList<PosedPart> Parts) : Challenge(Declare(Plain.Repertoire, Parts))
{
    public override IRobot RobotForPlay() => new PosingRobot((ISimulatedRobot)Plain.RobotForPlay(), Parts);

    public override IRobot RobotForRuns(bool withFaults) =>
        new PosingRobot((ISimulatedRobot)Plain.RobotForRuns(withFaults), Parts);

    public override ValueTask<Performance?> RunExpertAsync(int runs, long seed, CancellationToken cancellation) =>
        Plain.RunExpertAsync(runs, seed, cancellation);

    private static Repertoire Declare(Repertoire plain, IReadOnlyList<PosedPart> parts)
    {
        SensingAction camera = plain.Sensing.Single();
        List<Measure> others = [.. camera.Measures!.Where(measure => !parts.Any(part => part.Has(measure.Name)))];
        return plain with { Sensing = [camera with { Measures = others, Poses = [.. parts.Select(part => part.Pose)] }] };
    }

    private sealed class PosingRobot(ISimulatedRobot plain, IReadOnlyList<PosedPart> parts) : ISimulatedRobot
    {
        private const double Height = 0.12;

        private readonly SeededRandom random = new(0);

        public TimeProvider Clock => plain.Clock;

        public void Reseed(long seed)
        {
            plain.Reseed(seed);
            random.Reseed(SeededRandom.Derive(seed, 1));
        }

        public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
            plain.ResetAsync(skill, state, cancellation);

        public async ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
        {
            IReadOnlyDictionary<string, double?> numbers = (await plain.SenseAsync(name, cancellation)).Measures!;
            return new(numbers.Where(each => !parts.Any(part => part.Has(each.Key))).ToDictionary())
            {
                Poses = parts.ToDictionary(part => part.Pose.Name, part => PoseOf(part, numbers)),
            };
        }

        public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
            plain.BehaveAsync(behaviour, cancellation);

        public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => plain.CheckAsync(name, cancellation);

        private MeasuredPose? PoseOf(PosedPart part, IReadOnlyDictionary<string, double?> numbers)
        {
            if ((numbers[part.X], numbers[part.Y], numbers[part.Yaw]) is not ({ } x, { } y, { } yaw))
            {
                return null;
            }

            Rotation pitch = PoseAxis.Y.Turn(Normal.Sample(random, 0, part.TiltNoise));
            Rotation down = PoseAxis.X.Turn(Normal.Sample(random, 180, part.TiltNoise));
            Rotation orientation = PoseAxis.Z.Turn(yaw) * pitch * down * (random.Next(2) == 0 ? 1 : -1);
            return new Placement(new(0, x, y, Normal.Sample(random, Height, part.PlaceNoise)), orientation).AsPose;
        }
    }
}
