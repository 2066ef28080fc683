using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot sets a wheel onto the five studs of a car's front hub. The holes must match the studs, and the hub must be steered
/// straight. The wheel's camera faces the hub's, so their angles run opposite ways. Straightening the hub rolls it a little.
/// </summary>
internal sealed class Wheel : CodedCell
{
    private const double PitchDegrees = 72, ToleranceDegrees = 2.5, SteerToleranceDegrees = 3, StartSteerDegrees = 12;
    private const double MaxTurnDegrees = 45, TurnNoiseDegrees = 0.25, CameraNoiseDegrees = 0.3;
    private const double StraightNoiseDegrees = 0.6, RollNoiseDegrees = 2, SlipChance = 0.05;

    private readonly double cameraOffsetDegrees;
    private readonly double rollPerSteer;
    private double hubDegrees;
    private double wheelDegrees;
    private double steerDegrees;

    public Wheel(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.03;
        Miss = 0.02;
        MaxReadings = 8;
        cameraOffsetDegrees = Laws.Uniform(0, PitchDegrees);
        rollPerSteer = Laws.Uniform(0.2, 0.6);
        AddMeasures("hub", [new("studs") { Period = PitchDegrees }, new("steer")], ReadHub);
        AddMeasures("wheel", [new("holes") { Period = PitchDegrees }], ReadWheel);
        AddBehaviour("turn", Turn, new("degrees", -MaxTurnDegrees, MaxTurnDegrees));
        AddBehaviour("straighten", Straighten);
    }

    protected override void Scatter()
    {
        hubDegrees = Luck.Uniform(0, PitchDegrees);
        wheelDegrees = Luck.Uniform(0, PitchDegrees);
        steerDegrees = Luck.Uniform(-StartSteerDegrees, StartSteerDegrees);
    }

    protected override bool Works() =>
        Math.Abs(steerDegrees) < SteerToleranceDegrees
        && Math.Abs(Wrap(hubDegrees - wheelDegrees, PitchDegrees)) < ToleranceDegrees;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 0)
        {
            CellNumbers hub = run.ReadNumbers("hub");
            if (Math.Abs(hub["steer"]) > SteerToleranceDegrees * 2 / 3)
            {
                run.Act("straighten");
                continue;
            }

            double wheel = cameraOffsetDegrees - run.ReadNumbers("wheel")["holes"];
            double offDegrees = Wrap(hub["studs"] - wheel, PitchDegrees);
            if (Math.Abs(offDegrees) < ToleranceDegrees / 2)
            {
                break;
            }

            run.Act("turn", offDegrees);
        }

        run.Try();
    }

    private double Seen(double degrees) => Wrap(degrees + Noise(CameraNoiseDegrees), PitchDegrees);

    private double?[] ReadHub() => [Seen(hubDegrees), steerDegrees + Noise(CameraNoiseDegrees)];

    private double?[] ReadWheel() => [Seen(cameraOffsetDegrees - wheelDegrees)];

    private void Turn(double degrees)
    {
        double followedShare = Luck.Chance(SlipChance) ? Luck.NextDouble() : 1;
        wheelDegrees += followedShare * degrees + Noise(TurnNoiseDegrees);
    }

    private void Straighten()
    {
        hubDegrees += rollPerSteer * steerDegrees + Noise(RollNoiseDegrees);
        steerDegrees = Noise(StraightNoiseDegrees);
    }
}
