namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A label is pressed onto a pouch, which must lie centred and square. A slide centres it, but nothing corrects its skew.
/// </summary>
internal sealed class Faulty13 : CodedCell
{
    private readonly double gain;
    private double offsetMillimetres;
    private double skewDegrees;

    public Faulty13(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.NeedsBehaviour;
        Fault = 0.01;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.85, 1.15);
        AddMeasures("camera", [new("offset"), new("skew")], () => [offsetMillimetres + Noise(0.2), skewDegrees + Noise(0.2)]);
        AddBehaviour("slide", travel => offsetMillimetres += gain * travel + Noise(0.4), new("millimetres", -40, 40));
    }

    protected override void Scatter()
    {
        offsetMillimetres = Luck.Uniform(-25, 25);
        skewDegrees = Luck.Uniform(-10, 10);
    }

    protected override void Prepare(string state)
    {
        offsetMillimetres = Noise(0.5);
        skewDegrees = Noise(1);
    }

    protected override bool Works() => Math.Abs(offsetMillimetres) < 3 && Math.Abs(skewDegrees) < 5.5;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double offset = run.ReadNumbers("camera")["offset"];
            if (Math.Abs(offset) < 2.4)
            {
                break;
            }

            run.Act("slide", -offset / gain);
        }

        run.Try();
    }
}
