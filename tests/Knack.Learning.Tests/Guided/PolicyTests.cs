using Knack.Bench.Worlds;
using Knack.Common;

namespace Knack.Learning.Tests.Guided;

public class PolicyTests
{
    [Theory]
    [InlineData("book-5", 3)]
    [InlineData("quarter-turn-20", 6)]
    [InlineData("latch", 3)]
    [InlineData("grid", 16)]
    public async Task The_final_policy_has_no_needless_step_and_is_nearly_the_shortest(string world, int fewest)
    {
        var all = await Playground.Many(10, seed => Playground.Of(world, seed));

        Assert.InRange(all.Count(HasNeedlessStep), 0, 1);
        Assert.InRange(
            all.Average(play => play.Learner.Policy.Preparations.Values.Sum(route => route.Count)), fewest, fewest + 1);

        static bool HasNeedlessStep(Playground play) => play.Learner.Policy is var policy && policy.Preparations.Any(state =>
            Enumerable.Range(0, state.Value.Count).Any(step => play.Solved <= play.Scenario.Solved(policy with
            {
                Preparations = new Dictionary<string, IReadOnlyList<string>>(policy.Preparations)
                {
                    [state.Key] = [.. state.Value.Where((_, index) => index != step)],
                },
            })));
    }

    [Theory]
    [InlineData(null, 17)]
    [InlineData(150, 19)]
    public async Task The_quicker_of_two_equal_behaviours_wins(int? rollouts, int least)
    {
        var all = await Playground.Many(20, seed => Playground.Of(world => Twins(world, (0.95, 10), (0.95, 2)), seed), rollouts);

        Assert.InRange(all.Count(play => play.Described(play.Preparation(1).Single()).Duration.TotalSeconds == 2), least, 20);
    }

    [Fact]
    public async Task The_more_reliable_behaviour_wins_although_it_is_slower()
    {
        var all = await Playground.Many(10, seed =>
            Playground.Of(world => Twins(world, (0.98, 3), (0.4, 1)), seed), rollouts: 150);

        Assert.InRange(all.Count(play => play.Preparation(1) is [var only] && play.Described(only).Reliability == 0.98), 9, 10);
    }

    [Fact]
    public async Task A_miss_after_a_grasp_counts_although_nothing_could_be_read_there()
    {
        var all = await Playground.Many(4, seed => Playground.Of("grasp", seed), rollouts: 150);

        Assert.All(all, play => Assert.InRange(
            play.Rollouts.Where(each => each is { Outcome: Outcome.Failure, Policy.Followed: false })
                .CountBy(each => $"{each.State} {string.Join(' ', each.Preparation)}").Max(each => each.Value), 1, 8));
    }

    [Fact]
    public async Task Cells_that_know_the_same_begin_with_different_behaviours()
    {
        var all = await Playground.Many(
            8, cell => new(Playground.World("book-100", 0), new() { Cell = $"cell-{cell}" }), rollouts: 20);

        Assert.InRange(all.Select(play => play.Rollouts.SelectMany(each => each.Preparation).First()).Distinct().Count(), 6, 8);
    }

    [Fact]
    public async Task Sensing_is_dropped_when_one_behaviour_serves_every_state()
    {
        var all = await Playground.Many(6, seed => Playground.Of(
            world => world.Starts(0, 1, 1, 1).Behaviour(_ => 0).IdleUpTo(4).Sensing(), seed));

        Assert.All(all, play => Assert.Equal(1, play.Solved, 6));
        Assert.InRange(all.Count(play => play.Learner.Policy.Sensing == "none"), 5, 6);
    }

    [Fact]
    public async Task Further_play_finds_another_route_when_a_behaviour_breaks()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var play = await Playground.Of("book-5", seed).Play(rollouts: 300);
            var broken = play.Described(play.Preparation(2)[0]);
            var world = play.Scenario.World;
            play.Scenario = play.Scenario with
            {
                World = world with { Behaviours = [.. world.Behaviours.Select(each => each == broken ? new(each.Name) : each)] },
            };
            Assert.InRange(play.Solved, 0, 0.75);

            await play.Play(rollouts: 80);

