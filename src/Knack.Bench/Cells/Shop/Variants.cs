using static Knack.Bench.Cells.RuleText;

namespace Knack.Bench.Cells.Shop;

/// <summary>
/// Four kinds of housing share a line, and some are rarer than others. A tag names the kind, and a laser finds the housing's
/// edge. Each kind has its bore at an offset of its own, which a slide must meet within 2 mm.
/// </summary>
internal sealed class Variants : CodedCell
{
    private const int Kinds = 4;
    private const double Reach = 70;

    private readonly double[] offsets;
    private readonly double gain;
    private int kind;
    private double edge;

    public Variants(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 8;
        WorksIn = Taught;
        offsets = [.. Enumerable.Range(0, Kinds).Select(_ => Laws.Uniform(-20, 20))];
        gain = Laws.Sign() * Laws.Uniform(0.9, 1);
        AddStates("tag", Kinds, () => kind);
        AddMeasures("laser", [new("edge"), new("intensity")], () => [edge + Noise(0.25), Luck.Uniform(0.5, 1)]);
        AddBehaviour("slide", Slide, new("mm", -Reach, Reach));
    }

    public override string ExpertRules() => string.Join('\n', offsets.Select((offset, sort) =>
    {
        string when = $"If tag reads {LabelOf("tag", sort)}";
        return $"""
            {when} and edge is {Number(offset - 1.3)} to {Number(offset + 1.3)}: basic
            {when}: {Opaque("slide")}(mm = {Number(-1 / gain)} * (edge {Minus(offset)})); look again
            """;
    }));

    protected override void Scatter()
    {
        kind = Luck.OneOf(0, 0, 0, 0, 1, 1, 1, 2, 2, 3);
        edge = Luck.Uniform(-40, 40);
    }

    protected override void Prepare(string state) => edge = offsets[kind] + Noise(0.5);

    protected override bool Works() => Math.Abs(edge - offsets[kind]) < 2;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft >= 2)
        {
            double wanted = offsets[run.ReadState("tag")];
            double error = wanted - run.ReadNumbers("laser")["edge"];
            if (Math.Abs(error) <= 1.3)
            {
                break;
            }

            run.Act("slide", Math.Clamp(error / gain, -Reach, Reach));
        }

        run.Try();
    }

    private void Slide(double mm) => edge = Math.Clamp(edge + gain * mm * Luck.Gauss(1, 0.02), -60, 60);
}
