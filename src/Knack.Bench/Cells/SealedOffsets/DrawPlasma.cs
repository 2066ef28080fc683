namespace Knack.Bench.Cells.SealedOffsets;

/// <summary>
/// A pipette draws the plasma off a spun blood tube, from just above the cells. A side camera gives the rows of the surface and
/// of the boundary, counted from the top. The volume goes with their difference. The score is the yield, less any red cells.
/// </summary>
internal sealed class DrawPlasma : CodedCell
{
    private const double Clearance = 3; // mm above the cells
    private const double Cover = 2; // mm of plasma that stay above the tip

    private readonly double bottomRow;
    private readonly double rowsPerMm;
    private readonly double microlitresPerMm;
    private readonly double taughtCells; // mm
    private readonly double taughtSurface; // mm
    private readonly double rate; // µl/s
    private double cells;
    private double surface;

    public DrawPlasma(long seed)
        : base(seed)
    {
        WorksIn = Taught;
        Idle = 2;
        MaxReadings = 2;
        TargetSuccess = 0.8;
        Miss = 0.02;
        bottomRow = Laws.Uniform(880, 960);
        rowsPerMm = Laws.Uniform(8, 11);
        microlitresPerMm = Laws.Uniform(80, 95);
        taughtSurface = Laws.Uniform(57, 62);
        taughtCells = taughtSurface * Laws.Uniform(0.39, 0.43);
        rate = Laws.Uniform(120, 200);
        BasicParameters =
        [
            new("tip_height", 5, 70) { Taught = taughtCells + Clearance, Follows = "boundary_row" },
            new("volume", 200, 4000) { Taught = Volume(taughtSurface, taughtCells) },
            new("rate", 20, 600) { Taught = rate },
        ];
        AddMeasures("camera", [new("surface_row"), new("boundary_row"), new("tube_column"), new("hue")], ReadCamera);
    }

    protected override void Scatter()
    {
        surface = Luck.Uniform(40, 64);
        cells = surface * Luck.Uniform(0.35, 0.53);
    }

    protected override void Prepare(string state)
    {
        surface = taughtSurface + Noise(0.25);
        cells = taughtCells + Noise(0.2);
    }

    protected override bool Works()
    {
        double tip = Sent("tip_height") + Noise(0.15);
        double available = Math.Max(0, surface - tip) * microlitresPerMm;
        double drawn = Math.Min(available, Sent("volume"));
        double plasma = (surface - cells) * microlitresPerMm;
        double wanted = plasma - 8.5 * microlitresPerMm;
        double stirred = cells + Math.Sqrt(Sent("rate") / rate) - tip; // mm by which the suction reaches into the cells
        double red = Math.Clamp(stirred / 6, 0, 1);
        double air = (Sent("volume") - drawn) / Sent("volume");
        Score = Math.Min(1, drawn / wanted) - red - air + Noise(0.02);
        bool inTime = Sent("volume") / Sent("rate") < 45;
        return stirred < 0 && Sent("volume") <= available && drawn >= wanted && inTime;
    }

    protected override void Expert(CellRun run)
    {
        CellNumbers seen = run.ReadNumbers("camera");
        double high = (bottomRow - seen["surface_row"]) / rowsPerMm;
        double low = (bottomRow - seen["boundary_row"]) / rowsPerMm;
        run.Try(low + Clearance, Volume(high, low), rate);
    }

    private double Volume(double high, double low) => (high - low - Clearance - Cover) * microlitresPerMm;

    private double?[] ReadCamera() =>
    [
        Math.Round(bottomRow - surface * rowsPerMm + Noise(2)),
        Math.Round(bottomRow - cells * rowsPerMm + Noise(3.5)),
        Math.Round(Luck.Gauss(320, 4)),
        Luck.Gauss(48, 6),
    ];
}
