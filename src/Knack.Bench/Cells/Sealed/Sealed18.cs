namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A coffee robot brews an espresso from a basket that holds one level, tamped dose. It finds the basket as the last user left
/// it, and it can knock it out, wipe it, grind into it and tamp it. A camera names what is in the basket.
/// </summary>
internal sealed class Sealed18 : CodedCell
{
    private const int BasketStates = 6;
    private const double WipeChance = 0.94, GrindChance = 0.95, CleanKnockChance = 0.3, LooseShotChance = 0.1;

    private readonly double cameraErrorChance;
    private readonly double knockChance;
    private readonly double tampChance;

    private Basket basket;

    public Sealed18(long seed)
        : base(seed)
    {
        Fault = 0.03;
        Miss = 0.01;
        Idle = 4;
        MaxReadings = 10;
        cameraErrorChance = Laws.Uniform(0.02, 0.04);
        knockChance = Laws.Uniform(0.78, 0.93);
        tampChance = Laws.Uniform(0.88, 0.97);

        AddBehaviour("knock", Knock);
        AddBehaviour("wipe", Wipe);
        AddBehaviour("grind", Grind);
        AddBehaviour("tamp", Tamp);
        AddStates("basket", BasketStates, () => Luck.Misread((int)basket, BasketStates, cameraErrorChance));
    }

    private enum Basket { Tamped, Loose, Clean, Smeared, Spent, Heaped }

    protected override void Scatter() =>
        basket = Luck.OneOf(Basket.Spent, Basket.Spent, Basket.Smeared, Basket.Clean, Basket.Clean, Basket.Loose, Basket.Tamped);

    protected override bool Works() => basket == Basket.Tamped || (basket == Basket.Loose && Luck.Chance(LooseShotChance));

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0 && Remedy((Basket)run.ReadState("basket")) is { } move)
        {
            run.Act(move);
        }

        run.Try();
    }

    private static string? Remedy(Basket seen) => seen switch
    {
        Basket.Tamped => null,
        Basket.Loose => "tamp",
        Basket.Clean => "grind",
        Basket.Smeared => "wipe",
        _ => "knock",
    };

    /// <summary>Dry coffee falls out cleanly, but a wet cake mostly leaves a smear.</summary>
    private void Knock()
    {
        if (basket is Basket.Clean or Basket.Smeared || !Luck.Chance(knockChance))
        {
            return;
        }

        bool dry = basket is Basket.Loose or Basket.Tamped;
        basket = dry || Luck.Chance(CleanKnockChance) ? Basket.Clean : Basket.Smeared;
    }

    private void Wipe()
    {
        if (basket == Basket.Smeared && Luck.Chance(WipeChance))
        {
            basket = Basket.Clean;
        }
    }

    /// <summary>A dose on top of anything else makes a heap that is good only for the bin.</summary>
    private void Grind()
    {
        if (Luck.Chance(GrindChance))
        {
            basket = basket == Basket.Clean ? Basket.Loose : Basket.Heaped;
        }
    }

    private void Tamp()
    {
        if (basket == Basket.Loose && Luck.Chance(tampChance))
        {
            basket = Basket.Tamped;
        }
    }
}
