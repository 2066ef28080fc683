using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A vial must be topped up to 50 g, within 1.2 g. The vibrating chute takes a moment to start, and each batch of powder flows
/// differently. A spoon takes a little back out.
/// </summary>
internal sealed class Dose : CodedCell
{
    private const double Goal = 50;
    private const double LongestPour = 6;

    private readonly double gramsPerSecond;
    private readonly double lagSeconds;
    private double grams;
    private double batchFlow;

    public Dose(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.03;
        MaxReadings = 8;
        WorksIn = Taught;
        gramsPerSecond = Laws.Uniform(8, 12);
        lagSeconds = Laws.Uniform(0.4, 0.8);
        AddMeasures("balance", [new("grams")], () => [grams + Noise(0.05)]);
        AddBehaviour("pour", Pour, new("seconds", 0, LongestPour));
        AddBehaviour("spoon", Spoon);
    }

    /// <summary>
    /// The expert inverts the chute's law numerically. These formulas are that law for long and for short pours.
    /// </summary>
    public override string ExpertRules() => $"""
        If grams is 48.95 to 51.05: basic
        If grams is at least 50: {Opaque("spoon")}; look again
        If grams is at most 46: {Pouring($"{Number(lagSeconds)} + {Number(0.85 / gramsPerSecond)} * (50 - grams)")}
        Otherwise: {Pouring($"{Number(Inverse(Poured, 2.5, 0, LongestPour) / Math.Sqrt(2.5))} * sqrt(50 - grams)")}
        """;

    protected override void Scatter()
    {
        grams = Luck.Uniform(0, 40);
        batchFlow = Luck.Uniform(0.85, 1.15);
    }

    protected override void Prepare(string state) => grams = Goal + Noise(0.3);

    protected override bool Works() => Math.Abs(grams - Goal) < 1.2;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double lacking = Goal - run.ReadNumbers("balance")["grams"];
            if (Math.Abs(lacking) <= 1.05)
            {
                break;
            }

            if (lacking > 0)
            {
                // A long pour aims short, in case this batch flows fast.
                double wanted = lacking > 4 ? 0.85 * lacking : lacking;
                run.Act("pour", Inverse(Poured, wanted, 0, LongestPour));
            }
            else
            {
                run.Act("spoon");
            }
        }

        run.Try();
    }

    /// <summary>The grams that an average batch gives in this time.</summary>
    private double Poured(double seconds) => gramsPerSecond * (seconds - lagSeconds * (1 - Math.Exp(-seconds / lagSeconds)));

    private string Pouring(string seconds) => $"{Opaque("pour")}(seconds = {seconds}); look again";

    private void Pour(double seconds) => grams = Math.Min(90, grams + Poured(seconds) * batchFlow * Luck.Gauss(1, 0.05));

    private void Spoon() => grams = Math.Max(0, grams - Luck.Uniform(2, 4));
}
