using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A milking robot raises a cup onto a teat, and chooses how far to raise it. The cup must stand under the teat. The cow shifts
/// now and then, and less often for a while after she has been given feed. A dirty laser window loses the teat until it is wiped.
/// </summary>
internal sealed class Milking : CodedCell
{
    private const double ToleranceMm = 14, StartMm = 70, MaxMoveMm = 120, MoveNoiseMm = 1.5, LaserNoiseMm = 2;
    private const double LowestTeatMm = 60, HighestTeatMm = 140, LeastRiseMm = 60, MostRiseMm = 220, RiseToleranceMm = 20;
    private const double SwayMm = 1.5, StepMm = 25, CalmStepChance = 0.04, DirtyChance = 0.12, LostChance = 0.8;
    private const int CalmSteps = 6;

    private readonly Complex frame;
    private readonly Complex laserOffsetMm;
    private readonly double seatMm;
    private readonly double stepChance;
    private Complex teatMm;
    private double heightMm;
    private int calmStepsLeft;
    private bool isDirty;

    public Milking(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.05;
        Miss = 0.05;
        MaxReadings = 10;
        MaxTries = 3;
        WorksIn = Taught;
        BasicParameters = [new("rise", LeastRiseMm, MostRiseMm)];
        frame = Turned(Laws.Uniform(-8, 8));
        laserOffsetMm = new(Laws.Uniform(-10, 10), Laws.Uniform(40, 70));
        seatMm = Laws.Uniform(30, 50);
        stepChance = Laws.Uniform(0.15, 0.3);
        AddMeasures("laser", [new("x"), new("y"), new("z")], ReadLaser);
        AddBehaviour("move", MoveCup, new("dx", -MaxMoveMm, MaxMoveMm), new("dy", -MaxMoveMm, MaxMoveMm));
        AddBehaviour("feed", () => calmStepsLeft = CalmSteps);
        AddBehaviour("wipe", () => isDirty = false);
    }

    protected override void Scatter()
    {
        teatMm = Anywhere(StartMm);
        heightMm = Luck.Uniform(LowestTeatMm, HighestTeatMm);
        calmStepsLeft = 0;
        isDirty = Luck.Chance(DirtyChance);
    }

    protected override void Prepare(string state)
    {
        teatMm = Jitter(2 * MoveNoiseMm);
        isDirty = false;
    }

    protected override bool Works()
    {
        bool isSeated = teatMm.Magnitude < ToleranceMm && Math.Abs(Sent("rise") - heightMm - seatMm) < RiseToleranceMm;
        LetCowMove();
        return isSeated;
    }

    protected override void AfterBehaviour(string name) => LetCowMove();

    protected override void Expert(CellRun run)
    {
        double riseMm = (LeastRiseMm + MostRiseMm) / 2;
        do
        {
            while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
            {
                CellNumbers seen = run.ReadNumbers("laser");
                if (double.IsNaN(seen["z"]))
                {
                    run.Act("wipe");
                    continue;
                }

                riseMm = Math.Clamp(seen["z"] + seatMm, LeastRiseMm, MostRiseMm);
                Complex step = (new Complex(seen["x"], seen["y"]) - laserOffsetMm) / frame;
                if (step.Magnitude < ToleranceMm * 2 / 3)
                {
                    break;
                }

                run.Act("move", Math.Clamp(step.Real, -MaxMoveMm, MaxMoveMm), Math.Clamp(step.Imaginary, -MaxMoveMm, MaxMoveMm));
            }
        }
        while (!run.Try(riseMm) && run.TriesLeft > 0);
    }

    private double?[]? ReadLaser()
    {
        if (isDirty && Luck.Chance(LostChance))
        {
            return null;
        }

        Complex seenMm = teatMm + laserOffsetMm + Jitter(LaserNoiseMm);
        return [seenMm.Real, seenMm.Imaginary, heightMm + Noise(LaserNoiseMm)];
    }

    private void MoveCup(double dx, double dy) => teatMm -= frame * new Complex(dx, dy) + Jitter(MoveNoiseMm);

    private void LetCowMove()
    {
        bool steps = Luck.Chance(calmStepsLeft > 0 ? CalmStepChance : stepChance);
        teatMm += Jitter(steps ? StepMm : SwayMm);
        calmStepsLeft = Math.Max(0, calmStepsLeft - 1);
    }
}
