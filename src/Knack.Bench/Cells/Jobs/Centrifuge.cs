namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A laboratory robot lifts a rack of samples out of a centrifuge. The rack's bucket, one of four, must stand under the open
/// hatch. The camera sees the rotor only through the open hatch, and the rotor can be indexed only while the hatch is shut.
/// </summary>
internal sealed class Centrifuge : CodedCell
{
    private const int UnderHatch = 0, Opposite = 2, Buckets = 4;
    private const int HatchShut = 4, CameraStates = 5;
    private const int BehavioursPerRound = 4;
    private const double OpenChance = 0.5;

    private readonly double misreadChance;
    private readonly double overshootChance;
    private int rack;
    private bool isOpen;

    public Centrifuge(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        Miss = 0.01;
        misreadChance = Laws.Uniform(0.005, 0.02);
        overshootChance = Laws.Uniform(0.01, 0.05);
        AddStates("camera", CameraStates, () => isOpen ? Luck.Misread(rack, Buckets, misreadChance) : HatchShut);
        AddBehaviour("open", () => isOpen = true);
        AddBehaviour("shut", () => isOpen = false);
        AddBehaviour("index-on", () => Index(1));
        AddBehaviour("index-back", () => Index(Buckets - 1));
    }

    protected override void Scatter()
    {
        rack = Luck.Next(Buckets);
        isOpen = Luck.Chance(OpenChance);
    }

    protected override bool Works() => isOpen && rack == UnderHatch;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            int seen = run.ReadState("camera");
            if (seen == HatchShut)
            {
                run.Act("open");
                continue;
            }

            if (seen == UnderHatch || run.BehavioursLeft < BehavioursPerRound)
            {
                break;
            }

            run.Act("shut");
            run.Act(seen < Opposite ? "index-back" : "index-on");
            if (seen == Opposite)
            {
                run.Act("index-on");
            }

            run.Act("open");
        }

        run.Try();
    }

    private void Index(int quarters)
    {
        if (!isOpen)
        {
            int steps = Luck.Chance(overshootChance) ? 2 : 1;
            rack = (rack + steps * quarters) % Buckets;
        }
    }
}
