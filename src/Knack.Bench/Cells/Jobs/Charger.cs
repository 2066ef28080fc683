using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A mobile robot docks at its charger by driving straight ahead. It must meet the contacts near their middle and nearly square.
/// It has two wheels, so it can only turn on the spot and drive along its heading. The scanner sometimes misses the marker.
/// </summary>
internal sealed class Charger : CodedCell
{
    private const double SideToleranceMm = 30, HeadingToleranceDegrees = 5;
    private const double StartSideMm = 200, StartHeadingDegrees = 30;
    private const double NearestStartMm = 400, FurthestStartMm = 700, BumperMm = 100;
    private const double MaxTurnDegrees = 135, MaxDriveMm = 300, AcrossDegrees = 90;
    private const double ScanNoiseMm = 2.5, ScanNoiseDegrees = 0.3, DropoutChance = 0.02;
    private const double TurnNoiseDegrees = 0.3, SlipShare = 0.015;
    private const int BehavioursPerSidestep = 3;

    private readonly double turnGain;
    private readonly double driveGain;
    private readonly double scannerOffsetMm;
    private double rangeMm;
    private double sideMm;
    private double headingDegrees;

    public Charger(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        Miss = 0.02;
        MaxReadings = 8;
        WorksIn = Taught;
        turnGain = Laws.Uniform(0.93, 1.03);
        driveGain = Laws.Uniform(0.96, 1.02);
        scannerOffsetMm = Laws.Uniform(-25, 25);
        AddMeasures("marker", [new("range"), new("side"), new("heading") { Period = 360 }], ReadMarker);
        AddBehaviour("turn", Turn, new("degrees", -MaxTurnDegrees, MaxTurnDegrees));
        AddBehaviour("drive", Drive, new("mm", -MaxDriveMm, MaxDriveMm));
    }

    protected override void Scatter()
    {
        rangeMm = Luck.Uniform(NearestStartMm, FurthestStartMm);
        sideMm = Luck.Uniform(-StartSideMm, StartSideMm);
        headingDegrees = Luck.Uniform(-StartHeadingDegrees, StartHeadingDegrees);
    }

    protected override void Prepare(string state)
    {
        sideMm = Noise(2 * ScanNoiseMm);
        headingDegrees = Noise(2 * ScanNoiseDegrees);
    }

    protected override bool Works() =>
        Math.Abs(headingDegrees) < HeadingToleranceDegrees && Math.Abs(sideMm + rangeMm * Sin(headingDegrees)) < SideToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("marker");
            double side = seen["side"] - scannerOffsetMm;
            double heading = seen["heading"];
            if (double.IsNaN(side))
            {
                continue;
            }

            double aim = double.RadiansToDegrees(Math.Atan2(-side, seen["range"]));
            if (Math.Abs(aim) > HeadingToleranceDegrees / 2 && run.BehavioursLeft >= BehavioursPerSidestep)
            {
                run.Act("turn", TurnFor(AcrossDegrees - heading));
                run.Act("drive", Math.Clamp(-side / driveGain, -MaxDriveMm, MaxDriveMm));
                run.Act("turn", TurnFor(-AcrossDegrees));
            }
            else if (Math.Abs(side + seen["range"] * Sin(heading)) > SideToleranceMm / 2)
            {
                run.Act("turn", TurnFor(aim - heading));
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    private double TurnFor(double degrees) => Math.Clamp(degrees / turnGain, -MaxTurnDegrees, MaxTurnDegrees);

    private double?[]? ReadMarker() => Luck.Chance(DropoutChance)
        ? null
        : [rangeMm + Noise(ScanNoiseMm), sideMm + scannerOffsetMm + Noise(ScanNoiseMm), headingDegrees + Noise(ScanNoiseDegrees)];

    private void Turn(double degrees)
    {
        double slipDegrees = Noise(TurnNoiseDegrees + SlipShare * Math.Abs(degrees));
        headingDegrees = Wrap(headingDegrees + turnGain * degrees + slipDegrees);
    }

    private void Drive(double mm)
    {
        double travelMm = mm * (driveGain + Noise(SlipShare));
        rangeMm = Math.Max(BumperMm, rangeMm - travelMm * Cos(headingDegrees));
        sideMm += travelMm * Sin(headingDegrees);
    }
}
