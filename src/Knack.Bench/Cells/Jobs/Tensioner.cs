using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot locks the tensioner of a toothed belt, whose tension must be right. It plucks the belt and hears its pitch, but a
/// slack belt gives no tone. After a turn of the screw, the plucked span is off from the rest until the belt has been run.
/// </summary>
internal sealed class Tensioner : CodedCell
{
    private const double ToleranceShare = 0.08, SilentNewtons = 50, ToneNoiseHertz = 0.4;
    private const double LeastStartNewtons = 20, MostStartNewtons = 480, SlackStopNewtons = -100, TightStopNewtons = 800;
    private const double StartUnevenNewtons = 15, MaxTurns = 3, ScrewNoiseShare = 0.04, BeltSpreadShare = 0.1;

    private readonly double wantedNewtons;
    private readonly double hertzPerRootNewton;
    private readonly double usualNewtonsPerTurn;
    private readonly double unevenShare;
    private double newtons;
    private double unevenNewtons;
    private double newtonsPerTurn;

    public Tensioner(long seed)
        : base(seed)
    {
        Idle = 4;
        Fault = 0.02;
        Miss = 0.01;
        wantedNewtons = Laws.Uniform(260, 340);
        hertzPerRootNewton = Laws.Uniform(5, 7);
        usualNewtonsPerTurn = Laws.Uniform(90, 130);
        unevenShare = Laws.Uniform(0.15, 0.3);
        AddMeasures("pluck", [new("hertz")], Pluck);
        AddBehaviour("screw", Screw, new("turns", -MaxTurns, MaxTurns));
        AddBehaviour("run-belt", () => unevenNewtons = 0);
    }

    protected override void Scatter()
    {
        newtons = Luck.Uniform(LeastStartNewtons, MostStartNewtons);
        unevenNewtons = Noise(StartUnevenNewtons);
        newtonsPerTurn = usualNewtonsPerTurn * (1 + Luck.Uniform(-BeltSpreadShare, BeltSpreadShare));
    }

    protected override bool Works() => Math.Abs(newtons - wantedNewtons) < ToleranceShare * wantedNewtons;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 1)
        {
            run.Act("run-belt");
            double hertz = run.ReadNumbers("pluck")["hertz"];
            double tension = double.IsNaN(hertz) ? SilentNewtons : Square(hertz / hertzPerRootNewton);
            double lackNewtons = wantedNewtons - tension;
            if (Math.Abs(lackNewtons) < ToleranceShare * wantedNewtons * 2 / 3)
            {
                break;
            }

            run.Act("screw", Math.Clamp(lackNewtons / usualNewtonsPerTurn, -MaxTurns, MaxTurns));
        }

        run.Try();
    }

    private double?[]? Pluck()
    {
        double spanNewtons = newtons + unevenNewtons;
        return spanNewtons < SilentNewtons ? null : [hertzPerRootNewton * Math.Sqrt(spanNewtons) + Noise(ToneNoiseHertz)];
    }

    private void Screw(double turns)
    {
        double pullNewtons = turns * newtonsPerTurn * (1 + Noise(ScrewNoiseShare));
        double nextNewtons = Math.Clamp(newtons + pullNewtons, SlackStopNewtons, TightStopNewtons);
        unevenNewtons += unevenShare * (nextNewtons - newtons);
        newtons = nextNewtons;
    }
}
