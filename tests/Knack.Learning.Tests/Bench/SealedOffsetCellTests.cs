using Knack.Bench.Cells;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Bench;

/// <summary>Only the cells' own experts and taught values run here. No learner may play these cells in a test.</summary>
public sealed class SealedOffsetCellTests
{
    private const int Robots = 8;
    private const int Runs = 2000;

    public static TheoryData<string> Names => [.. SealedOffsetCells.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_expert_succeeds_on_every_robot(string name)
    {
        double[] successes = [.. Enumerable.Range(0, Robots).Select(seed => Cell(name, seed).RunExpert(Runs, seed).Success)];

        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: mean {successes.Average():F3}, least {successes.Min():F3}");
        Assert.All(successes, success => Assert.InRange(success, 0.94, 1));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_taught_values_work_in_the_taught_situation(string name) =>
        Assert.All(Cells(name), cell => Assert.InRange(TaughtSuccess(cell, cell.Skill.WorksIn), 0.94, 1));

    [Theory]
    [MemberData(nameof(Names))]
    public void The_taught_values_mostly_fail_from_random_starts(string name) =>
        Assert.All(Cells(name), cell => Assert.InRange(TaughtSuccess(cell, state: null), 0, 0.25));

    [Theory]
    [MemberData(nameof(Names))]
    public void The_project_is_valid(string name) => Assert.All(Cells(name), cell =>
    {
        Assert.Null(Record.Exception(() => new Agent(cell.Repertoire)));
        Assert.NotNull(cell.Skill.WorksIn);
        Assert.InRange(cell.Skill.TargetSuccess, 0.8, 0.85);
        Assert.InRange(cell.Skill.MaxReadings, 2, 4);
        Assert.InRange(cell.Skill.Basic.Parameters.Count, 2, 6);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Any_try_gives_a_finite_score_or_none(string name)
    {
        CodedCell cell = Cell(name, seed: 0);
        Random random = new(1);
        for (int run = 0; run < Runs; run++)
        {
            cell.Reset();
            cell.Try([.. cell.Skill.Basic.Parameters.Select(parameter => random.Uniform(parameter.Min, parameter.Max))]);
            Assert.True(double.IsFinite(cell.Score ?? 0));
        }
    }

    private static CodedCell Cell(string name, long seed) => SealedOffsetCells.All.Single(kind => kind.Name == name).Create(seed);

    private static CodedCell[] Cells(string name) => [.. Enumerable.Range(0, Robots).Select(seed => Cell(name, seed))];

    private static double TaughtSuccess(CodedCell cell, string? state)
    {
        double[] taught = [.. cell.Skill.Basic.Parameters.Select(parameter => parameter.Taught!.Value)];
        double successes = 0;
        for (int run = 0; run < Runs; run++)
        {
            cell.Reset(state);
            successes += cell.Try(taught) ? 1 : 0;
        }

        return successes / Runs;
    }
}
