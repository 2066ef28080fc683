namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A cartridge is packed nose first. Light barriers tell whether it lies along or across the belt, but not where its nose
/// points, so a cartridge that lies across needs either of two opposite turns.
/// </summary>
internal sealed class Faulty08 : OneShotCell
{
    private const int Across = 1;

    private int quarters;

    public Faulty08(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.StateBehavesLikeTwo;
        Fault = 0.01;
        WorksIn = Taught;
        AddStates("barriers", 2, () => quarters % 2);
        AddBehaviour("turn-left", () => quarters = (quarters + 1) % 4);
        AddBehaviour("turn-right", () => quarters = (quarters + 3) % 4);
    }

    protected override void DrawStart() => quarters = Luck.OneOf(0, 1, 1, 3, 3);

    protected override void Prepare(string state) => quarters = 0;

    protected override bool IsReady() => quarters == 0;

    protected override void Expert(CellRun run)
    {
        if (run.ReadState("barriers") == Across)
        {
            run.Act("turn-left");
        }

        run.Try();
    }
}
