using Knack.Bench.Cells.Offsets;
using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Tests.Guided;

/// <summary>Parameters of the basic behaviour that have to follow measures.</summary>
public class FollowingTests
{
    private static readonly long Seed = SeededRandom.Derive(0, 1);

    [Theory]
    [InlineData("pick-place", 900)]
    [InlineData("pick-place-mm", 900)]
    [InlineData("push", 900)]
    [InlineData("pick-place-score", 400)]
    [InlineData("pick-place-follows", 200)]
    public async Task What_the_engineer_knows_gets_the_job_solved_within_its_budget(string world, int budget)
    {
        var cell = WorldKind.All.Single(kind => kind.Name == world).Draw(Seed);

        var report = await SolveAsync(cell, budget);

        Assert.DoesNotContain(report.Assessment.Findings, finding => finding.Contains("wrong", StringComparison.Ordinal));
        Assert.DoesNotContain(report.RulePolicy.Rules.SelectMany(rule => rule.Measures()), used => used.Measure == "brightness");
    }

    [Theory]
    [InlineData("pick_dx", "part_y", "part_x")]
    [InlineData("place_dy", "camera.goal_z", "goal_y")]
    public async Task A_wrong_hint_is_overcome_and_is_the_only_one_called_wrong(string name, string said, string right)
    {
        PickPlace job = new(Seed);
        var cell = new CodedScenario(job).WithBasicParameters((parameter, place) =>
            parameter with { Taught = 0, Follows = parameter.Name == name ? said : job.Sources[place] });

        var report = await SolveAsync(cell, budget: 900);

        var verdict = Assert.Single(report.Assessment.Findings, finding => finding.Contains("wrong", StringComparison.Ordinal));
        Assert.Matches(
            $"^The hint that '{name}' of 'basic' follows '{said}' was wrong: (it follows '{right}'|the tries speak against it).$",
            verdict);
    }

    [Fact]
    public async Task The_taught_values_are_sent_where_they_were_taught_however_far_from_the_middle()
    {
        Selector dial = new(works: 88);

        var agent = await dial.PlayAsync(taught: 90, rollouts: 2);

        Assert.Equal([90, 90], dial.Sent);
        Assert.All(agent.Journal.Rollouts, rollout => Assert.Equal(Outcome.Success, rollout.Outcome));
    }

