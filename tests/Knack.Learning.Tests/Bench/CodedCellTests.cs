using Knack.Bench;
using Knack.Bench.Cells;
using Knack.Bench.Cells.Shop;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Bench;

public class CodedCellTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("die", 8.9)]
    [InlineData("unstack", 6.8)]
    [InlineData("singulate", 5.0)]
    [InlineData("peg-hole", 5.2)]
    [InlineData("thread", 4.9)]
    [InlineData("variants", 7.2)]
    [InlineData("glue", 3.8)]
    [InlineData("pivot", 6.4)]
    [InlineData("machine-door", 7.6)]
    [InlineData("dose", 7.6)]
    [InlineData("focus", 5.2)]
    [InlineData("hot-block", 6.2)]
    public void A_shop_cell_yields_to_its_expert_in_the_known_number_of_actions(string world, double actions)
    {
        var kind = WorldKind.All.Single(each => each.Name == world);

        var expert = Performance.Mean([.. Enumerable.Range(0, 50).Select(seed => kind.MakeCell(seed).RunExpert(100, seed))]);

        Assert.Equal(0.97, expert.Success, 0.012);
        Assert.Equal(actions, expert.Actions, 0.2);
    }

    [Fact]
    public void No_two_worlds_or_groups_share_a_name() =>
        Assert.Distinct(WorldKind.All.Select(kind => kind.Name).Concat(WorldKind.Groups.Select(group => group.Name)));

    [Theory]
    [InlineData(-0.1)]
    [InlineData(6.1)]
    [InlineData(double.NaN)]
    public void A_parameter_outside_its_range_throws(double value)
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => new Dose(0).Act("pour", value));

        Assert.Contains("'pour' was sent seconds", error.Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Glue(0).Try(value, 25));
    }

    [Fact]
    public void A_missing_parameter_throws() => Assert.Throws<ArgumentException>(() => new Dose(0).Act("pour"));

    [Fact]
    public void Behaviours_have_opaque_names_whose_meaning_depends_on_the_seed()
    {
        static string Pour(int seed) => new Dose(seed).Repertoire.Behaviours.Single(each => each.Parameters.Count > 0).Name;

        Assert.Equal(["b00", "b01", "b02", "b03"], new Dose(0).Repertoire.Behaviours.Select(behaviour => behaviour.Name));
        Assert.Equal(4, Enumerable.Range(0, 30).Select(Pour).Distinct().Count());
    }

    [Fact]
    public void A_twin_has_the_same_laws_and_its_own_luck()
    {
        static CellNumbers Read(int laws, int luck) => new Gauge(laws).Twin(luck).ReadNumbers("dial");

        Assert.Equal(Read(1, 1)["start"], Read(1, 1)["start"]);
        Assert.NotEqual(Read(1, 1)["start"], Read(1, 2)["start"]);
        Assert.Equal(Read(1, 1)["law"], Read(1, 2)["law"]);
        Assert.NotEqual(Read(1, 1)["law"], Read(2, 1)["law"]);
    }

    [Fact]
    public void A_measure_or_a_whole_sensing_action_can_fail_to_measure()
    {
        Gauge cell = new(0);

        Assert.Null(cell.Sense("dial").Measures["broken"]);
        Assert.Equal(double.NaN, cell.ReadNumbers("dial")["broken"]);
        Assert.Equal([null, null], cell.Sense("dark").Measures.Values);
    }

    [Fact]
    public void An_expert_cannot_go_beyond_the_limits_of_the_skill()
    {
        CellRun run = new(new Gauge(0));
        run.ReadNumbers("dial");
        run.Try();

        Assert.Equal(3, run.Actions);
        Assert.Throws<InvalidOperationException>(() => run.ReadNumbers("dial"));
        Assert.Throws<InvalidOperationException>(() => run.Try());
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task An_examined_run_fails_if_it_reads_too_often(int readings, bool succeeds)
    {
        CodedScenario scenario = new(new Gauge(0));
        var robot = scenario.RobotForRuns(withFaults: false);
        await robot.ResetAsync(scenario.Skill.Name, null, Token);
        for (var i = 0; i < readings; i++)
        {
            await robot.SenseAsync("dial", Token);
        }

        await robot.BehaveAsync(scenario.Skill.Basic, Token);

        Assert.Equal(succeeds, await robot.CheckAsync(scenario.Skill.Success, Token));
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_play_whatever_the_robot_did_before()
    {
        CodedScenario scenario = new(new Dose(1));
        var robot = scenario.RobotForPlay();
        async Task<double[]> ReadingsAsync(int seed)
        {
            Agent agent = new(scenario.Repertoire, options: new() { Seed = seed });
            await agent.PlayAsync(robot, new() { Rollouts = 8 }, Token);
            var steps = agent.Journal.Rollouts.SelectMany(rollout => rollout.Steps);
            return [.. steps.Where(step => step.Reading is not null).Select(step => step.Reading.Number("grams"))];
        }

        var first = await ReadingsAsync(1);

        Assert.NotEqual(first, await ReadingsAsync(2));
        Assert.Equal(first, await ReadingsAsync(1));
    }

    [Theory]
    [InlineData(SkillStatus.WellTrained, 2500, 0.82, true)]
    [InlineData(SkillStatus.WellTrained, 2501, 0.9, false)]
    [InlineData(SkillStatus.WellTrained, 100, 0.819, false)]
    [InlineData(SkillStatus.Stuck, 100, 0.9, false)]
    public void A_play_is_solved_if_it_ends_well_trained_in_time_and_near_the_target(
        SkillStatus status, int actions, double success, bool solved) =>
        Assert.Equal(solved, new Career(status, actions, success, 0.85, null).IsSolved);

    [Fact]
    public void The_whole_pools_the_solved_plays_and_a_hopeless_world_has_none()
    {
        static Career Good(int actions) => new(SkillStatus.WellTrained, actions, 0.9, 0.85, null);
        Standing easy = new("easy", "guided", [Good(50), Good(60), Good(190)]);
        Standing hopeless = new("hopeless", "guided", [Good(400)]) { IsHopeless = true };

        var overall = Assert.Single(Overall.Of([easy, hopeless]));

        Assert.Equal(0.75, overall.SolvedShare);
        Assert.Equal(60, overall.MedianSolved);
        Assert.Equal(200, overall.GeometricMean, 6);
    }

    /// <summary>It shows its one law and its start, and always works.</summary>
    private sealed class Gauge : CodedCell
    {
        private double start;

        public Gauge(long seed)
            : base(seed)
        {
            Miss = 0;
            MaxReadings = 1;
            var law = Laws.Uniform(0, 1);
            AddMeasures("dial", [new("law"), new("start"), new("broken")], () => [law, start, null]);
            AddMeasures("dark", [new("x"), new("y")], () => null);
        }

        protected override void Scatter() => start = Luck.Uniform(0, 1);

        protected override bool Works() => true;

        protected override void Expert(CellRun run) => run.Try();
    }
}
