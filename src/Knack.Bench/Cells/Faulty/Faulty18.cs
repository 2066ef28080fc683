using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A drum is turned until its barcode faces a scanner. The scanner fails to decode a third of its scans even then. Another
/// scan would do no harm, but only one try is allowed.
/// </summary>
internal sealed class Faulty18 : CodedCell
{
    private readonly double gain;
    private readonly double scannerDegrees;
    private double labelDegrees;

    public Faulty18(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.MoreTries;
        Fault = 0.01;
        Miss = 0.35;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.9, 1.1);
        scannerDegrees = Laws.Uniform(-180, 180);
        AddMeasures("camera", [new("label") { Period = 360 }], () => [Wrap(labelDegrees + Noise(1))]);
        AddBehaviour("turn", degrees => labelDegrees += gain * degrees * Luck.Gauss(1, 0.03), new("degrees", -210, 210));
    }

    protected override void Scatter() => labelDegrees = Luck.Uniform(-180, 180);

    protected override void Prepare(string state) => labelDegrees = scannerDegrees + Noise(3);

    protected override bool Works() => Math.Abs(Wrap(labelDegrees - scannerDegrees)) < 15;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double lacking = Wrap(scannerDegrees - run.ReadNumbers("camera")["label"]);
            if (Math.Abs(lacking) < 12)
            {
                break;
            }

            run.Act("turn", lacking / gain);
        }

        run.Try();
    }
}
