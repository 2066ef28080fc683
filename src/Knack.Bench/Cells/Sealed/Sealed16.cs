namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// An inspection crawler logs a tank's wall thickness with an ultrasonic probe, which needs bare steel, a film of gel and a
/// square stance. It can wire-brush the spot, wipe it, squirt gel and tilt the probe. Two feelers beside the probe touch the
/// wall.
/// </summary>
internal sealed class Sealed16 : CodedCell
{
    private const double StartDegrees = 9, ToleranceDegrees = 2, LargestTiltDegrees = 15, StopDegrees = 25;
    private const double TiltNoiseDegrees = 0.25, BrushKickDegrees = 0.8;
    private const double FeelerArmMm = 20, FeelerNoiseMm = 0.08, NearestWallMm = 8, FarthestWallMm = 12;
    private const double WipeChance = 0.94, GelChance = 0.93, DirtyEchoChance = 0.15, SurfaceErrorChance = 0.04;
    private const int SurfaceStates = 5;

    private readonly double brushChance;
    private readonly double tiltGain;
    private readonly double feelerBiasMm;

    private Surface surface;
    private double degrees;
    private double wallMm;

    public Sealed16(long seed)
        : base(seed)
    {
        Fault = 0.015;
        Miss = 0.01;
        Idle = 3;
        MaxReadings = 10;
        WorksIn = Taught;
        brushChance = Laws.Uniform(0.75, 0.92);
        tiltGain = Laws.Uniform(0.85, 1.05);
        feelerBiasMm = Laws.Uniform(-0.8, 0.8);

        AddBehaviour("brush", Brush);
        AddBehaviour("wipe", Wipe);
        AddBehaviour("gel", Gel);
        AddBehaviour("tilt", Tilt, new("degrees", -LargestTiltDegrees, LargestTiltDegrees));
        AddStates("surface", SurfaceStates, () => Luck.Misread((int)surface, SurfaceStates, SurfaceErrorChance));
        AddMeasures("feelers", [new("upper"), new("lower")], Feel);
    }

    private enum Surface { Gelled, Bare, Dusty, Muddy, Rusty }

    protected override void Scatter()
    {
        surface = Luck.OneOf(Surface.Bare, Surface.Dusty, Surface.Rusty);
        degrees = Luck.Uniform(-StartDegrees, StartDegrees);
        wallMm = Luck.Uniform(NearestWallMm, FarthestWallMm);
    }

    protected override void Prepare(string state)
    {
        surface = Surface.Gelled;
        degrees = Luck.Uniform(-ToleranceDegrees, ToleranceDegrees) / 2;
    }

    protected override bool Works() => Math.Abs(degrees) < ToleranceDegrees
        && (surface == Surface.Gelled || (surface == Surface.Muddy && Luck.Chance(DirtyEchoChance)));

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            Surface seen = (Surface)run.ReadState("surface");
            if (seen != Surface.Gelled)
            {
                run.Act(Remedy(seen));
            }
            else if (run.ReadingsLeft == 0 || !Straighten(run))
            {
                break;
            }
        }

        run.Try();
    }

    private static string Remedy(Surface seen) => seen switch
    {
        Surface.Rusty => "brush",
        Surface.Bare => "gel",
        _ => "wipe",
    };

    /// <summary>Reads the feelers, and says whether the probe had to be tilted.</summary>
    private bool Straighten(CellRun run)
    {
        CellNumbers feelers = run.ReadNumbers("feelers");
        double slope = (feelers["upper"] - feelers["lower"] - feelerBiasMm) / (2 * FeelerArmMm);
        double offDegrees = double.RadiansToDegrees(Math.Atan(slope));
        if (Math.Abs(offDegrees) < 0.75 * ToleranceDegrees)
        {
            return false;
        }

        run.Act("tilt", Math.Clamp(-offDegrees / tiltGain, -LargestTiltDegrees, LargestTiltDegrees));
        return true;
    }

    private void Brush()
    {
        degrees += Noise(BrushKickDegrees);
        if (surface != Surface.Rusty || Luck.Chance(brushChance))
        {
            surface = surface is Surface.Gelled or Surface.Muddy ? Surface.Muddy : Surface.Dusty;
        }
    }

    private void Wipe()
    {
        if (surface != Surface.Rusty && Luck.Chance(WipeChance))
        {
            surface = Surface.Bare;
        }
    }

    private void Gel()
    {
        if (surface is Surface.Bare or Surface.Dusty && Luck.Chance(GelChance))
        {
            surface = surface == Surface.Bare ? Surface.Gelled : Surface.Muddy;
        }
    }

    private void Tilt(double by) =>
        degrees = Math.Clamp(degrees + tiltGain * by + Noise(TiltNoiseDegrees), -StopDegrees, StopDegrees);

    private double?[] Feel()
    {
        double riseMm = FeelerArmMm * Math.Tan(double.DegreesToRadians(degrees));
        return [wallMm + riseMm + feelerBiasMm + Noise(FeelerNoiseMm), wallMm - riseMm + Noise(FeelerNoiseMm)];
    }
}
