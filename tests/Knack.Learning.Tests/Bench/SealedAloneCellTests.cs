using Knack.Bench.Cells;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Bench;

/// <summary>Only the cells' own experts and basic behaviours run here. No learner may play these cells in a test.</summary>
public sealed class SealedAloneCellTests
{
    private const int Robots = 8;
    private const int Runs = 2000;

    public static TheoryData<string> Jobs => [.. SealedAloneWorlds.Alone.Select(kind => kind.Name[..^"-alone".Length])];

    [Theory]
    [MemberData(nameof(Jobs))]
    public void The_expert_succeeds_on_every_robot(string job)
    {
        double[] successes = [.. Cells(job).Select((cell, seed) => cell.RunExpert(Runs, seed).Success)];

        TestContext.Current.TestOutputHelper?.WriteLine($"{job}: mean {successes.Average():F3}, least {successes.Min():F3}");
        Assert.All(successes, success => Assert.InRange(success, 0.92, 1));
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public void The_basic_behaviour_alone_mostly_fails(string job) =>
        Assert.All(Cells(job), cell => Assert.InRange(BasicSuccess(cell, state: null), 0, 0.59));

    [Theory]
    [MemberData(nameof(Jobs))]
    public void The_basic_behaviour_works_in_the_taught_situation_if_there_is_one(string job) => Assert.All(
        Cells(job).Where(cell => cell.Skill.WorksIn is not null),
        cell => Assert.InRange(BasicSuccess(cell, cell.Skill.WorksIn), 0.92, 1));

    [Theory]
    [MemberData(nameof(Jobs))]
    public void Both_projects_are_valid_and_only_one_has_an_undo(string job)
    {
        Challenge alone = Kind($"{job}-alone").Draw(0);
        Challenge tended = Kind($"{job}-tended").Draw(0);

        Assert.NotNull(alone.Skill.Undo);
        Assert.Null(tended.Skill.Undo);
        Assert.All([alone, tended], world => Assert.Null(Record.Exception(() => new Agent(world.Repertoire))));
        Assert.All([alone, tended], world => Assert.False(((CodedScenario)world).Cell.FaultsScatter));
    }

    /// <summary>It throws if another world has the same name.</summary>
    private static WorldKind Kind(string name) => WorldKind.All.Single(kind => kind.Name == name);

    private static CodedCell[] Cells(string job) =>
        [.. Enumerable.Range(0, Robots).Select(seed => Kind($"{job}-tended").MakeCell(seed))];

    private static double BasicSuccess(CodedCell cell, string? state)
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
