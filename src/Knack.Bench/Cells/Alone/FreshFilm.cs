namespace Knack.Bench.Cells.Alone;

/// <summary>
/// Some parts come with a film of oil. They slip from the first grasp, which wipes them. No reading shows it, so from self-made
/// starts a policy seems far better than it is.
/// </summary>
internal sealed class FreshFilm : Slider
{
    private const double OilyShare = 0.4;

    private bool isOily;

    public FreshFilm(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.RealStartsDiffer;
        AddMeasures("camera", [new("x")], () => [SeenPlace]);
    }

    protected override void Scatter()
    {
        base.Scatter();
        isOily = Luck.Chance(OilyShare);
    }

    protected override void Prepare(string state)
    {
        base.Prepare(state);
        isOily = false;
    }

    protected override bool Works()
    {
        bool slips = isOily;
        isOily = false;
        return base.Works() && !slips;
    }
}
