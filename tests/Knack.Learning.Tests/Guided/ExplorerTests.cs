using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Guided;

public class ExplorerTests
{
    [Theory]
    [InlineData("bar-turn")]
    [InlineData("grip")]
    public async Task Parameters_begin_modestly_and_never_leave_their_range(string world)
    {
        var play = await Playground.Of(world, 3).Play(rollouts: 30);

        var behaviours = play.Scenario.Repertoire.Behaviours.Append(play.Scenario.Skill.Basic);
        Assert.All(behaviours.SelectMany(each => each.Parameters, ValueTuple.Create), pair =>
        {
            var (behaviour, parameter) = pair;
            var sent = play.Rollouts.SelectMany(rollout => rollout.Steps).Where(step => step.Name == behaviour.Name)
                .Select(step => step.Values[parameter.Name]).ToList();
            Assert.InRange(Math.Abs(sent[0] - parameter.Neutral), 0, (parameter.Max - parameter.Min) / 4);
            Assert.All(sent, value => Assert.InRange(value, parameter.Min, parameter.Max));
        });
    }

    [Fact]
    public async Task A_step_that_every_start_needs_and_no_reading_shows_is_learnt_once()
    {
        var (plain, primed) = (await UntilSolved("misread-10"), await UntilSolved("primer"));

        // Finding it afresh for each of the four starts would cost about four times as much.
        Assert.InRange(primed, 10, 4 * plain);

        static async Task<double> UntilSolved(string world) => (await new Comparison(8).RunAsync(
            WorldKind.All.Single(kind => kind.Name == world), Contender.All[0], TestContext.Current.CancellationToken))
                .Percentile(50);
    }

    [Fact]
    public async Task Once_the_way_is_known_only_a_lone_miss_is_checked_again()
    {
        var play = await Playground.Of(
            world => world.States(2).Behaviour(state => 1 - state, 1).Goal(state => state == 0, 1).Sensing(), 0)
            .Play(rollouts: 80);

        // One miss in the wrong state leaves a small chance that the move is needless. A second one settles that.
        var experiments = play.Rollouts.Skip(30).Where(rollout => !rollout.Policy.Followed).ToList();
        Assert.InRange(experiments.Count, 0, 1);
        Assert.All(experiments, rollout => Assert.Equal(Outcome.Failure, rollout.Outcome));
    }
}
