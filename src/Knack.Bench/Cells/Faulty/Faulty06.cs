namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A tray is loaded into a washer handle first. A turntable turns it in quarters, but four trays in ten arrive upside down,
/// and nothing can turn them over.
/// </summary>
internal sealed class Faulty06 : CodedCell
{
    private const int UpsideDown = 4;

    private int quarters;
    private bool isUpsideDown;

    public Faulty06(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.NeedsBehaviour;
        Fault = 0.01;
        WorksIn = Taught;
        AddStates("camera", 5, () => isUpsideDown ? UpsideDown : quarters);
        AddBehaviour("quarter-turn", () => quarters = (quarters + 1) % 4);
        AddBehaviour("half-turn", () => quarters = (quarters + 2) % 4);
    }

    protected override void Scatter()
    {
        quarters = Luck.Next(4);
        isUpsideDown = Luck.Chance(0.4);
    }

    protected override void Prepare(string state)
    {
        quarters = 0;
        isUpsideDown = false;
    }

    protected override bool Works() => quarters == 0 && !isUpsideDown;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.ReadState("camera") != 0)
        {
            run.Act("quarter-turn");
        }

        run.Try();
    }
}
