using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A pharmacy robot fills a syringe from an upturned vial with 1 ml and no air. Bubbles cling to the wall until they are
/// tapped to the top, and only from there can they be pushed out. A long draw makes new ones. The plunger's scale counts air
/// and liquid alike.
/// </summary>
internal sealed class Syringe : CodedCell
{
    private const int Clear = 0;
    private const int Clinging = 1;
    private const int AtTop = 2;
    private const double Goal = 1; // Millilitres, as are all volumes here.
    private const double Longest = 1.2;

    private readonly double plungerGain;
    private readonly double scaleOffset;
    private double liquid;
    private double wallAir;
    private double topAir;

    public Syringe(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        MaxReadings = 9;
        WorksIn = Taught;
        plungerGain = Laws.Uniform(0.9, 1.1);
        scaleOffset = Laws.Uniform(-0.1, 0.1);
        AddStates("backlight", 3, () => Luck.Misread(Bubbles(), 3, 0.015));
        AddMeasures("plunger", [new("millilitres")], () => [liquid + wallAir + topAir + scaleOffset + Noise(0.005)]);
        AddBehaviour("draw", Draw, new("millilitres", 0, Longest));
        AddBehaviour("push", Push, new("millilitres", 0, Longest));
        AddBehaviour("tap", Tap);
    }

    protected override void Scatter()
    {
        liquid = Luck.Uniform(0.6, 1.6);
        wallAir = Luck.Chance(0.6) ? Luck.Uniform(0.03, 0.1) : 0;
        topAir = Luck.Chance(0.5) ? Luck.Uniform(0.03, 0.15) : 0;
    }

    protected override void Prepare(string state)
    {
        liquid = Goal + Noise(0.01);
        wallAir = 0;
        topAir = 0;
    }

    protected override bool Works() => Bubbles() == Clear && Math.Abs(liquid - Goal) < 0.05;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            int bubbles = run.ReadState("backlight");
            if (bubbles == Clinging)
            {
                run.Act("tap");
                continue;
            }

            if (bubbles == AtTop)
            {
                run.Act("push", 0.3);
                continue;
            }

            if (run.ReadingsLeft == 0)
            {
                break;
            }

            double lacking = Goal + scaleOffset - run.ReadNumbers("plunger")["millilitres"];
            if (Math.Abs(lacking) < 0.04)
            {
                break;
            }

            run.Act(lacking > 0 ? "draw" : "push", Math.Min(Longest, Math.Abs(lacking) / plungerGain));
        }

        run.Try();
    }

    private int Bubbles()
    {
        if (wallAir > 0)
        {
            return Clinging;
        }

        return topAir > 0 ? AtTop : Clear;
    }

    private double Travel(double millilitres) => plungerGain * millilitres * Luck.Gauss(1, 0.03);

    private void Draw(double millilitres)
    {
        double air = Luck.Chance(0.5 * Square(millilitres)) ? 0.08 * millilitres : 0;
        wallAir += air;
        liquid = Math.Min(3, liquid + Travel(millilitres) - air);
    }

    private void Push(double millilitres)
    {
        double travel = Travel(millilitres);
        double air = Math.Min(topAir, travel);
        topAir -= air;
        liquid = Math.Max(0, liquid - (travel - air));
    }

    private void Tap()
    {
        if (Luck.Chance(0.8))
        {
            topAir += wallAir;
            wallAir = 0;
        }
    }
}
