using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A screw that is turned backwards climbs its thread, and drops when it passes the thread's start. It goes in straight only
/// just after the drop. So its height repeats with each turn, but the project declares no period.
/// </summary>
internal sealed class ScrewThread : CodedCell
{
    /// <summary>The degrees that the bit turns before it takes the screw along.</summary>
    private const double Backlash = 6;

    private readonly double pitch;
    private readonly double seat;
    private readonly double grip;

    /// <summary>The degrees that the screw has turned since the drop.</summary>
    private double phase;
    private double lengthError;

    public ScrewThread(long seed)
        : base(seed)
    {
        Idle = 2;
        pitch = Laws.OneOf(1.25, 1.5, 1.75);
        seat = Laws.Uniform(10, 20);
        grip = Laws.Uniform(0.85, 1);
        AddMeasures("spindle", [new("height"), new("torque")], ReadSpindle);
        AddBehaviour("back", TurnBack, new("degrees", 0, 360));
    }

    /// <summary>The expert inverts the thread's wobble too. These rules take the thread for straight.</summary>
    public override string ExpertRules()
    {
        string degrees = $"{Number(385 / grip + Backlash)} - {Number(360 / pitch / grip)} * (height - {Number(seat)})";
        return $"""
            If height is at most {Number(HeightAt(45))}: basic
            Otherwise: {Opaque("back")}(degrees = {degrees}); look again
            """;
    }

    protected override void Scatter()
    {
        phase = Luck.Uniform(0, 360);
        lengthError = Noise(0.015);
    }

    protected override bool Works() => phase < 55;

    protected override void Expert(CellRun run)
    {
        const double Aim = 360 + 25;
        while (run.ReadingsLeft > 0)
        {
            double seenPhase = Inverse(HeightAt, run.ReadNumbers("spindle")["height"], 0, 360);
            if (seenPhase <= 45)
            {
                break;
            }

            run.Act("back", Math.Min(360, (Aim - seenPhase) / grip + Backlash));
        }

        run.Try();
    }

    private double HeightAt(double degrees) => seat + pitch * (degrees / 360 + 0.04 * Sin(degrees));

    private double?[] ReadSpindle() => [HeightAt(phase) + lengthError + Noise(0.015), Luck.Gauss(0.05, 0.01)];

    private void TurnBack(double degrees)
    {
        double turned = Math.Max(0, degrees - Backlash) * grip * Luck.Gauss(1, 0.04);
        phase = (phase + turned) % 360;
    }
}
