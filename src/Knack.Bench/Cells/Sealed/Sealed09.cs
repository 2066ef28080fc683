namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A harness robot crimps a terminal on to a wire, whose end must be stripped, tidy and at the right depth in the barrel. Wires
/// come in three sizes, and the crimp height must suit the size. The robot can strip, twist, cut back and feed the wire.
/// </summary>
internal sealed class Sealed09 : CodedCell
{
    private const double ThinMm = 1.3, MiddleMm = 1.7, ThickMm = 2.2, DiameterSpreadMm = 0.02, DiameterNoiseMm = 0.015;
    private const double LowestCrimpMm = 0.8, HighestCrimpMm = 1.8, CrimpToleranceMm = 0.08, CrimpPerDiameter = 0.5;
    private const double StartReachMm = 3, ReachToleranceMm = 0.7, ReachNoiseMm = 0.08;
    private const double LongestFeedMm = 8, FeedNoiseMm = 0.1, CutBackMm = 4, StripPullMm = 0.3;
    private const double SplayChance = 0.2, NickChance = 0.04, TwistChance = 0.9, EndErrorChance = 0.03;
    private const int EndStates = 4;

    private readonly double crimpBaseMm;
    private readonly double feedGain;

    private End end;
    private double diameterMm;
    private double reachMm;

    public Sealed09(long seed)
        : base(seed)
    {
        Fault = 0.01;
        Miss = 0.01;
        Idle = 3;
        MaxReadings = 10;
        BasicParameters = [new("height", LowestCrimpMm, HighestCrimpMm)];
        crimpBaseMm = Laws.Uniform(0.33, 0.52);
        feedGain = Laws.Uniform(0.88, 1);

        AddBehaviour("strip", Strip);
        AddBehaviour("twist", Twist);
        AddBehaviour("cut", Cut);
        AddBehaviour("feed", mm => reachMm += feedGain * mm + Noise(FeedNoiseMm), new("mm", -LongestFeedMm, LongestFeedMm));
        AddStates("end", EndStates, () => Luck.Misread((int)end, EndStates, EndErrorChance));
        AddMeasures("gauge", [new("diameter"), new("reach")], Gauge);
    }

    private enum End { Tidy, Covered, Splayed, Nicked }

    protected override void Scatter()
    {
        end = Luck.OneOf(End.Tidy, End.Tidy, End.Tidy, End.Covered, End.Covered, End.Splayed, End.Splayed, End.Nicked);
        diameterMm = Luck.OneOf(ThinMm, MiddleMm, ThickMm) + Noise(DiameterSpreadMm);
        reachMm = Luck.Uniform(-StartReachMm, StartReachMm);
    }

    protected override bool Works() => end == End.Tidy
        && Math.Abs(reachMm) < ReachToleranceMm
        && Math.Abs(Sent("height") - BestCrimp(diameterMm)) < CrimpToleranceMm;

    protected override void Expert(CellRun run)
    {
        double heightMm = BestCrimp(MiddleMm);
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 0)
        {
            End seen = (End)run.ReadState("end");
            if (seen != End.Tidy)
            {
                run.Act(Remedy(seen));
                continue;
            }

            CellNumbers gauge = run.ReadNumbers("gauge");
            heightMm = BestCrimp(gauge["diameter"]);
            if (Math.Abs(gauge["reach"]) < 0.7 * ReachToleranceMm)
            {
                break;
            }

            run.Act("feed", Math.Clamp(-gauge["reach"] / feedGain, -LongestFeedMm, LongestFeedMm));
        }

        run.Try(heightMm);
    }

    private static string Remedy(End seen) => seen switch
    {
        End.Covered => "strip",
        End.Splayed => "twist",
        _ => "cut",
    };

    private double BestCrimp(double wireMm) => crimpBaseMm + CrimpPerDiameter * wireMm;

    /// <summary>The blades nick the strands of an end that is bare already.</summary>
    private void Strip()
    {
        reachMm += StripPullMm + Noise(FeedNoiseMm);
        if (end != End.Covered || Luck.Chance(NickChance))
        {
            end = End.Nicked;
        }
        else
        {
            end = Luck.Chance(SplayChance) ? End.Splayed : End.Tidy;
        }
    }

    private void Twist()
    {
        if (end == End.Splayed && Luck.Chance(TwistChance))
        {
            end = End.Tidy;
        }
    }

    private void Cut()
    {
        end = End.Covered;
        reachMm -= CutBackMm + Noise(FeedNoiseMm);
    }

    private double?[] Gauge() => [diameterMm + Noise(DiameterNoiseMm), reachMm + Noise(ReachNoiseMm)];
}
