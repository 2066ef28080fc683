namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A canteen robot racks a mug for the dishwasher, which works if the mug is empty and stands on its rim. Mugs come back in any
/// posture, some with dregs and some with a napkin stuffed in. One camera tells the posture, and another looks into an upright
/// mug.
/// </summary>
internal sealed class Sealed04 : CodedCell
{
    private const int PostureStates = 3, InsideStates = 4;
    private const double PostureErrorChance = 0.02, InsideErrorChance = 0.03;
    private const double StandChance = 0.92, DrainChance = 0.97, NapkinFallsChance = 0.1;

    private readonly double toppleChance;
    private readonly double pluckChance;

    private Posture posture;
    private Inside inside;
    private bool spilt;

    public Sealed04(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.01;
        Idle = 4;
        MaxReadings = 10;
        WorksIn = Taught;
        toppleChance = Laws.Uniform(0.03, 0.12);
        pluckChance = Laws.Uniform(0.78, 0.93);

        AddBehaviour("invert", Invert);
        AddBehaviour("stand", Stand);
        AddBehaviour("drain", Drain);
        AddBehaviour("pluck", Pluck);
        AddStates("posture", PostureStates, () => Luck.Misread((int)posture, PostureStates, PostureErrorChance));
        AddStates("inside", InsideStates, LookInside);
    }

    private enum Posture { Inverted, Upright, Lying }

    private enum Inside { Empty, Dregs, Napkin, Hidden }

    protected override void Scatter()
    {
        posture = Luck.OneOf(Posture.Inverted, Posture.Lying, Posture.Upright, Posture.Upright, Posture.Upright, Posture.Upright);
        inside = posture == Posture.Upright ? Luck.OneOf(Inside.Empty, Inside.Dregs, Inside.Napkin) : Inside.Empty;
        spilt = false;
    }

    protected override void Prepare(string state)
    {
        posture = Posture.Inverted;
        inside = Inside.Empty;
    }

    protected override bool Works() => posture == Posture.Inverted && inside == Inside.Empty && !spilt;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0 && NextMove(run) is { } move)
        {
            run.Act(move);
        }

        run.Try();
    }

    private static string? NextMove(CellRun run) => (Posture)run.ReadState("posture") switch
    {
        Posture.Inverted => null,
        Posture.Lying => "stand",
        _ => run.ReadingsLeft > 0 ? UprightMove(run) : "invert",
    };

    private static string UprightMove(CellRun run) => (Inside)run.ReadState("inside") switch
    {
        Inside.Empty => "invert",
        Inside.Napkin => "pluck",
        _ => "drain",
    };

    private int LookInside()
    {
        Inside seen = posture == Posture.Upright ? inside : Inside.Hidden;
        return Luck.Misread((int)seen, InsideStates, InsideErrorChance);
    }

    /// <summary>Dregs that are tipped out here run over the table, and the job is spoilt.</summary>
    private void Invert()
    {
        if (posture == Posture.Lying)
        {
            return;
        }

        if (inside == Inside.Dregs)
        {
            spilt = true;
            inside = Inside.Empty;
        }

        Posture other = posture == Posture.Upright ? Posture.Inverted : Posture.Upright;
        posture = Luck.Chance(toppleChance) ? Posture.Lying : other;
    }

    private void Stand()
    {
        if (posture == Posture.Lying && Luck.Chance(StandChance))
        {
            posture = Posture.Upright;
        }
    }

    private void Drain()
    {
        if (posture == Posture.Upright && Luck.Chance(inside == Inside.Napkin ? NapkinFallsChance : DrainChance))
        {
            inside = Inside.Empty;
        }
    }

    private void Pluck()
    {
        if (posture == Posture.Upright && inside == Inside.Napkin && Luck.Chance(pluckChance))
        {
            inside = Inside.Empty;
        }
    }
}
