namespace Knack.Bench.Cells.Trades;

/// <summary>
/// Two arms feed a towel into a folding machine, for which they must hold it spread by two neighbouring corners. Cloth falls
/// as it likes, so each move has several outcomes, and the camera's classifier is sometimes wrong.
/// </summary>
internal sealed class Towel : CodedCell
{
    private const int Shapes = 7;

    private readonly double hemChance;
    private Shape shape;

    public Towel(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        MaxReadings = 10;
        WorksIn = Taught;
        hemChance = Laws.Uniform(0.85, 0.95);
        AddStates("camera", Shapes, () => Luck.Misread((int)shape, Shapes, 0.03));
        AddBehaviour("drop", () => shape = Shape.Heap);
        AddBehaviour("lift", () => Change(Shape.Heap, Luck.OneOf(Shape.Hanging, Shape.Hanging, Shape.OneCorner)));
        AddBehaviour("take-lowest", TakeLowest);
        AddBehaviour("trace-hem", TraceHem);
        AddBehaviour("let-one-go", LetOneGo);
        AddBehaviour("roll-left", () => Roll(Shape.TwistedRight, Shape.TwistedLeft));
        AddBehaviour("roll-right", () => Roll(Shape.TwistedLeft, Shape.TwistedRight));
    }

    private enum Shape
    {
        Heap,
        Hanging,
        OneCorner,
        Diagonal,
        TwistedLeft,
        TwistedRight,
        Spread,
    }

    protected override void Scatter() => shape = Luck.OneOf(Shape.Heap, Shape.Heap, Shape.Heap, Shape.Hanging, Shape.OneCorner);

    protected override void Prepare(string state) => shape = Shape.Spread;

    protected override bool Works() => shape == Shape.Spread;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            Shape seen = (Shape)run.ReadState("camera");
            if (seen == Shape.Spread)
            {
                break;
            }

            run.Act(NextMove(seen));
        }

        run.Try();
    }

    private static string NextMove(Shape seen) => seen switch
    {
        Shape.Heap => "lift",
        Shape.Hanging => "take-lowest",
        Shape.OneCorner => "trace-hem",
        Shape.Diagonal => "let-one-go",
        Shape.TwistedLeft => "roll-right",
        _ => "roll-left",
    };

    private void Change(Shape from, Shape to)
    {
        if (shape == from)
        {
            shape = to;
        }
    }

    private void TakeLowest()
    {
        Change(Shape.OneCorner, Shape.Diagonal);
        Change(Shape.Hanging, Luck.Chance(0.92) ? Shape.OneCorner : Shape.Heap);
    }

    private void TraceHem()
    {
        Shape alongHem = Luck.OneOf(Shape.Spread, Shape.Spread, Shape.TwistedLeft, Shape.TwistedRight);
        Change(Shape.OneCorner, Luck.Chance(hemChance) ? alongHem : Shape.Diagonal);
    }

    private void LetOneGo()
    {
        if (shape is not (Shape.Heap or Shape.Hanging))
        {
            shape = Shape.OneCorner;
        }
    }

    private void Roll(Shape undone, Shape made)
    {
        Change(Shape.Spread, made);
        Change(undone, Luck.Chance(0.9) ? Shape.Spread : undone);
    }
}