            Assert.Equal(1, play.Solved, 6);
        }
    }

    [Fact]
    public async Task An_outage_of_the_basic_behaviour_leaves_no_trace_in_the_policy()
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var play = await Playground.Of("quarter-turn-20", seed).Play();
            var whole = play.Scenario;
            play.Scenario = whole with
            {
                World = whole.World with { Behaviours = [.. whole.World.Behaviours.SkipLast(1), new("basic")] },
            };
            await play.Play(rollouts: 20);
            Assert.Equal(SkillStatus.Learning, play.Learner.Status);

            play.Scenario = whole;
            await play.Play(rollouts: 80);

            Assert.Equal([0, 3, 2, 1], Enumerable.Range(0, 4).Select(pose => play.Preparation(pose).Count));
        }
    }

    [Fact]
    public async Task A_shortcut_that_often_trips_a_limit_loses_to_a_longer_route()
    {
        string[] poses = ["a", "b", "c", "d"];
        Repertoire repertoire = new()
        {
            Behaviours = [new("quarter"), new("half")],
            Sensing = [new("look") { Reports = poses }],
            Skills = [new("skill", new("basic"), "done")],
        };
        var avoided = 0;
        for (var seed = 0; seed < 10; seed++)
        {
            var (random, pose) = (new SeededRandom(seed), 0);
            var agent = new Agent(repertoire, options: new() { Seed = seed });
            await agent.PlayAsync(
                new DelegateRobot((_, _) => pose = random.Next(4), _ => new(poses[pose]), Behave, _ => pose == 0),
                cancellation: TestContext.Current.CancellationToken);
            avoided += agent.Report("skill").Policy.Preparations.Values.Any(route => route.Contains("half")) ? 0 : 1;

            bool Behave(Behaviour behaviour)
            {
                pose = (pose + behaviour.Name switch { "quarter" => 1, "half" => 2, _ => 0 }) % 4;
                return behaviour.Name != "half" || random.NextDouble() > 0.35;
            }
        }

        Assert.InRange(avoided, 9, 10);
    }

    [Fact]
    public async Task Without_creativity_and_boredom_no_rollout_has_two_behaviours()
    {
        var play = await new Playground(Playground.World("book-20", 1), new() { Creativity = false, Boredom = false }).Play();

        Assert.Equal(1, play.Solved, 6);
        Assert.All(play.Rollouts, rollout => Assert.InRange(rollout.Steps.Count(step => step.Kind == StepKind.Behave), 0, 1));
    }

    [Fact]
    public async Task A_behaviour_is_not_planned_where_it_is_forbidden()
    {
        var free = Playground.Of("book-5", 2);
        var (scenario, halfTurn) = (free.Scenario, free.Leading(2, 0).Single());
        var skill = scenario.Skill with { Forbidden = [new(halfTurn, [free.Reading(2)])] };
        var play = await new Playground(
            scenario with { Repertoire = scenario.Repertoire with { Skills = [skill] } }).Play(rollouts: 150);

        Assert.Equal(1, play.Solved, 6);
        Assert.Equal(2, play.Preparation(2).Count);
        Assert.InRange(play.Rollouts.Count(rollout => rollout.Steps[^1].Result == StepResult.Forbidden), 0, 6);
    }

    [Fact]
    public async Task The_memory_view_shows_the_policy_and_the_turns()
    {
        var play = await Playground.Of("book-5", 3).Play();
        var view = ((IInspectable)play.Learner).Inspect();

        Assert.Equal(1, view.Sensing.Values.Sum(), 6);
        var choices = view.Choices.Where(edge => edge.Sensing == "sense-0" && edge.State == play.Reading(1));
        Assert.Equal(play.Preparation(1), choices.MaxBy(edge => edge.Probability).Preparation);
        Assert.Contains(view.Transitions, edge => edge.From == play.Reading(1) && edge.To == play.Reading(0)
            && edge.Probability > 0.7);
    }

    /// <summary>Two behaviours with the same effect. Each spoils the goal state, so that the policy has to sense.</summary>
    private static void Twins(WorldBuilder world, params (double Reliability, double Seconds)[] twins)
    {
        world.States(2).Sensing();
        Array.ForEach(twins, twin => world.Behaviour(state => 1 - state, twin.Reliability, twin.Seconds));
        world.IdleUpTo(4);
    }
}
