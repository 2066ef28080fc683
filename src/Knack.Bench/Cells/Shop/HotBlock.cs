using static Knack.Bench.Cells.CellMath;
using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// A sample and the block that holds it must both have settled within 2 °C of a goal. The block is heated or fanned, and leaks
/// heat to the room. The sample lags behind it.
/// </summary>
internal sealed class HotBlock : CodedCell
{
    private const double Room = 22, Hottest = 110;
    private const double LongestSeconds = 60, WaitSeconds = 45;

    /// <summary>The share of its excess heat that the block loses in a second, in still air and under the fan.</summary>
    private const double StillLeak = 0.0006, FanLeak = 0.025;

    private readonly double goal;
    private readonly double heaterPower;
    private Temperatures now;

    public HotBlock(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.03;
        MaxReadings = 8;
        WorksIn = Taught;
        goal = Laws.Uniform(50, 62);
        heaterPower = Laws.Uniform(0.9, 1.2);
        AddMeasures("probes", [new("block"), new("sample")], () => [now.Block + Noise(0.15), now.Sample + Noise(0.15)]);
        AddBehaviour("heat", Heat, new("seconds", 0, LongestSeconds));
        AddBehaviour("fan", Fan, new("seconds", 0, LongestSeconds));
        AddBehaviour("wait", () => now = now.After(WaitSeconds));
    }

    /// <summary>
    /// The expert simulates the flow of heat. These rules go by the temperature at which block and sample would meet.
    /// </summary>
    public override string ExpertRules()
    {
        const string Mean = "0.833 * block + 0.167 * sample";
        string aim = Number(goal + 1);
        string window = $"{Number(goal - 1.6)} to {Number(goal + 1.6)}";
        string wait = $"{Opaque("wait")}; look again";
        return $"""
            If block is {window} and sample is {window}: basic
            If {Mean} is at most {aim}: {Opaque("heat")}(seconds = {Number(1.22 / heaterPower)} * ({aim} - ({Mean}))), {wait}
            Otherwise: {Opaque("fan")}(seconds = 52 * log(({Mean} - 22) / {Number(goal + 1 - Room)})), {wait}
            """;
    }

    protected override void Scatter()
    {
        double block = Luck.Uniform(Room, 85);
        now = new(block, block + Noise(1));
    }

    protected override void Prepare(string state)
    {
        double block = goal + Noise(0.4);
        now = new(block, block + Noise(0.2));
    }

    protected override bool Works() => now.FurthestFrom(goal) < 2;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers probes = run.ReadNumbers("probes");
            Temperatures seen = new(probes["block"], probes["sample"]);
            if (seen.FurthestFrom(goal) <= 1.6)
            {
                break;
            }

            if (Settled(seen) < goal)
            {
                double Heated(double seconds) => Settled(seen.After(seconds, heaterPower));
                run.Act("heat", Inverse(Heated, goal, 0, LongestSeconds));
            }
            else
            {
                double Undershoot(double seconds) => goal - Settled(seen.After(seconds, leak: FanLeak));
                run.Act("fan", Inverse(Undershoot, 0, 0, LongestSeconds));
            }

            run.Act("wait");
        }

        run.Try();
    }

    /// <summary>The sample's temperature after one wait.</summary>
    private static double Settled(Temperatures from) => from.After(WaitSeconds).Sample;

    private void Heat(double seconds)
    {
        Temperatures heated = now.After(seconds, heaterPower * Luck.Gauss(1, 0.02));
        now = new(Math.Min(Hottest, heated.Block), Math.Min(Hottest, heated.Sample));
    }

    private void Fan(double seconds) => now = now.After(seconds, leak: FanLeak * Luck.Gauss(1, 0.03));

    private readonly record struct Temperatures(double Block, double Sample)
    {
        private const int Steps = 20;

        public double FurthestFrom(double celsius) => Math.Max(Math.Abs(Block - celsius), Math.Abs(Sample - celsius));

        /// <summary>Follows the flow of heat by Euler's method. The power is in degrees a second.</summary>
        public Temperatures After(double seconds, double power = 0, double leak = StillLeak)
        {
            double step = seconds / Steps;
            double block = Block;
            double sample = Sample;
            for (int i = 0; i < Steps; i++)
            {
                double lead = block - sample;
                block += step * (power - leak * (block - Room) - lead / 100);
                sample += step * lead / 20;
            }

            return new(block, sample);
        }
    }
}
