namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A culture medium is brought to pH 7.2 before it is inoculated. The pH is steep near that point and flat far from it, and
/// each batch is buffered differently. Part of what is added lies at the bottom, unseen by the electrode, until it is stirred
/// in.
/// </summary>
internal sealed class Titration : CodedCell
{
    private const double Goal = 7.2;
    private const double LargestShot = 8;

    private readonly double acidMolar;
    private readonly double baseMolar;
    private readonly double electrodeOffset;
    private double mixed; // Millimoles of base beyond the goal.
    private double unmixed;
    private double buffer;

    public Titration(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        WorksIn = Taught;
        acidMolar = Laws.Uniform(0.7, 1.3);
        baseMolar = Laws.Uniform(0.7, 1.3);
        electrodeOffset = Laws.Uniform(-0.2, 0.2);
        AddMeasures("electrode", [new("ph"), new("celsius")], () => [Ph + electrodeOffset + Noise(0.02), Luck.Gauss(22, 1)]);
        AddBehaviour("acid", millilitres => Add(-acidMolar * millilitres), new("millilitres", 0, LargestShot));
        AddBehaviour("base", millilitres => Add(baseMolar * millilitres), new("millilitres", 0, LargestShot));
        AddBehaviour("stir", Stir);
    }

    private double Ph => Goal + Math.Asinh(mixed / buffer);

    protected override void Scatter()
    {
        mixed = Luck.Uniform(-5, 5);
        unmixed = 0;
        buffer = Luck.Uniform(0.85, 1.15);
    }

    protected override void Prepare(string state) => mixed = Noise(0.05);

    protected override bool Works()
    {
        Stir();
        return Math.Abs(Ph - Goal) < 0.2;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= 2)
        {
            double error = run.ReadNumbers("electrode")["ph"] - electrodeOffset - Goal;
            if (Math.Abs(error) < 0.15)
            {
                break;
            }

            double excess = Math.Sinh(error);
            if (excess > 0)
            {
                run.Act("acid", Math.Min(LargestShot, excess / acidMolar));
            }
            else
            {
                run.Act("base", Math.Min(LargestShot, -excess / baseMolar));
            }

            run.Act("stir");
        }

        run.Try();
    }

    private void Add(double millimoles)
    {
        double added = millimoles * Luck.Gauss(1, 0.02);
        double sunk = added * Luck.Uniform(0.2, 0.5);
        mixed += added - sunk;
        unmixed += sunk;
    }

    private void Stir()
    {
        mixed += unmixed;
        unmixed = 0;
    }
}
