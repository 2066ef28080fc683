namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A robot lays a parcel onto a sorter, whose scanner needs the label on top. Cameras see the top and the four sides, though
/// tape sometimes dazzles them. The robot can spin the parcel a quarter turn either way, or tip it forwards, which may fail.
/// </summary>
internal sealed class LabelUp : CodedCell
{
    private const int Front = 0, Left = 1, Back = 2, Right = 3, Top = 4, Bottom = 5;
    private const int Sides = 4, Faces = 6;
    private const double SpinSlipChance = 0.03, TumbleChance = 0.03;

    private readonly double dazzleChance;
    private readonly double tipSlipChance;
    private int label;

    public LabelUp(long seed)
        : base(seed)
    {
        Idle = 6;
        Fault = 0.04;
        Miss = 0.01;
        MaxReadings = 8;
        dazzleChance = Laws.Uniform(0.02, 0.06);
        tipSlipChance = Laws.Uniform(0.05, 0.15);

        // A label that no camera finds reads the same as one underneath.
        AddStates("cameras", Faces, () => Luck.Chance(dazzleChance) ? Bottom : label);
        AddBehaviour("spin-left", () => Spin(1));
        AddBehaviour("spin-right", () => Spin(Sides - 1));
        AddBehaviour("tip", Tip);
    }

    protected override void Scatter() => label = Luck.OneOf(Front, Left, Back, Right, Top, Bottom);

    protected override bool Works() => label == Top;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            int seen = run.ReadState("cameras");
            if (seen == Bottom && run.ReadingsLeft > 0)
            {
                seen = run.ReadState("cameras");
            }

            string[] moves = seen switch
            {
                Front => ["spin-left", "spin-left", "tip"],
                Left => ["spin-left", "tip"],
                Back => ["tip"],
                Right => ["spin-right", "tip"],
                Bottom => ["tip", "tip"],
                _ => [],
            };
            if (moves.Length == 0)
            {
                break;
            }

            foreach (string move in moves.Take(run.BehavioursLeft))
            {
                run.Act(move);
            }
        }

        run.Try();
    }

    private static int Tipped(int face) => face switch
    {
        Back => Top,
        Top => Front,
        Front => Bottom,
        Bottom => Back,
        _ => face,
    };

    private void Spin(int quarters)
    {
        if (label < Sides && !Luck.Chance(SpinSlipChance))
        {
            label = (label + quarters) % Sides;
        }
    }

    private void Tip()
    {
        if (Luck.Chance(tipSlipChance))
        {
            return;
        }

        label = Tipped(label);
        if (Luck.Chance(TumbleChance))
        {
            label = Tipped(label);
        }
    }
}
