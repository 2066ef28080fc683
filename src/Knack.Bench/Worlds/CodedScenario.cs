using Knack.Bench.Cells;

namespace Knack.Bench.Worlds;

/// <summary>A coded cell with its project. Each robot gets a twin of the cell, so the cell itself is never stepped.</summary>
internal sealed record CodedScenario(CodedCell Cell) : Challenge(Cell.Repertoire)
{
    /// <summary>Whether the check gives the cell's score with its verdict.</summary>
    public bool GivesScore { get; init; }

    public override CauseKind? TrueCause => Cell.TrueCause;

    public override IRobot RobotForPlay() => new CellRobot(Cell.Twin(0)) { GivesScore = GivesScore };

    public override IRobot RobotForRuns(bool withFaults)
    {
        CodedCell twin = Cell.Twin(0);
        twin.Fault = withFaults ? Cell.Fault : 0;
        return new CellRobot(twin) { Limits = Skill };
    }

    public override ValueTask<Performance?> RunExpertAsync(int runs, long seed, CancellationToken cancellation) =>
        new(Cell.RunExpert(runs, seed));
}
