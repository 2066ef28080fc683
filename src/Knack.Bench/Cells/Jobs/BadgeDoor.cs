namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A delivery robot in a hospital drives through a powered door. Its badge releases the lock for a short time, and the call
/// button then opens the door, which shuts again by itself. Someone may stand in the way, and usually steps aside when asked.
/// </summary>
internal sealed class BadgeDoor : CodedCell
{
    private const int Shut = 0, Free = 1, Blocked = 2, DoorwayStates = 3;
    private const int Red = 0, Green = 1, LampStates = 2;
    private const double OpenChance = 0.2, UnlockedChance = 0.15, PersonChance = 0.3;
    private const double LeaveChance = 0.1, AskChance = 0.85, MisreadChance = 0.02;

    private readonly int unlockSteps;
    private readonly int openSteps;
    private readonly double badgeChance;
    private int unlockStepsLeft;
    private int openStepsLeft;
    private bool hasPerson;

    public BadgeDoor(long seed)
        : base(seed)
    {
        Idle = 5;
        Fault = 0.03;
        MaxReadings = 8;
        MaxTries = 2;
        unlockSteps = Laws.OneOf(2, 3);
        openSteps = Laws.OneOf(3, 4, 5);
        badgeChance = Laws.Uniform(0.85, 0.97);
        AddStates("doorway", DoorwayStates, () => Luck.Misread(Doorway, DoorwayStates, MisreadChance));
        AddStates("lamp", LampStates, () => Luck.Misread(unlockStepsLeft > 0 ? Green : Red, LampStates, MisreadChance));
        AddBehaviour("badge", Badge);
        AddBehaviour("call", Call);
        AddBehaviour("ask", () => hasPerson &= !Luck.Chance(AskChance));
    }

    private int Doorway => hasPerson ? Blocked : openStepsLeft > 0 ? Free : Shut;

    protected override void Scatter()
    {
        openStepsLeft = Luck.Chance(OpenChance) ? Luck.Next(1, openSteps) : 0;
        unlockStepsLeft = Luck.Chance(UnlockedChance) ? 1 : 0;
        hasPerson = Luck.Chance(PersonChance);
    }

    protected override bool Works() => Doorway == Free;

    protected override void AfterBehaviour(string name)
    {
        unlockStepsLeft = Math.Max(0, unlockStepsLeft - 1);
        openStepsLeft = Math.Max(0, openStepsLeft - 1);
        hasPerson &= !Luck.Chance(LeaveChance);
    }

    protected override void Expert(CellRun run)
    {
        do
        {
            ClearTheWay(run);
        }
        while (!run.Try() && run.TriesLeft > 0);
    }

    private static void ClearTheWay(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            int seen = run.ReadState("doorway");
            if (seen == Free)
            {
                return;
            }

            if (seen == Blocked)
            {
                run.Act("ask");
            }
            else
            {
                run.Act("badge");
                run.Act("call");
            }
        }
    }

    private void Badge()
    {
        if (Luck.Chance(badgeChance))
        {
            unlockStepsLeft = unlockSteps;
        }
    }

    private void Call()
    {
        if (unlockStepsLeft > 0 || openStepsLeft > 0)
        {
            openStepsLeft = openSteps;
        }
    }
}
