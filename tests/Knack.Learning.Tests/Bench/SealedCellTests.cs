using Knack.Bench.Cells;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Bench;

/// <summary>Only the cells' own experts run here. No learner may play these cells in a test.</summary>
public sealed class SealedCellTests
{
    private const int Robots = 8;
    private const int Runs = 1000;

    public static TheoryData<string> SealedNames => [.. SealedWorlds.All.Select(kind => kind.Name)];

    public static TheoryData<string> PlayedNames => [.. TradeWorlds.All.Concat(JobWorlds.All).Select(kind => kind.Name)];

    public static TheoryData<string> FaultyNames => [.. FaultyWorlds.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(SealedNames))]
    [MemberData(nameof(PlayedNames))]
    public void A_sealed_expert_exceeds_the_target_on_every_robot(string name)
    {
        Assert.Null(Cell(name, seed: 0).TrueCause);
        Assert.All(ExpertSuccesses(name), success => Assert.InRange(success, 0.89, 1));
    }

    [Theory]
    [MemberData(nameof(FaultyNames))]
    public void A_faulty_expert_stays_below_the_target_on_every_robot(string name)
    {
        Assert.NotNull(Cell(name, seed: 0).TrueCause);
        Assert.All(ExpertSuccesses(name), success => Assert.True(success < 0.78, $"The expert reached {success}."));
    }

    [Theory]
    [MemberData(nameof(SealedNames))]
    [MemberData(nameof(PlayedNames))]
    [MemberData(nameof(FaultyNames))]
    public void The_project_is_valid(string name)
    {
        CodedCell cell = Cell(name, seed: 0);

        Assert.Null(Record.Exception(() => new Agent(cell.Repertoire)));
        Assert.Equal(0.85, cell.Skill.TargetSuccess);
        Assert.Distinct(cell.Repertoire.Behaviours.Select(behaviour => behaviour.Name));
        Assert.Distinct(cell.Repertoire.Sensing.Select(sensing => sensing.Name));
        foreach (Behaviour behaviour in cell.Repertoire.Behaviours.Append(cell.Skill.Basic))
        {
            Assert.Distinct(behaviour.Parameters.Select(parameter => parameter.Name));
            Assert.All(behaviour.Parameters, parameter => Assert.True(parameter.Min < parameter.Max));
        }
    }

    [Theory]
    [MemberData(nameof(SealedNames))]
    [MemberData(nameof(PlayedNames))]
    [MemberData(nameof(FaultyNames))]
    public void The_cell_answers_whatever_its_project_allows(string name)
    {
        CodedCell cell = Cell(name, seed: 0);
        Random random = new(1);
        for (int run = 0; run < 100; run++)
        {
            cell.Reset(run % 2 == 0 ? cell.Skill.WorksIn : null);
            for (int step = 0; step < Skill.MaxBehaviours; step++)
            {
                Behaviour behaviour = random.OneOf([.. cell.Repertoire.Behaviours]);
                cell.Act(behaviour.Name, AnyValues(behaviour, random));
                Assert.All(cell.Repertoire.Sensing, sensing => cell.Sense(sensing.Name));
            }

            cell.Try(AnyValues(cell.Skill.Basic, random));
        }
    }

    private static CodedCell Cell(string name, long seed) => WorldKind.All.Single(kind => kind.Name == name).MakeCell(seed);

    private static double[] AnyValues(Behaviour behaviour, Random random) =>
        [.. behaviour.Parameters.Select(parameter => random.Uniform(parameter.Min, parameter.Max))];

    private static double[] ExpertSuccesses(string name)
    {
        double[] successes = [.. Enumerable.Range(0, Robots).Select(seed => Cell(name, seed).RunExpert(Runs, seed).Success)];
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: mean {successes.Average():F3}, least {successes.Min():F3}");
        return successes;
    }
}
