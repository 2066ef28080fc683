namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A moulding machine takes a shot of regrind from a hopper, which must flow freely. A knocker breaks a bridge, but too hard
/// a knock packs the material. Air loosens packed material, but too much makes it flood until it has settled.
/// </summary>
internal sealed class Hopper : CodedCell
{
    private const int Flows = 5;

    private readonly double breakingBar;
    private readonly double looseningSeconds;
    private Flow flow;
    private double dampness; // A factor on the effort that this batch needs.

    public Hopper(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.02;
        MaxReadings = 7;
        breakingBar = Laws.Uniform(1.5, 3.2);
        looseningSeconds = Laws.Uniform(2, 5);
        AddStates("radar", Flows, () => Luck.Misread((int)flow, Flows, 0.03));
        AddBehaviour("knock", Knock, new("bar", 0, 6));
        AddBehaviour("aerate", Aerate, new("seconds", 0, 12));
        AddBehaviour("refill", Refill);
        AddBehaviour("settle", Settle);
    }

    private enum Flow
    {
        Free,
        Bridged,
        Packed,
        Flooding,
        Empty,
    }

    protected override void Scatter()
    {
        flow = Luck.OneOf(Flow.Free, Flow.Bridged, Flow.Bridged, Flow.Bridged, Flow.Packed, Flow.Empty);
        dampness = Luck.Uniform(0.8, 1.2);
    }

    protected override bool Works() => flow == Flow.Free;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            Flow seen = (Flow)run.ReadState("radar");
            if (seen == Flow.Free)
            {
                break;
            }

            if (seen == Flow.Bridged)
            {
                run.Act("knock", 1.35 * breakingBar);
            }
            else if (seen == Flow.Packed)
            {
                run.Act("aerate", 1.35 * looseningSeconds);
            }
            else
            {
                run.Act(seen == Flow.Empty ? "refill" : "settle");
            }
        }

        run.Try();
    }

    private void Knock(double bar)
    {
        double blow = bar / (breakingBar * dampness) * Luck.Gauss(1, 0.12);
        if (blow > 1.7 && flow != Flow.Empty)
        {
            flow = Flow.Packed;
        }
        else if (blow > 1 && flow == Flow.Bridged)
        {
            flow = Flow.Free;
        }
    }

    private void Aerate(double seconds)
    {
        double air = seconds / (looseningSeconds * dampness) * Luck.Gauss(1, 0.12);
        if (air > 1.6 && flow is (Flow.Packed or Flow.Free))
        {
            flow = Flow.Flooding;
        }
        else if (air > 1 && flow == Flow.Packed)
        {
            flow = Flow.Free;
        }
    }

    private void Refill()
    {
        if (flow == Flow.Empty)
        {
            flow = Luck.Chance(0.35) ? Flow.Bridged : Flow.Free;
        }
    }

    private void Settle()
    {
        if (flow == Flow.Flooding && Luck.Chance(0.8))
        {
            flow = Flow.Free;
        }
    }
}
