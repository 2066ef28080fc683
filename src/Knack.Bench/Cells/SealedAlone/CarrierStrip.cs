namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A pilot pin enters the hole of a carrier strip, which a feeder moves in fixed steps. Lengths are in mm.</summary>
/// <remarks>Putting back lifts the pin and cycles the clamp, which drags the strip on a little each time.</remarks>
internal sealed class CarrierStrip : CodedCell
{
    private const double Spread = 6, EndStop = 14, Tolerance = 1.1;

    private readonly double underPin;
    private readonly double longStep;
    private readonly double shortStep;
    private readonly double creep;
    private double hole;

    public CarrierStrip(long seed)
        : base(seed)
    {
        MaxReadings = 8;
        underPin = Laws.Uniform(-2, 2);
        longStep = Laws.Uniform(3, 3.8);
        shortStep = Laws.Uniform(0.9, 1.2);
        creep = Laws.Uniform(0.3, 0.6);
        AddBehaviour("feed-long", () => Move(longStep));
        AddBehaviour("feed-short", () => Move(shortStep));
        AddBehaviour("back-long", () => Move(-longStep));
        AddBehaviour("back-short", () => Move(-shortStep));
        AddMeasures("fork", [new("hole")], () => [hole + Noise(0.1)]);
    }

    protected override void Scatter() => hole = Luck.Uniform(-Spread, Spread);

    protected override bool Works() => Math.Abs(hole - underPin) < Tolerance;

    protected override void AfterPuttingBack()
    {
        // The pin's taper has pulled the hole to its centre.
        if (Done)
        {
            hole = underPin;
        }

        Move(creep);
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            double toGo = underPin - run.ReadNumbers("fork")["hole"];
            if (Math.Abs(toGo) < 0.75)
            {
                break;
            }

            string direction = toGo > 0 ? "feed" : "back";
            string size = Math.Abs(toGo) > (longStep + shortStep) / 2 ? "long" : "short";
            run.Act($"{direction}-{size}");
        }

        run.Try();
    }

    private void Move(double mm) => hole = Math.Clamp(hole + mm * (1 + Noise(0.07)), -EndStop, EndStop);
}