    [Fact]
    public async Task Taught_values_that_do_not_work_are_given_up_and_called_wrong()
    {
        Selector dial = new(works: 60);

        var report = (await dial.PlayAsync(taught: 90, rollouts: null)).Report("set");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.StartsWith(
            "The taught values of 'turn' are wrong: in 'taught' they missed in ", report.Assessment.Findings[0],
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Play_that_has_succeeded_only_where_it_was_taught_asks_for_hints_and_not_for_a_behaviour()
    {
        SeededRandom random = new(1);
        var (x, dx) = (0.0, 0.0);
        DelegateRobot robot = new(
            (_, state) => x = state is null ? 5 + random.NextDouble() : 0,
            _ => new(new Dictionary<string, double?> { ["x"] = x + (0.001 * random.Normal()) }),
            move => double.IsFinite(dx = move.Values["dx"]),
            _ => Math.Abs(dx - x) < 0.1);
        Behaviour grasp = new("grasp") { Parameters = [new("dx", -1, 1) { Taught = 0 }] };
        Agent agent = new(new()
        {
            Sensing = [new("camera") { Measures = [new("x")] }],
            Skills = [new("pick", grasp, "held") { WorksIn = "taught" }],
        });

        await agent.PlayAsync(robot, new() { MaxActions = 150 }, TestContext.Current.CancellationToken);

        var cause = agent.Report("pick").Assessment.Diagnosis.Causes[0];
        Assert.Equal(CauseKind.ParametersNotFound, cause.Kind);
        Assert.EndsWith(
            "give the measure that each 'follows', or a 'score' from the check.", cause.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(600)]
    [InlineData(40)]
    public void The_gains_are_drawn_as_their_density_says(double unitSlope)
    {
        FollowingPrior prior = new(unitSlope);
        SeededRandom random = new(1);
        var drawn = Enumerable.Range(0, 20_000).Select(_ => prior.Draw(random)).ToList();

        Assert.All([-0.65, -0.3, 0, 0.55, 0.65, 0.75, 1.5, 30], slope =>
        {
            var integral = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(prior.DensityOf, -30, slope, 60_000);
            Assert.Equal(integral, drawn.Count(each => each < slope) / (double)drawn.Count, 0.015);
        });
    }

    /// <summary>Successes at one point, none of them taught, tell nothing of what a parameter follows.</summary>
    [Fact]
    public void With_nothing_to_go_on_a_hint_is_believed_but_not_certain()
    {
        Notebook notes = new(1);
        notes.Add(false, [.. notes.Look(-1, -1), Notebook.Tapping(), .. notes.Look(1, 1)]);
        Trial hit = new(new([0, 0]), [0], Hit: true);
        double ShareFollowingY(int hinted)
        {
            LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, [new(new("p", -3, 3))], moved: [])
            {
                Hinted = [hinted],
            };
            return Enumerable.Range(1, 20)
                .SelectMany(count => new DomainSampler(prior, [.. Enumerable.Repeat(hit, count)]).Sample())
                .Average(each => each.Regions[0].WindowOn(2)?.Variables.Contains(1) == true ? 1.0 : 0);
        }

        Assert.InRange(ShareFollowingY(hinted: 1), 0.85, 0.99);
        Assert.InRange(ShareFollowingY(hinted: -1), 0.25, 0.5);
        Assert.InRange(ShareFollowingY(hinted: 0), 0.01, 0.3);
    }

    [Fact]
    public void Hints_make_no_further_region_likelier()
    {
        Notebook notes = new(1);
        notes.Add(false, [.. notes.Look(-1, -1), Notebook.Tapping(), .. notes.Look(1, 1)]);
        Dial[] parameters = [.. "abcd".Select(name => new Dial(new($"{name}", -3, 3)))];
        LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, parameters, moved: []) { Hinted = [0, 1, 0, 1] };
        Trial HitAt(double x, double y) => new(new([x, y]), [x, y, x, y], Hit: true);
        Trial[] hits = [.. Enumerable.Range(0, 20).Select(_ => HitAt(notes.Any(), notes.Any()))];

        var drawn = new DomainSampler(prior, hits).Sample();

        Assert.InRange(drawn.Average(hypothesis => hypothesis.Regions.Length), 1, 1.3);
    }

    private static async Task<SkillReport> SolveAsync(Challenge cell, int budget)
    {
        var token = TestContext.Current.CancellationToken;
        Agent agent = new(cell.Repertoire, options: new() { Seed = SeededRandom.Derive(Seed, 0) });
        await agent.PlayAsync(cell.RobotForPlay(), new() { MaxActions = budget }, token);
        var report = agent.Report(cell.Skill.Name);
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(await new Examiner(cell, agent, token).SuccessAsync(report.RulePolicy), 0.82, 1);
        return report;
    }

    /// <summary>A dial from 0 to 100 that has to be set within 6 of some value.</summary>
    private sealed class Selector(double works)
    {
        public List<double> Sent { get; } = [];

        public async Task<Agent> PlayAsync(double taught, int? rollouts)
        {
            Behaviour turn = new("turn") { Parameters = [new("to", 0, 100) { Taught = taught }] };
            Agent agent = new(new() { Skills = [new("set", turn, "done") { WorksIn = "taught" }] });
            DelegateRobot robot = new((_, _) => { }, _ => new("any"), Turn, _ => Math.Abs(Sent[^1] - works) < 6);
            await agent.PlayAsync(robot, new() { Rollouts = rollouts }, TestContext.Current.CancellationToken);
            return agent;
        }

        private bool Turn(Behaviour move)
        {
            Sent.Add(move.Values["to"]);
            return true;
        }
    }
}
