namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A magnet is glued into a rotor with its north pole up. The Hall sensor sits beside a motor cable, and is wrong four times
/// in ten.
/// </summary>
internal sealed class Faulty03 : OneShotCell
{
    private const int SouthUp = 1;

    private int pole;

    public Faulty03(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.UnreliableSensing;
        Fault = 0.01;
        MaxReadings = 5;
        AddStates("hall", 2, () => Luck.Misread(pole, 2, 0.4));
        AddBehaviour("flip", () => pole = 1 - pole);
    }

    protected override void DrawStart() => pole = Luck.Next(2);

    protected override bool IsReady() => pole != SouthUp;

    protected override void Expert(CellRun run)
    {
        int southLead = 0;
        while (run.ReadingsLeft > 0)
        {
            southLead += run.ReadState("hall") == SouthUp ? 1 : -1;
        }

        if (southLead > 0)
        {
            run.Act("flip");
        }

        run.Try();
    }
}
