namespace Knack.Bench.Cells.Faulty;

/// <summary>
/// A square chip is placed with its first pin to the north. The camera can hardly see the faint dot that marks it, and names
/// the right corner in little more than four readings of ten.
/// </summary>
internal sealed class Faulty14 : OneShotCell
{
    private const int Corners = 4;

    private int corner;

    public Faulty14(long seed)
        : base(seed)
    {
        TrueCause = CauseKind.UnreliableSensing;
        Fault = 0.01;
        WorksIn = Taught;
        AddStates("camera", Corners, () => Luck.Misread(corner, Corners, 0.57));
        foreach (int quarters in Enumerable.Range(1, Corners - 1))
        {
            AddBehaviour($"turn-{quarters}", () => corner = (corner + quarters) % Corners);
        }
    }

    protected override void DrawStart() => corner = Luck.Next(Corners);

    protected override void Prepare(string state) => corner = 0;

    protected override bool IsReady() => corner == 0;

    protected override void Expert(CellRun run)
    {
        int[] votes = new int[Corners];
        while (run.ReadingsLeft > 0)
        {
            votes[run.ReadState("camera")]++;
        }

        int likeliest = Array.IndexOf(votes, votes.Max());
        if (likeliest != 0)
        {
            run.Act($"turn-{Corners - likeliest}");
        }

        run.Try();
    }
}
