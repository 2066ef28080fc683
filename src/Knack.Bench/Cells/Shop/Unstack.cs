using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// Oily blanks cling together under a suction cup, and the press takes exactly one. Flexing sheds spare blanks gently. An air
/// blast sheds more of them, but often drops them all. The thickness gauge saturates.
/// </summary>
internal sealed class Unstack : CodedCell
{
    /// <summary>The most millimetres that the gauge can show.</summary>
    private const double FullScale = 4;

    private readonly double sheetThickness;
    private int blanks;

    public Unstack(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 8;
        sheetThickness = Laws.Uniform(0.6, 1.2);
        AddMeasures("gauge", [new("thickness"), new("vacuum")], ReadGauge);
        AddBehaviour("flex", () => Shed(eachSpare: 0.55, all: 0.02));
        AddBehaviour("blast", () => Shed(eachSpare: 0.9, all: 0.3));
        AddBehaviour("pick", Pick);
    }

    public override string ExpertRules()
    {
        string Shown(double count) => Number(FullScale * Math.Tanh(count * sheetThickness / FullScale));
        return $"""
            If thickness is at most {Shown(0.5)}: {Opaque("pick")}; look again
            If thickness is at most {Shown(1.5)}: basic
            Otherwise: {Opaque("flex")}; look again
            """;
    }

    protected override void Scatter() => blanks = Luck.OneOf(0, 1, 1, 2, 2, 2, 3, 3, 4, 5);

    protected override bool Works() => blanks == 1;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double shown = Math.Min(run.ReadNumbers("gauge")["thickness"] / FullScale, 0.99);
            int count = (int)Math.Round(FullScale * Math.Atanh(shown) / sheetThickness);
            if (count == 1)
            {
                break;
            }

            run.Act(count == 0 ? "pick" : "flex");
        }

        run.Try();
    }

    private double?[] ReadGauge()
    {
        double thickness = FullScale * Math.Tanh(blanks * sheetThickness / FullScale);
        double vacuum = blanks > 0 ? -70 : -8;
        return [thickness + Noise(0.05), vacuum + Noise(4)];
    }

    /// <param name="eachSpare">The chance that any one spare blank falls.</param>
    /// <param name="all">The chance that the cup loses the whole stack.</param>
    private void Shed(double eachSpare, double all)
    {
        if (blanks == 0 || Luck.Chance(all))
        {
            blanks = 0;
            return;
        }

        int spares = blanks - 1;
        for (int i = 0; i < spares; i++)
        {
            blanks -= Luck.Chance(eachSpare) ? 1 : 0;
        }
    }

    private void Pick()
    {
        if (blanks == 0)
        {
            blanks = Luck.OneOf(1, 1, 2, 2, 3);
        }
    }
}
