using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A wafer is turned until its notch meets a pin. The notch finder's lamp is failing, so its angle scatters by several times
/// the tolerance, and one reading in five finds no notch.
/// </summary>
internal sealed class Faulty19 : OneShotCell
{
    private readonly double gain;
    private double notchDegrees;

    public Faulty19(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.UnreliableSensing;
        Fault = 0.01;
        WorksIn = Taught;
        gain = Laws.Sign() * Laws.Uniform(0.95, 1.05);
        AddMeasures("finder", [new("notch") { Period = 360 }], () => Luck.Chance(0.2) ? null : [Wrap(notchDegrees + Noise(14))]);
        AddBehaviour("turn", degrees => notchDegrees += gain * degrees + Noise(0.3), new("degrees", -195, 195));
    }

    protected override void DrawStart() => notchDegrees = Luck.Uniform(-180, 180);

    protected override void Prepare(string state) => notchDegrees = Noise(1);

    protected override bool IsReady() => Math.Abs(Wrap(notchDegrees)) < 5;

    protected override void Expert(CellRun run)
    {
        Complex sum = Complex.Zero;
        while (run.ReadingsLeft > 0)
        {
            double seen = run.ReadNumbers("finder")["notch"];
            if (!double.IsNaN(seen))
            {
                sum += Turned(seen);
            }
        }

        run.Act("turn", -double.RadiansToDegrees(sum.Phase) / gain);
        run.Try();
    }
}
