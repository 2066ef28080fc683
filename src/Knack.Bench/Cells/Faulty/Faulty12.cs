namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A nutrunner's torque is set to suit the measured diameter of a bolt. Four bolts in ten are oiled and need a third less
/// torque for the same clamp force, and no sensor shows the oil.
/// </summary>
internal sealed class Faulty12 : OneShotCell
{
    private const double Weakest = 5; // Nm, as are all torques here.
    private const double Strongest = 60;

    private readonly double torquePerMillimetre;
    private double diameter;
    private double setting;
    private bool isOiled;

    public Faulty12(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.StateBehavesLikeTwo;
        Fault = 0.01;
        WorksIn = Taught;
        torquePerMillimetre = Laws.Uniform(3, 4.2);
        AddMeasures("gauge", [new("diameter"), new("setting")], () => [diameter + Noise(0.03), setting]);
        AddBehaviour("set-torque", torque => setting = torque, new("torque", Weakest, Strongest));
    }

    private double Needed => torquePerMillimetre * diameter * (isOiled ? 0.65 : 1);

    protected override void DrawStart()
    {
        diameter = Luck.OneOf(6, 8, 10, 12);
        setting = Luck.Uniform(Weakest, Strongest);
        isOiled = Luck.Chance(0.4);
    }

    protected override void Prepare(string state) => setting = Needed * Luck.Gauss(1, 0.02);

    protected override bool IsReady() => Math.Abs(setting / Needed - 1) < 0.12;

    protected override void Expert(CellRun run)
    {
        run.Act("set-torque", torquePerMillimetre * run.ReadNumbers("gauge")["diameter"]);
        run.Try();
    }
}
