using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A timing belt is tensioned with a screw that has backlash, and is then run in a final test. Plucking gives a frequency
/// that grows with the root of the tension, or none if the belt is slack. A new belt loses tension as it beds into the
/// pulleys, which no sensor shows beforehand.
/// </summary>
internal sealed class Belt : CodedCell
{
    private const double GoalMillimetres = 2;
    private const double MostTurns = 4;

    private readonly double pitchMillimetres;
    private readonly double backlashMillimetres;
    private readonly double goalHertz;
    private double stretch; // Millimetres, as are the next two.
    private double bedding;
    private double play; // How far the screw stands ahead of the slide.

    public Belt(long seed)
        : base(seed)
    {
        Idle = 3;
        Fault = 0.01;
        MaxReadings = 7;
        WorksIn = Taught;
        pitchMillimetres = Laws.Sign() * Laws.Uniform(0.8, 1.25);
        backlashMillimetres = Laws.Uniform(0.1, 0.25);
        goalHertz = Laws.Uniform(70, 130);
        AddMeasures("pluck", [new("hertz"), new("decibels")], Pluck);
        AddBehaviour("screw", Screw, new("turns", -MostTurns, MostTurns));
        AddBehaviour("run-in", RunIn);
    }

    protected override void Scatter()
    {
        stretch = Luck.Uniform(0, 3.5);
        bedding = Luck.Uniform(0.05, 0.6);
        play = backlashMillimetres * Luck.Uniform(-0.5, 0.5);
    }

    protected override void Prepare(string state)
    {
        stretch = GoalMillimetres + Noise(0.04);
        bedding = 0;
    }

    protected override bool Works()
    {
        RunIn();
        return Math.Abs(stretch - GoalMillimetres) < 0.14;
    }

    protected override void Expert(CellRun run)
    {
        run.Act("run-in");
        int lastDirection = 0;
        while (run.ReadingsLeft > 0)
        {
            double hertz = run.ReadNumbers("pluck")["hertz"];
            double lacking = double.IsNaN(hertz) ? GoalMillimetres : GoalMillimetres * (1 - Square(hertz / goalHertz));
            if (Math.Abs(lacking) < 0.09)
            {
                break;
            }

            int direction = Math.Sign(lacking);
            double lostMotion = backlashMillimetres * (direction - lastDirection) / 2;
            run.Act("screw", Math.Clamp((lacking + lostMotion) / pitchMillimetres, -MostTurns, MostTurns));
            lastDirection = direction;
        }

        run.Try();
    }

    private double?[]? Pluck()
    {
        if (stretch < 0.3)
        {
            return null;
        }

        return [goalHertz * Math.Sqrt(stretch / GoalMillimetres) + Noise(0.4), Luck.Gauss(60, 3)];
    }

    private void Screw(double turns)
    {
        double ahead = play + pitchMillimetres * turns + Noise(0.015);
        play = Math.Clamp(ahead, -backlashMillimetres / 2, backlashMillimetres / 2);
        stretch = Math.Clamp(stretch + ahead - play, -2, 5);
    }

    private void RunIn()
    {
        stretch -= 0.95 * bedding;
        bedding *= 0.05;
    }
}
