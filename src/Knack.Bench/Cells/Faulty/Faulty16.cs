namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A diverter is set before a container is dropped into the bin for its material. The inductive sensor tells metal from
/// plastic, but the two plastics, which go to different bins, look the same to it.
/// </summary>
internal sealed class Faulty16 : OneShotCell
{
    private const int Metal = 0;
    private const int Polyester = 1;
    private const int Polythene = 2;
    private const int Bins = 3;

    private int material;
    private int bin;

    public Faulty16(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.StateBehavesLikeTwo;
        Fault = 0.01;
        AddStates("inductive", 2, () => material == Metal ? Metal : 1);
        foreach (int chosen in Enumerable.Range(0, Bins))
        {
            AddBehaviour($"divert-{chosen}", () => bin = chosen);
        }
    }

    protected override void DrawStart()
    {
        material = Luck.OneOf(Metal, Metal, Polyester, Polyester, Polyester, Polythene, Polythene, Polythene);
        bin = Luck.Next(Bins);
    }

    protected override bool IsReady() => bin == material;

    protected override void Expert(CellRun run)
    {
        int likeliest = run.ReadState("inductive") == Metal ? Metal : Polyester;
        run.Act($"divert-{likeliest}");
        run.Try();
    }
}
