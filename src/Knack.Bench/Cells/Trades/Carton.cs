namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A carton is taped shut. Its two short flaps must lie under the long ones, and they tend to spring up until the long ones
/// hold them. Long flaps that are folded onto an upright short one bulge, and hide it from the camera.
/// </summary>
internal sealed class Carton : CodedCell
{
    private const int Open = 0;
    private const int Flat = 1;
    private const int Bulging = 2;

    // The camera's state is the sum of the short flaps that are down, unless it cannot see them.
    private const int FrontDown = 1;
    private const int RearDown = 2;
    private const int Hidden = 4;

    private readonly double springChance;
    private bool isFrontDown;
    private bool isRearDown;
    private bool isFolded;

    public Carton(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        MaxReadings = 8;
        WorksIn = Taught;
        springChance = Laws.Uniform(0.02, 0.05);
        AddStates("light-curtain", 3, () => Luck.Misread(Profile(), 3, 0.01));
        AddStates("camera", 5, () => Luck.Misread(ShortFlaps(), 5, 0.03));
        AddBehaviour("plough-front", () => isFrontDown |= !isFolded && Luck.Chance(0.95));
        AddBehaviour("kick-rear", () => isRearDown |= !isFolded && Luck.Chance(0.8));
        AddBehaviour("fold-long", () => isFolded = true);
        AddBehaviour("lift-long", () => isFolded = false);
    }

    protected override void Scatter()
    {
        isFrontDown = Luck.Chance(0.4);
        isRearDown = Luck.Chance(0.3);
        isFolded = Luck.Chance(0.3);
    }

    protected override void Prepare(string state)
    {
        isFrontDown = true;
        isRearDown = true;
        isFolded = true;
    }

    protected override void AfterBehaviour(string name)
    {
        if (!isFolded)
        {
            isFrontDown &= !Luck.Chance(springChance);
            isRearDown &= !Luck.Chance(springChance);
        }
    }

    protected override bool Works() => Profile() == Flat;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            int flaps = run.ReadState("camera");
            bool isFlat = flaps == Hidden && (run.ReadingsLeft == 0 || run.ReadState("light-curtain") == Flat);
            if (isFlat || flaps == FrontDown + RearDown)
            {
                break;
            }

            if (flaps == Hidden)
            {
                run.Act("lift-long");
            }
            else
            {
                run.Act(flaps == RearDown ? "plough-front" : "kick-rear");
            }
        }

        run.Act("fold-long");
        run.Try();
    }

    private int Profile()
    {
        if (!isFolded)
        {
            return Open;
        }

        return isFrontDown && isRearDown ? Flat : Bulging;
    }

    private int ShortFlaps()
    {
        int front = isFrontDown ? FrontDown : 0;
        int rear = isRearDown ? RearDown : 0;
        return isFolded ? Hidden : front + rear;
    }
}
