namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A yard tractor couples to a parked trailer only if its jaws are open and the trailer's plate is at the height of its own.
/// Its arm can pull the jaws' release, shift the gearbox of the trailer's legs and crank them. High gear cannot lift a laden
/// trailer.
/// </summary>
internal sealed class Sealed19 : CodedCell
{
    private const double StartMm = 90, ToleranceMm = 18, TravelMm = 250, RangerNoiseMm = 2.5;
    private const double MostTurns = 40, CrankNoiseShare = 0.04, HighGearRatio = 4;
    private const double LadenChance = 0.6, ClosedChance = 0.3, ShiftChance = 0.9, ReleaseChance = 0.9;
    private const double GearErrorChance = 0.03, JawErrorChance = 0.01;
    private const int GearStates = 3, JawStates = 2;
    private const int Open = 0, Closed = 1;

    private readonly double lowMmPerTurn;
    private readonly double rangerOffsetMm;

    private Gear gear;
    private bool closed;
    private bool laden;
    private double aboveMm;

    public Sealed19(long seed)
        : base(seed)
    {
        Fault = 0.015;
        Miss = 0.015;
        Idle = 3;
        MaxReadings = 10;
        WorksIn = Taught;
        lowMmPerTurn = Laws.Uniform(2.2, 3.2);
        rangerOffsetMm = Laws.Uniform(1120, 1200);

        AddBehaviour("low", () => Shift(Gear.Low));
        AddBehaviour("high", () => Shift(Gear.High));
        AddBehaviour("crank", Crank, new("turns", -MostTurns, MostTurns));
        AddBehaviour("release", () => closed &= !Luck.Chance(ReleaseChance));
        AddStates("gear", GearStates, () => Luck.Misread((int)gear, GearStates, GearErrorChance));
        AddStates("jaws", JawStates, () => Luck.Misread(closed ? Closed : Open, JawStates, JawErrorChance));
        AddMeasures("ranger", [new("height")], () => [rangerOffsetMm + aboveMm + Noise(RangerNoiseMm)]);
    }

    private enum Gear { Low, High, Neutral }

    protected override void Scatter()
    {
        gear = Luck.OneOf(Gear.Low, Gear.Low, Gear.High, Gear.Neutral);
        closed = Luck.Chance(ClosedChance);
        laden = Luck.Chance(LadenChance);
        aboveMm = Luck.Uniform(-StartMm, StartMm);
    }

    protected override void Prepare(string state)
    {
        closed = false;
        aboveMm = Luck.Uniform(-ToleranceMm, ToleranceMm) / 2;
    }

    protected override bool Works() => !closed && Math.Abs(aboveMm) < ToleranceMm;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 1)
        {
            double offMm = run.ReadNumbers("ranger")["height"] - rangerOffsetMm;
            if (Math.Abs(offMm) > 0.7 * ToleranceMm)
            {
                if ((Gear)run.ReadState("gear") != Gear.Low)
                {
                    run.Act("low");
                }

                run.Act("crank", Math.Clamp(-offMm / lowMmPerTurn, -MostTurns, MostTurns));
            }
            else if (run.ReadState("jaws") == Closed)
            {
                run.Act("release");
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    /// <summary>If the teeth do not meet, the shaft stays between the gears.</summary>
    private void Shift(Gear wanted)
    {
        if (gear != wanted)
        {
            gear = Luck.Chance(ShiftChance) ? wanted : Gear.Neutral;
        }
    }

    private void Crank(double turns)
    {
        bool stalls = gear == Gear.High && laden && turns > 0;
        if (gear == Gear.Neutral || stalls)
        {
            return;
        }

        double mmPerTurn = gear == Gear.High ? HighGearRatio * lowMmPerTurn : lowMmPerTurn;
        double movedMm = turns * mmPerTurn * (1 + Noise(CrankNoiseShare));
        aboveMm = Math.Clamp(aboveMm + movedMm, -TravelMm, TravelMm);
    }
}
