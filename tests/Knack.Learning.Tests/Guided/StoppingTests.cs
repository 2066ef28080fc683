using Knack.Bench.Worlds;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Learning.Tests.Guided;

public class StoppingTests
{
    [Fact]
    public async Task A_quick_verdict_has_its_whole_interval_above_the_rate_that_the_judge_rules_out_and_trials_in_every_state()
    {
        var all = await Playground.Many(8, seed => Playground.Of(
            world => world.States(4).Behaviour(Turn(1), reliability: 1).Goal(pose => pose == 0, 1).IdleUpTo(2).Sensing(), seed));

        Assert.All(all.Select(play => play.Learner.Assess()), assessment =>
        {
            Assert.InRange(assessment.Success.Low, 0.8 - 0.03, 1);
            Assert.All(assessment.States, state => Assert.InRange(state.Successes, 1, 100));
        });
    }

    [Theory]
    [InlineData("weak-75")]
    [InlineData("jammed-unfelt")]
    public async Task A_skill_that_misses_its_target_is_seldom_called_well_trained(string world)
    {
        var all = await Playground.Many(Fuzz.Rounds(4), seed => Playground.Of(world, seed));

        Assert.InRange(all.Average(play => play.Learner.Status == SkillStatus.Stuck ? 1 : 0), 0.85, 1);
    }

    [Fact]
    public async Task A_state_that_never_came_up_is_declined()
    {
        var all = await Playground.Many(6, seed => Playground.Of(
            world => Book(world, 6, states: 8).States(8, starting: 4).Sensing(), seed));

        Assert.All(all, play => Assert.All(
            Enumerable.Range(4, 4), state => Assert.Contains(play.Reading(state), play.Learner.Policy.Unsolved)));
    }

    [Fact]
    public async Task A_start_state_that_turns_up_late_undoes_the_verdict()
    {
        var play = await Playground.Of(world => Drawer(world.States(3, starting: 2)), 0).Play(rollouts: 400);
        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);

        play.Scenario = Playground.World(world => Drawer(world.States(3)), 0);
        while (play.Rollouts[^1].State != play.Reading(2))
        {
            await play.Play(rollouts: 1);
        }

        Assert.Equal(SkillStatus.Learning, play.Learner.Status);

        await play.Play();
        Assert.Equal(1, play.Solved, 6);

        static void Drawer(WorldBuilder world) =>
            world.Behaviour(FurtherWorlds.Only(1, 0)).Behaviour(FurtherWorlds.Only(2, 0)).Sensing();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.25)]
    public async Task A_state_that_nothing_solves_ends_play_with_a_diagnosis(double weight)
    {
        var all = await Playground.Many(6, seed => Playground.Of(
            world => world.Starts(1, 1, weight).Behaviour(state => state == 1 ? 0 : state, reliability: 1)
                .IdleUpTo(2).Sensing(), seed));

        // The idle behaviour's faults free the jammed state now and then, which must not pass for a solution.
        // A robot that has met it in under 3% of its resets may leave it unsolved, and there is at most one such.
        var met = all.Where(play =>
            play.Rollouts.Count(rollout => rollout.State == play.Reading(2)) >= 0.03 * play.Rollouts.Count);
        Assert.InRange(met.Count(), 5, 6);
        Assert.All(met, play =>
        {
            Assert.Equal(SkillStatus.Stuck, play.Learner.Status);
            var diagnosis = play.Learner.Assess().Diagnosis;
            Assert.Equal(play.Reading(2), Assert.Single(diagnosis.Unsolved).State);
            Assert.Contains(diagnosis.Unsolved[0].Tried, tried => tried.SequenceEqual(play.Leading(1, 0)));
            Assert.Equal(new[] { play.Reading(0), play.Reading(1) }.Order(), diagnosis.Solved.Order());
            Assert.InRange(play.Actions, 100, 2000);
        });
    }

    [Fact]
    public async Task Play_ends_when_the_basic_behaviour_cannot_reach_the_target()
    {
        var all = await Playground.Many(4, seed =>
            Playground.Of(world => Book(world, 5).Sensing().Goal(pose => pose == 0, 0.6), seed));

        Assert.All(all, play => Assert.Equal(SkillStatus.Stuck, play.Learner.Status));
        Assert.InRange(all.Average(play => play.Solved), 0.85, 1);
    }

    [Fact]
    public async Task Play_ends_when_nothing_ever_works_and_there_is_nothing_to_try()
    {
        var play = await Playground.Of(world => world.States(1).Goal(_ => false), 0).Play();

        Assert.Equal(SkillStatus.Stuck, play.Learner.Status);
        Assert.Equal("any", Assert.Single(play.Learner.Assess().Diagnosis.Unsolved).State);
    }

    [Fact]
    public async Task A_higher_target_takes_more_evidence()
    {
        var scenario = Playground.World(
            world => world.States(2).Behaviour(_ => 0, reliability: 1).Goal(state => state == 0, 1).Sensing(), 0);
        var strict =
            scenario with { Repertoire = scenario.Repertoire with { Skills = [scenario.Skill with { TargetSuccess = 0.97 }] } };
        var (usual, patient) = (await new Playground(scenario).Play(), await new Playground(strict).Play());

        Assert.Equal(SkillStatus.WellTrained, patient.Learner.Status);
        Assert.True(patient.Rollouts.Count > usual.Rollouts.Count + 10);
        Assert.True(patient.Learner.Assess().Success.Low > usual.Learner.Assess().Success.Low);
    }

    [Fact]
    public async Task A_behaviour_that_is_added_later_frees_a_stuck_skill()
    {
        var whole = Playground.Of(world => world.States(3)
            .Behaviour(state => state == 1 ? 0 : state, 1).Behaviour(state => state == 2 ? 0 : state, 1).Sensing(), 0);
        var repertoire = whole.Scenario.Repertoire;
        var others = repertoire.Behaviours.ExceptBy(whole.Leading(2, 0), each => each.Name);
        var lacking = whole.Scenario with { Repertoire = repertoire with { Behaviours = [.. others] } };
        var stuck = await new Playground(lacking).Play();
        Assert.Equal(SkillStatus.Stuck, stuck.Learner.Status);

        var before = stuck.Actions;
        var freed = await new Playground(whole.Scenario, journal: stuck.Agent.Journal).Play();

        Assert.Equal(SkillStatus.WellTrained, freed.Learner.Status);
        Assert.Equal(whole.Leading(2, 0), freed.Preparation(2));
        Assert.InRange(freed.Actions - before, 5, 200);
    }
}
