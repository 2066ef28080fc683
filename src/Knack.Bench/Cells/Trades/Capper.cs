namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A capper closes bottles of three materials, each of which seals at its own torque. Too little torque does no harm, but too
/// much strips the thread for good. The cap may be missing or cocked, and spinning it backwards lets it drop level.
/// </summary>
internal sealed class Capper : CodedCell
{
    private const int Materials = 3;
    private const int Missing = 0;
    private const int Cocked = 1;
    private const int Level = 2;

    private readonly double[] sealingTorques; // Nm
    private int material;
    private int cap;
    private double friction;
    private bool isStripped;

    public Capper(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.02;
        MaxTries = 2;
        BasicParameters = [new("torque", 0.5, 4)];
        sealingTorques = [Laws.Uniform(0.9, 1.2), Laws.Uniform(1.7, 2.1), Laws.Uniform(2.8, 3.3)];
        AddStates("bottle", Materials, () => Luck.Misread(material, Materials, 0.01));
        AddStates("cap", 3, () => Luck.Misread(cap, 3, 0.02));
        AddBehaviour("place-cap", PlaceCap);
        AddBehaviour("spin-back", SpinBack);
        AddBehaviour("take-cap", () => cap = Missing);
    }

    protected override void Scatter()
    {
        material = Luck.Next(Materials);
        cap = Luck.OneOf(Missing, Cocked, Level, Level);
        friction = Luck.Gauss(1, 0.05);
        isStripped = false;
    }

    protected override bool Works()
    {
        double tightness = Sent("torque") / (sealingTorques[material] * friction);
        isStripped |= cap == Cocked || (cap == Level && tightness > 1.2);
        return cap == Level && !isStripped && tightness > 0.85;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1)
        {
            int seen = run.ReadState("cap");
            if (seen == Level)
            {
                break;
            }

            run.Act(seen == Missing ? "place-cap" : "spin-back");
        }

        double torque = sealingTorques[run.ReadState("bottle")];
        if (!run.Try(torque))
        {
            run.Try(1.1 * torque);
        }
    }

    private void PlaceCap()
    {
        if (cap == Missing)
        {
            cap = Luck.Chance(0.3) ? Cocked : Level;
        }
    }

    private void SpinBack()
    {
        if (cap == Cocked && Luck.Chance(0.8))
        {
            cap = Level;
        }
    }
}
