namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A soldering robot makes a sound joint only with a freshly tinned tip and the right length of wire out of the feeder. It can
/// wipe, blow off, tin and reactivate the tip, and it can feed or snip the wire. A camera judges the tip, and a light gate the
/// wire.
/// </summary>
internal sealed class Sealed01 : CodedCell
{
    private const int TipStates = 4, WireStates = 3;
    private const double CameraErrorChance = 0.04, GateErrorChance = 0.02;
    private const double WipeChance = 0.95, ScourChance = 0.15, TinChance = 0.93, FeedChance = 0.92, SnipChance = 0.95;
    private const double DryJointChance = 0.25, LoadedJointChance = 0.1;

    private readonly double blowChance;
    private readonly double activateChance;

    private Tip tip;
    private Wire wire;

    public Sealed01(long seed)
        : base(seed)
    {
        Fault = 0.02;
        Miss = 0.015;
        Idle = 3;
        MaxReadings = 10;
        blowChance = Laws.Uniform(0.8, 0.95);
        activateChance = Laws.Uniform(0.8, 0.95);

        AddBehaviour("wipe", Wipe);
        AddBehaviour("blow", Blow);
        AddBehaviour("tin", Tin);
        AddBehaviour("activate", Activate);
        AddBehaviour("feed", Feed);
        AddBehaviour("snip", Snip);
        AddStates("tip", TipStates, () => Luck.Misread((int)tip, TipStates, CameraErrorChance));
        AddStates("wire", WireStates, () => Luck.Misread((int)wire, WireStates, GateErrorChance));
    }

    private enum Tip { Tinned, Dry, Loaded, Oxidised }

    private enum Wire { Ready, Short, Long }

    protected override void Scatter()
    {
        tip = Luck.OneOf(Tip.Tinned, Tip.Dry, Tip.Dry, Tip.Loaded, Tip.Loaded, Tip.Oxidised);
        wire = Luck.OneOf(Wire.Ready, Wire.Ready, Wire.Short, Wire.Long);
    }

    protected override bool Works() => wire == Wire.Ready && tip switch
    {
        Tip.Tinned => true,
        Tip.Dry => Luck.Chance(DryJointChance),
        Tip.Loaded => Luck.Chance(LoadedJointChance),
        _ => false,
    };

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0 && NextMove(run) is { } move)
        {
            run.Act(move);
        }

        run.Try();
    }

    private static string? NextMove(CellRun run) => (Tip)run.ReadState("tip") switch
    {
        Tip.Dry => "tin",
        Tip.Loaded => "blow",
        Tip.Oxidised => "activate",
        _ => run.ReadingsLeft > 0 ? WireMove(run) : null,
    };

    private static string? WireMove(CellRun run) => (Wire)run.ReadState("wire") switch
    {
        Wire.Short => "feed",
        Wire.Long => "snip",
        _ => null,
    };

    private void Wipe()
    {
        if (Luck.Chance(tip == Tip.Oxidised ? ScourChance : WipeChance))
        {
            tip = Tip.Dry;
        }
    }

    private void Blow()
    {
        if (tip == Tip.Loaded && Luck.Chance(blowChance))
        {
            tip = Tip.Tinned;
        }
    }

    /// <summary>Solder does not wet an oxidised tip, and it gathers in a drop on one that is tinned already.</summary>
    private void Tin()
    {
        if (tip != Tip.Oxidised && Luck.Chance(TinChance))
        {
            tip = tip == Tip.Dry ? Tip.Tinned : Tip.Loaded;
        }
    }

    private void Activate()
    {
        if (Luck.Chance(activateChance))
        {
            tip = Tip.Loaded;
        }
    }

    private void Feed()
    {
        if (Luck.Chance(FeedChance))
        {
            wire = wire == Wire.Short ? Wire.Ready : Wire.Long;
        }
    }

    private void Snip()
    {
        if (wire == Wire.Long && Luck.Chance(SnipChance))
        {
            wire = Wire.Ready;
        }
    }
}
