using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A driverless forklift enters a pallet in a rack. The fork tips must be at the pockets, and the forks must be level. Tilting
/// the mast also lifts the tips. The lift valve swallows very small commands, and the side shift has end stops.
/// </summary>
internal sealed class Forklift : CodedCell
{
    private const double SideToleranceMm = 25, HeightToleranceMm = 15, PitchToleranceDegrees = 0.8;
    private const double StartSideMm = 70, StartShiftMm = 25, StartHeightMm = 90, StartPitchDegrees = 3;
    private const double ShiftStopMm = 100, PitchStopDegrees = 5;
    private const double MaxShiftMm = 120, MaxLiftMm = 200, MaxTiltDegrees = 5;
    private const double CameraNoiseMm = 2, LevelNoiseDegrees = 0.08, MoveNoiseMm = 2, TiltNoiseDegrees = 0.1;

    private readonly double forkMm;
    private readonly double deadBandMm;
    private readonly double liftGain;
    private readonly double cameraHeightMm;
    private double palletMm;
    private double shiftMm;
    private double heelMm;
    private double pitchDegrees;

    public Forklift(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.02;
        Miss = 0.01;
        MaxReadings = 8;
        WorksIn = Taught;
        forkMm = Laws.Uniform(1000, 1200);
        deadBandMm = Laws.Uniform(2, 6);
        liftGain = Laws.Uniform(0.9, 1.1);
        cameraHeightMm = Laws.Uniform(40, 90);
        AddMeasures("camera", [new("pocket_side"), new("pocket_height")], ReadCamera);
        AddMeasures("level", [new("pitch")], () => [pitchDegrees + Noise(LevelNoiseDegrees)]);
        AddBehaviour("shift", Shift, new("mm", -MaxShiftMm, MaxShiftMm));
        AddBehaviour("lift", Lift, new("mm", -MaxLiftMm, MaxLiftMm));
        AddBehaviour("tilt", Tilt, new("degrees", -MaxTiltDegrees, MaxTiltDegrees));
    }

    private double TipMm => heelMm + forkMm * Sin(pitchDegrees);

    protected override void Scatter()
    {
        palletMm = Luck.Uniform(-StartSideMm, StartSideMm);
        shiftMm = Luck.Uniform(-StartShiftMm, StartShiftMm);
        heelMm = Luck.Uniform(-StartHeightMm, StartHeightMm);
        pitchDegrees = Luck.Uniform(-StartPitchDegrees, StartPitchDegrees);
    }

    protected override void Prepare(string state)
    {
        shiftMm = palletMm + Noise(2 * MoveNoiseMm);
        heelMm = Noise(MoveNoiseMm);
        pitchDegrees = Noise(TiltNoiseDegrees);
    }

    protected override bool Works() =>
        Math.Abs(palletMm - shiftMm) < SideToleranceMm
        && Math.Abs(TipMm) < HeightToleranceMm
        && Math.Abs(pitchDegrees) < PitchToleranceDegrees;

    protected override void Expert(CellRun run)
    {
        int before = int.MaxValue;
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 0 && run.BehavioursLeft < before)
        {
            before = run.BehavioursLeft;
            double pitch = run.ReadNumbers("level")["pitch"];
            if (Math.Abs(pitch) > PitchToleranceDegrees / 2)
            {
                run.Act("tilt", Math.Clamp(-pitch, -MaxTiltDegrees, MaxTiltDegrees));
            }

            CellNumbers seen = run.ReadNumbers("camera");
            if (Math.Abs(seen["pocket_side"]) > SideToleranceMm / 2 && run.BehavioursLeft > 0)
            {
                run.Act("shift", Math.Clamp(seen["pocket_side"], -MaxShiftMm, MaxShiftMm));
            }

            double lowMm = seen["pocket_height"] + cameraHeightMm;
            if (Math.Abs(lowMm) > HeightToleranceMm / 2 && run.BehavioursLeft > 0)
            {
                double commandMm = lowMm / liftGain + Math.Sign(lowMm) * deadBandMm;
                run.Act("lift", Math.Clamp(commandMm, -MaxLiftMm, MaxLiftMm));
            }
        }

        run.Try();
    }

    private double?[] ReadCamera() => [palletMm - shiftMm + Noise(CameraNoiseMm), Noise(CameraNoiseMm) - TipMm - cameraHeightMm];

    private void Shift(double mm) => shiftMm = Math.Clamp(shiftMm + mm + Noise(MoveNoiseMm), -ShiftStopMm, ShiftStopMm);

    private void Lift(double mm)
    {
        if (Math.Abs(mm) > deadBandMm)
        {
            heelMm += liftGain * (mm - Math.Sign(mm) * deadBandMm) + Noise(MoveNoiseMm);
        }
    }

    private void Tilt(double degrees) =>
        pitchDegrees = Math.Clamp(pitchDegrees + degrees + Noise(TiltNoiseDegrees), -PitchStopDegrees, PitchStopDegrees);
}
