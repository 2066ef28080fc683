namespace Knack.Bench.Cells.Line;

/// <summary>
/// A carrier on a rail must stand within 4 mm of the slot that the caller names, anywhere from 0 to 200 mm. The slide has a gain
/// and a direction of its own.
/// </summary>
internal class Slot : CodedCell
{
    private const double Reach = 250;

    private readonly double gain;
    private double place;

    public Slot(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 4;
        gain = Laws.OneOf(-1, 1) * Laws.Uniform(0.85, 1.15);
        Arguments = [new("slot", 0, 200)];
        AddMeasures("camera", [new("x")], () => [(place + Noise(0.5)) * CameraScale + CameraZero]);
        AddBehaviour("slide", distance => place += gain * distance * Luck.Gauss(1, 0.01), new("distance", -Reach, Reach));
    }

    /// <summary>The camera's units in a millimetre.</summary>
    protected double CameraScale { get; init; } = 1;

    protected double CameraZero { get; init; }

    protected override void Scatter() => place = Luck.Uniform(0, 200);

    protected override void Prepare(string state) => place = Told["slot"].Number + Noise(0.7);

    protected override bool Works() => Math.Abs(place - Told["slot"].Number) < 4;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double error = run.Arguments["slot"].Number - (run.ReadNumbers("camera")["x"] - CameraZero) / CameraScale;
            if (Math.Abs(error) < 3)
            {
                break;
            }

            run.Act("slide", Math.Clamp(error / gain, -Reach, Reach));
        }

        run.Try();
    }
}

/// <summary>The same rail, seen in metres from somewhere else. The slot at 100 mm was taught.</summary>
internal sealed class SlotInMetres : Slot
{
    public SlotInMetres(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        CameraScale = Laws.OneOf(-1, 1) * 0.001;
        CameraZero = Laws.Uniform(0.2, 0.6);
        Arguments = [new("slot", 0, 200) { Taught = 100 }];
    }
}
