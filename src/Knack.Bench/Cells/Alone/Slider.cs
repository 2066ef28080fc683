namespace Knack.Bench.Cells.Alone;

/// <summary>
/// A part lies up to 50 mm to either side on a rail, and the grasp works within 6 mm of one place. A push has an unknown gain.
/// The cells of this folder each add one pitfall for play that makes its own starts.
/// </summary>
internal abstract class Slider : CodedCell
{
    private const double Window = 6;

    private readonly double gain;

    protected Slider(long seed)
        : base(seed)
    {
        Idle = 2;
        WorksIn = Taught;
        Home = Laws.Uniform(-20, 20);
        gain = Laws.Sign() * Laws.Uniform(0.8, 1.2);
        AddBehaviour("push", amount => Push(gain * amount * Luck.Gauss(1, 0.03)), new("amount", -150, 150));
    }

    protected double Home { get; init; }

    /// <summary>In millimetres.</summary>
    protected double Place { get; set; }

    protected double SeenPlace => Place + Noise(0.5);

    protected override void Scatter() => Place = Luck.Uniform(-50, 50);

    protected override void Prepare(string state) => Place = Home + Noise(1);

    protected override bool Works() => Math.Abs(Place - Home) < Window;

    protected virtual void Push(double distance) => Place += distance;

    /// <summary>Where the part has to lie, by what the camera shows.</summary>
    protected virtual double GoalFor(CellNumbers seen) => Home;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("camera");
            double error = GoalFor(seen) - seen["x"];
            if (Math.Abs(error) < Window / 2)
            {
                break;
            }

            run.Act("push", error / gain);
        }

        run.Try();
    }
}
