namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A hospital's delivery robot enters a lift. The door must be open, and the passengers must leave a gap that is wide enough
/// and straight ahead. They make room when asked, and the door starts to close while the robot takes its time.
/// </summary>
internal sealed class Lift : CodedCell
{
    private const int Shut = 0;
    private const int Open = 1;
    private const int Closing = 2;
    private const double NeededWidth = 0.75; // Metres, as are all lengths here.

    private readonly double sideGain;
    private readonly double scannerOffset;
    private int door;
    private double gapWidth;
    private double gapCentre;

    public Lift(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        MaxReadings = 10;
        sideGain = Laws.Sign() * Laws.Uniform(0.9, 1.1);
        scannerOffset = Laws.Uniform(-0.1, 0.1);
        AddStates("door", 3, () => Luck.Misread(door, 3, 0.01));
        AddMeasures("scanner", [new("width"), new("centre")], Scan);
        AddBehaviour("call", Call);
        AddBehaviour("ask-for-room", Ask);
        AddBehaviour("sidestep", metres => gapCentre -= sideGain * metres + Noise(0.015), new("metres", -0.6, 0.6));
    }

    protected override void Scatter()
    {
        door = Luck.OneOf(Shut, Shut, Open, Closing);
        Arrive();
    }

    protected override void AfterBehaviour(string name)
    {
        if (door == Closing)
        {
            door = Shut;
        }
        else if (door == Open && name != "call" && Luck.Chance(0.15))
        {
            door = Closing;
        }
    }

    protected override bool Works() => door == Open && gapWidth > NeededWidth && Math.Abs(gapCentre) < 0.1;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= 2)
        {
            CellNumbers gap = run.ReadNumbers("scanner");
            double centre = gap["centre"] - scannerOffset;
            bool isWide = gap["width"] > NeededWidth + 0.02;
            bool isAhead = Math.Abs(centre) < 0.08;
            if (isWide && isAhead && (run.ReadingsLeft == 0 || run.ReadState("door") == Open))
            {
                break;
            }

            if (isWide && !isAhead)
            {
                run.Act("sidestep", Math.Clamp(centre / sideGain, -0.6, 0.6));
            }
            else if (!isWide && !double.IsNaN(centre))
            {
                run.Act("ask-for-room");
            }

            // Calling also holds the door.
            run.Act("call");
        }

        run.Try();
    }

    private double?[]? Scan() => door == Shut ? null : [gapWidth + Noise(0.01), gapCentre + scannerOffset + Noise(0.01)];

    private void Arrive()
    {
        gapWidth = Luck.Uniform(0.5, 1.3);
        gapCentre = Luck.Uniform(-0.35, 0.35);
    }

    private void Call()
    {
        if (door != Shut)
        {
            door = Open;
        }
        else if (Luck.Chance(0.85))
        {
            door = Open;
            Arrive();
        }
    }

    private void Ask()
    {
        if (door != Shut && Luck.Chance(0.85))
        {
            gapWidth = Math.Max(gapWidth, Luck.Uniform(0.8, 1.2));
            gapCentre += Noise(0.08);
        }
    }
}
