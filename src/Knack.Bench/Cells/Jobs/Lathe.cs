namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot loads a blank into a lathe. The door must be open, and the chuck must be open and empty. The last part often leaves
/// chips on the jaws. No switch shows them, and the air gun reaches them only through the open door, once that part is out.
/// </summary>
internal sealed class Lathe : CodedCell
{
    private const int Shut = 0, Open = 1, Loaded = 2;
    private const int DoorStates = 2, ChuckStates = 3;
    private const int BehavioursPerRound = 3;
    private const double OpenDoorChance = 0.3, MisreadChance = 0.01, BlowChance = 0.99;

    private readonly double doorStickChance;
    private readonly double chipChance;
    private int door;
    private int chuck;
    private bool hasChips;

    public Lathe(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.02;
        Miss = 0.01;
        MaxReadings = 8;
        doorStickChance = Laws.Uniform(0.02, 0.08);
        chipChance = Laws.Uniform(0.4, 0.7);
        AddStates("door", DoorStates, () => Luck.Misread(door, DoorStates, MisreadChance));
        AddStates("chuck", ChuckStates, () => Luck.Misread(chuck, ChuckStates, MisreadChance));
        AddBehaviour("open-door", OpenDoor);
        AddBehaviour("close-door", () => door = Shut);
        AddBehaviour("open-jaws", () => SetJaws(Open));
        AddBehaviour("close-jaws", () => SetJaws(Shut));
        AddBehaviour("unload", Unload);
        AddBehaviour("blow", Blow);
    }

    protected override void Scatter()
    {
        door = Luck.Chance(OpenDoorChance) ? Open : Shut;
        chuck = Luck.OneOf(Shut, Open, Loaded, Loaded);
        hasChips = Luck.Chance(chipChance);
    }

    protected override bool Works() => door == Open && chuck == Open && !hasChips;

    protected override void Expert(CellRun run)
    {
        bool hasBlown = false;
        while (run.ReadingsLeft > 1 && run.BehavioursLeft >= BehavioursPerRound)
        {
            int seenDoor = run.ReadState("door");
            int seenChuck = run.ReadState("chuck");
            if (hasBlown && seenDoor == Open && seenChuck == Open)
            {
                break;
            }

            if (seenDoor == Shut)
            {
                run.Act("open-door");
            }

            if (seenChuck != Open)
            {
                run.Act(seenChuck == Loaded ? "unload" : "open-jaws");
            }

            run.Act("blow");
            hasBlown = true;
        }

        run.Try();
    }

    private void OpenDoor()
    {
        if (!Luck.Chance(doorStickChance))
        {
            door = Open;
        }
    }

    private void SetJaws(int wanted)
    {
        // An interlock keeps the jaws on a part until the robot holds it.
        if (chuck != Loaded)
        {
            chuck = wanted;
        }
    }

    private void Unload()
    {
        if (door == Open && chuck == Loaded)
        {
            chuck = Open;
        }
    }

    private void Blow()
    {
        if (door == Open && chuck != Loaded && Luck.Chance(BlowChance))
        {
            hasChips = false;
        }
    }
}
