using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Bench;

/// <summary>Only the cells' own experts run here. No learner may play the sealed ones in a test.</summary>
public sealed class LineCellTests
{
    public static TheoryData<string> Jobs => [.. LineWorlds.All.Concat(SealedLineWorlds.All).Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Jobs))]
    public void The_project_is_valid_and_the_expert_succeeds_on_every_robot(string job)
    {
        var kind = WorldKind.All.Single(each => each.Name == job);

        Assert.Null(Record.Exception(() => new Agent(kind.Draw(0).Repertoire)));
        Assert.All(Enumerable.Range(0, 8), seed => Assert.InRange(kind.MakeCell(seed).RunExpert(1000, seed).Success, 0.91, 1));
    }
}
