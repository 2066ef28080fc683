using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Searching;
using Knack.Robots;

namespace Knack.Learning.Tests.Guided;

public class SearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Its_routes_are_as_short_as_those_of_an_exhaustive_search(int seed)
    {
        var random = new SeededRandom(seed);
        int[][] effects = [[1, 2, 3, 4, 0], [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]];
        Array.ForEach(effects[1..], random.Shuffle);
        var play = Playground.Of(
            world =>
            {
                world.States(5).Goal(state => state == 0, 1).Sensing();
                Array.ForEach(effects, effect => world.Behaviour(state => effect[state], reliability: 1));
            },
            seed);

        var planned = PolicySearch.Find(play.ModelOfRandomPlay(200), maxReadings: 1)
            .ToTable(_ => play.Scenario.Repertoire.Sensing[0].Reports);

        Assert.Equal(1, play.Scenario.Solved(planned), 6);
        Assert.All(Enumerable.Range(0, 5), start =>
            Assert.Equal(Distance(start, effects), planned.Preparations[play.Reading(start)].Count));
    }

    [Theory]
    [InlineData(1, 0.4, 0.65)]
    [InlineData(10, 0.9, 1)]
    public async Task The_evaluators_outlook_for_a_turn_that_slips_is_what_runs_give(int readings, double least, double most)
    {
        var play = Playground.Of(
            world => world.States(4).Uncertain(Sticky, reliability: 1).Goal(pose => pose == 0, 1).Sensing(), 0);

        var model = play.ModelOfRandomPlay(400);
        var policy = PolicySearch.Find(model, readings);
        var outlook = Evaluator.Impartial(model).Rate(policy).Outlook;
        var real = await play.RealSuccess(policy);

        Assert.InRange(real, least, most);
        Assert.InRange(outlook.Success, real - 0.08, real + 0.08);

        static Chances Sticky(int pose) => Chances.Of((WorldBuilder.State((pose + 1) % 4), 0.6), (WorldBuilder.State(pose), 0.4));
    }

    private static int Distance(int start, int[][] effects)
    {
        var (steps, reached) = (0, new[] { start });
        for (; !reached.Contains(0); steps++)
        {
            reached = [.. reached.SelectMany(state => effects.Select(effect => effect[state])).Distinct()];
        }

        return steps;
    }
}
