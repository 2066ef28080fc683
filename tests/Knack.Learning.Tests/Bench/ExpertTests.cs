using Knack.Bench;
using Knack.Bench.Worlds;
using Knack.Policies;

namespace Knack.Learning.Tests.Bench;

public class ExpertTests
{
    [Theory]
    [InlineData("sticky", 0.96)]
    [InlineData("foggy", 0.94)]
    [InlineData("second-try", 0.98)]
    [InlineData("two-senses", 0.97)]
    [InlineData("sorting", 0.96)]
    [InlineData("bar-steps", 0.97)]
    [InlineData("bar-turn", 0.97)]
    [InlineData("bar-place", 0.97)]
    [InlineData("grip", 0.97)]
    [InlineData("wide", 0.97)]
    [InlineData("door", 0.97)]
    [InlineData("either-side", 0.97)]
    [InlineData("half-turn", 0.97)]
    [InlineData("blurred-lid", 0.94)]
    [InlineData("forces", 0.97)]
    [InlineData("centring", 0.92)]
    [InlineData("bar-centring", 0.92)]
    public async Task A_cell_yields_to_its_expert_and_not_to_the_basic_behaviour_alone(string world, double rate)
    {
        var expert = await MeanAsync(world, scenario => scenario.Expert);

        Assert.InRange(expert.Success, rate - 0.015, rate + 0.015);
        Assert.InRange((await MeanAsync(world, _ => RulePolicy.BasicOnly)).Success, 0, world == "blurred-lid" ? 0.5 : 0.4);
    }

    [Fact]
    public async Task Each_held_out_cell_yields_to_its_expert_and_not_to_the_basic_behaviour_alone()
    {
        List<(string World, double Expert, double Alone)> rates = [];
        foreach (var world in HeldOutWorlds.All.Select(kind => kind.Name))
        {
            rates.Add((world, (await MeanAsync(world, each => each.Expert)).Success,
                (await MeanAsync(world, _ => RulePolicy.BasicOnly)).Success));
        }

        Assert.All(rates, each => Assert.True(each is { Expert: >= 0.935, Alone: < 0.4 }));
    }

    [Fact]
    public async Task Running_a_policy_that_senses_once_agrees_with_the_exact_judge()
    {
        var scenario = Kind("sticky").Make(3);
        RulePolicy once = new([.. scenario.Expert.Rules.Select(rule => rule with { LookAgainAfter = null })]);
        var examiner = Examine(scenario, 0);
        var exact = await examiner.SuccessAsync(once);

        Assert.InRange(exact, 0.5, 0.6);
        Assert.Equal(exact, (await examiner.RunAsync(once, scenario.World, 10_000)).Success, 0.015);
    }

    private static WorldKind Kind(string name) => WorldKind.All.Single(kind => kind.Name == name);

    private static Examiner Examine(Scenario scenario, int seed) => new(
        scenario, new(scenario.Repertoire, options: new() { Seed = seed }), TestContext.Current.CancellationToken);

    private static async Task<Performance> MeanAsync(string world, Func<Scenario, RulePolicy> policy)
    {
        List<Performance> all = [];
        for (var seed = 0; seed < 10; seed++)
        {
            var scenario = Kind(world).Make(seed);
            Assert.Empty(scenario.World.Problems(scenario.Repertoire));
            all.Add(await Examine(scenario, seed).RunAsync(policy(scenario), scenario.World, 400));
        }

        return Performance.Mean(all);
    }
}
