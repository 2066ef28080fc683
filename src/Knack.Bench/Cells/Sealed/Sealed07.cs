namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A packing robot drops an order into a mailing bag, which must hang open under the chute. The bagger can advance its web,
/// tear a bag off, blow a bag open, and peel apart lips that cling. A camera names what hangs there, and a vacuum switch feels
/// the lip.
/// </summary>
internal sealed class Sealed07 : CodedCell
{
    private const int BagStates = 5, SwitchStates = 2;
    private const double CameraErrorChance = 0.05, SwitchErrorChance = 0.02;
    private const double AdvanceChance = 0.94, TearChance = 0.95, PeelChance = 0.9, RipChance = 0.04, BlowApartChance = 0.1;
    private const double HalfOpenDropChance = 0.2, GripChance = 0.93;

    private readonly double clingChance;
    private readonly double blowChance;

    private Bag bag;
    private bool clinging;

    public Sealed07(long seed)
        : base(seed)
    {
        Fault = 0.03;
        Miss = 0.01;
        Idle = 4;
        MaxReadings = 9;
        clingChance = Laws.Uniform(0.2, 0.45);
        blowChance = Laws.Uniform(0.85, 0.96);

        AddBehaviour("advance", Advance);
        AddBehaviour("tear", () => bag = Luck.Chance(TearChance) ? Bag.None : bag);
        AddBehaviour("blow", Blow);
        AddBehaviour("peel", Peel);
        AddBehaviour("grip", Grip);
        AddStates("camera", BagStates, () => Luck.Misread((int)bag, BagStates, CameraErrorChance));
        AddStates("vacuum", SwitchStates, () => Luck.Misread(bag == Bag.Held ? 1 : 0, SwitchStates, SwitchErrorChance));
    }

    private enum Bag { None, Flat, Puffed, Held, Spoilt }

    protected override void Scatter()
    {
        bag = Luck.OneOf(Bag.None, Bag.None, Bag.Flat, Bag.Flat, Bag.Flat, Bag.Puffed, Bag.Held, Bag.Spoilt);
        clinging = bag == Bag.Flat && Luck.Chance(clingChance);
    }

    protected override bool Works() => bag == Bag.Held || (bag == Bag.Puffed && Luck.Chance(HalfOpenDropChance));

    protected override void Expert(CellRun run)
    {
        string? last = null;
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            Bag seen = (Bag)run.ReadState("camera");
            if (seen == Bag.Held)
            {
                if (run.ReadingsLeft == 0 || run.ReadState("vacuum") == 1)
                {
                    break;
                }

                continue;
            }

            if (seen == Bag.Flat && last == "blow")
            {
                run.Act("peel");
            }

            last = Remedy(seen);
            run.Act(last);
        }

        run.Try();
    }

    private static string Remedy(Bag seen) => seen switch
    {
        Bag.None => "advance",
        Bag.Flat => "blow",
        Bag.Puffed => "grip",
        _ => "tear",
    };

    /// <summary>A bag that still hangs there is crumpled by the next one.</summary>
    private void Advance()
    {
        if (Luck.Chance(AdvanceChance))
        {
            bag = bag == Bag.None ? Bag.Flat : Bag.Spoilt;
            clinging = Luck.Chance(clingChance);
        }
    }

    private void Blow()
    {
        if (bag == Bag.Flat && Luck.Chance(clinging ? BlowApartChance : blowChance))
        {
            bag = Bag.Puffed;
        }
    }

    private void Peel()
    {
        if (bag != Bag.Flat)
        {
            return;
        }

        clinging &= !Luck.Chance(PeelChance);
        if (Luck.Chance(RipChance))
        {
            bag = Bag.Spoilt;
        }
    }

    private void Grip()
    {
        if (bag == Bag.Puffed && Luck.Chance(GripChance))
        {
            bag = Bag.Held;
        }
    }
}
