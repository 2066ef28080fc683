using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Policies;
using Knack.Robots;

namespace Knack.Learning.Tests.Guided;

public class CoupledCellTests
{
    [Fact]
    public async Task A_second_sensing_action_is_asked_only_where_the_first_leaves_the_pose_open()
    {
        var (scenario, policy, success) = await PlayAsync("either-side");

        var open = scenario.Expert.Rules.First(rule => rule.When.Count == 2).When;
        Assert.InRange(success, 0.93, 1);
        Assert.All(policy.Rules, rule => Assert.Equal(
            rule.When[0] == open[0], rule.SensingUsed().Contains(open[1].SensingUsed().Single())));
    }

    /// <summary>
    /// A fault that undoes the step also scatters the yaw, so here the step may just as well come before the look.
    /// </summary>
    [Fact]
    public async Task No_run_over_numbers_tries_without_the_step_that_no_reading_shows()
    {
        var seed = SeededRandom.Derive(0, 0);
        var play = await new Playground(WorldKind.All.Single(kind => kind.Name == "bar-centring").Make(seed), new()
        {
            Seed = SeededRandom.Derive(seed, 0),
        }).Play();
        var (robot, centre) = (new DescribedRobot(play.Scenario.World), play.Scenario.Expert.Rules[0].Steps[0].Name);

        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);
        Assert.InRange(await play.RealSuccess(), 0.88, 1);
        for (var run = 0; run < 200; run++)
        {
            var result = await play.Agent.RunAsync(robot, "skill", new() { Reset = true }, TestContext.Current.CancellationToken);
            Assert.Contains(centre, result.Steps.Select(step => step.Name));
        }
    }

    [Fact]
    public async Task A_step_that_no_reading_shows_comes_after_the_last_look()
    {
        var (scenario, policy, success) = await PlayAsync("centring");

        var centre = scenario.Expert.Rules[0].Steps[0].Name;
        Assert.InRange(success, 0.88, 1);
        Assert.All(policy.Rules.Where(rule => !rule.Declines), rule =>
            Assert.Contains(centre, rule.Steps.Skip(rule.LookAgainAfter ?? 0).Select(step => step.Name)));
    }

    [Theory]
    [InlineData("door")]
    [InlineData("forces")]
    [InlineData("held-out-6")]
    public async Task The_cell_is_learnt_to_within_five_points_of_its_expert(string world) =>
        Assert.InRange((await PlayAsync(world)).Success, 0.92, 1);

    /// <summary>Sixteen robots reach 91% on average, which is short of the expert.</summary>
    [Fact]
    public async Task A_lid_that_is_often_misread_is_learnt_to_beyond_the_target() =>
        Assert.InRange((await PlayAsync("blurred-lid")).Success, 0.88, 1);

    /// <summary>About one robot in ten ends stuck here.</summary>
    [Fact]
    public async Task Most_robots_learn_the_hardest_held_out_cell_to_within_five_points_of_its_expert()
    {
        var standing = await new Comparison(5) { ToTheEnd = true, TracksSolved = false }.RunAsync(
            WorldKind.All.Single(kind => kind.Name == "held-out-8"), Contender.All[0], TestContext.Current.CancellationToken);

        Assert.InRange(standing.Careers.Count(each => each is { Status: SkillStatus.WellTrained, RealSuccess: >= 0.92 }), 3, 5);
    }

    [Fact]
    public void The_trials_that_a_proof_takes_follow_from_the_divergence_of_the_rates()
    {
        var divergence = (0.95 * Math.Log(0.95 / 0.82)) + (0.05 * Math.Log(0.05 / 0.18));

        Assert.Equal(Math.Log(20) / divergence, SequentialTest.TrialsToProve(0.95, 0.85), 6);
        Assert.Equal(double.PositiveInfinity, SequentialTest.TrialsToProve(0.84, 0.85));
    }

    private static async Task<(Scenario Scenario, RulePolicy Policy, double Success)> PlayAsync(string world)
    {
        var (seed, token) = (SeededRandom.Derive(0, 0), TestContext.Current.CancellationToken);
        var scenario = WorldKind.All.Single(kind => kind.Name == world).Make(seed);
        Agent agent = new(scenario.Repertoire, options: new() { Seed = SeededRandom.Derive(seed, 0) });
        await agent.PlayAsync(new DescribedRobot(scenario.World), cancellation: token);
        var report = agent.Report(scenario.Skill.Name);
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        return (scenario, report.RulePolicy, await new Examiner(scenario, agent, token).SuccessAsync(report.RulePolicy));
    }
}
