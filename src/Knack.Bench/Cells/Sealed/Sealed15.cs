namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A nursery robot grafts a tomato scion on to a rootstock, which takes only if both stems are equally thick at the cut and the
/// clip is opened to fit them. The rootstock tapers, so moving the knife changes its thickness there. The robot can also take
/// another scion.
/// </summary>
internal sealed class Sealed15 : CodedCell
{
    private const double ThinnestFootMm = 2.3, ThickestFootMm = 2.7, ThinnestScionMm = 1.5, ThickestScionMm = 2.3;
    private const double LowestKnifeMm = 5, HighestKnifeMm = 55, StartKnifeMm = 30, StartSpreadMm = 8;
    private const double LongestMoveMm = 30, MoveNoiseMm = 0.6, EncoderNoiseMm = 0.1;
    private const double MatchMm = 0.14, CameraNoiseMm = 0.02;
    private const double NarrowestClipMm = 1.4, WidestClipMm = 3.2, ClipToleranceMm = 0.22;
    private const double TaperSpreadShare = 0.12, SwapChance = 0.93;

    private readonly double usualTaper;
    private readonly double clipSlackMm;

    private double footMm;
    private double taper;
    private double scionMm;
    private double knifeMm;

    public Sealed15(long seed)
        : base(seed)
    {
        Fault = 0.03;
        Miss = 0.02;
        Idle = 3;
        BasicParameters = [new("opening", NarrowestClipMm, WidestClipMm)];
        usualTaper = Laws.Uniform(0.017, 0.023);
        clipSlackMm = Laws.Uniform(0.2, 0.5);

        AddBehaviour("move", MoveKnife, new("up", -LongestMoveMm, LongestMoveMm));
        AddBehaviour("swap", () => scionMm = Luck.Chance(SwapChance) ? AnyScion() : scionMm);
        AddMeasures("camera", [new("stock"), new("scion"), new("knife")], Look);
    }

    private double StockMm => footMm - taper * knifeMm;

    protected override void Scatter()
    {
        footMm = Luck.Uniform(ThinnestFootMm, ThickestFootMm);
        taper = usualTaper * (1 + Luck.Uniform(-TaperSpreadShare, TaperSpreadShare));
        scionMm = AnyScion();
        knifeMm = StartKnifeMm + Luck.Uniform(-StartSpreadMm, StartSpreadMm);
    }

    protected override bool Works() =>
        Math.Abs(StockMm - scionMm) < MatchMm && Math.Abs(Sent("opening") - scionMm - clipSlackMm) < ClipToleranceMm;

    protected override void Expert(CellRun run)
    {
        double openingMm = (NarrowestClipMm + WidestClipMm) / 2;
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers stems = run.ReadNumbers("camera");
            openingMm = stems["scion"] + clipSlackMm;
            double excessMm = stems["stock"] - stems["scion"];
            if (Math.Abs(excessMm) < 0.6 * MatchMm)
            {
                break;
            }

            double upMm = excessMm / usualTaper;
            if (stems["knife"] + upMm is > LowestKnifeMm and < HighestKnifeMm)
            {
                run.Act("move", Math.Clamp(upMm, -LongestMoveMm, LongestMoveMm));
            }
            else
            {
                run.Act("swap");
            }
        }

        run.Try(openingMm);
    }

    private double AnyScion() => Luck.Uniform(ThinnestScionMm, ThickestScionMm);

    private void MoveKnife(double mm) => knifeMm = Math.Clamp(knifeMm + mm + Noise(MoveNoiseMm), LowestKnifeMm, HighestKnifeMm);

    private double?[] Look() => [StockMm + Noise(CameraNoiseMm), scionMm + Noise(CameraNoiseMm), knifeMm + Noise(EncoderNoiseMm)];
}
