using Knack.Common;
using Knack.Control;

namespace Knack.Tests.Play;

public class ResetTests
{
    private static readonly string[] Poses = ["open", "ajar", "shut"];

    public static TheoryData<string, int, int> Learners =>
        new(from seed in Enumerable.Range(0, 3)
            from each in new[] { ("guided", 1), ("guided", 4), ("paper", 1) }
            select (each.Item1, each.Item2, seed));

    [Theory]
    [MemberData(nameof(Learners))]
    public async Task A_reset_that_does_nothing_is_warned_of(string learner, int readings, int seed)
    {
        var report = await Play(learner, readings, new Drawer(seed, (pose, _, _) => pose));

        Assert.Contains(report.Warnings, warning => warning.Contains("reset"));
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public async Task Resets_that_draw_or_cycle_or_favour_one_state_are_not(string learner, int readings, int seed)
    {
        Func<int, int, Random, int>[] resets =
        [
            (_, _, random) => random.Next(3),
            (_, count, _) => count % 3,
            (_, count, _) => 2 - count % 3,
            (_, count, _) => count % 2,
            (_, count, _) => count / 4 % 3,
            (_, _, random) => random.NextDouble() < 0.7 ? 0 : 2,
            (_, _, _) => 2,
        ];
        foreach (var (index, reset) in resets.Index())
        {
            var report = await Play(learner, readings, new Drawer(seed, reset));

            Assert.False(report.Warnings.Any(warning => warning.Contains("reset")), $"reset {index}");
        }
    }

    [Fact]
    public async Task A_drawer_that_was_open_from_the_first_start_on_is_warned_of()
    {
        var report = await Play("guided", 1, new Drawer(0, (pose, count, _) => count == 0 ? 0 : pose));

        Assert.Contains(report.Warnings, warning => warning.Contains("reset"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_policy_that_reads_nothing_does_not_hide_a_drawer_that_its_own_success_leaves_open(bool resetWorks)
    {
        var (random, isOpen) = (new SeededRandom(0), false);
        DelegateRobot robot = new(
            (_, _) => isOpen = resetWorks ? random.Next(2) == 0 : isOpen,
            name => name == "look" ? new(isOpen ? "open" : "shut")
                : new(new Dictionary<string, double?> { ["lux"] = random.NextDouble() }),
            move =>
            {
                isOpen |= move.Name == "pull";
                return true;
            },
            _ => isOpen);
        var agent = new Agent(new()
        {
            Behaviours = [new("tap")],
            Sensing = [new("light") { Measures = [new("lux")] }, new("look") { Reports = ["open", "shut"] }],
            Skills = [new("opening", new("pull"), "is-open")],
        });

        await agent.PlayOn(robot);

        var report = agent.Report("opening");
        Assert.Equal(!resetWorks, report.Warnings.Any(warning => warning.Contains("reset") && warning.Contains("'look'")));
        Assert.Contains(
            resetWorks ? "'look' read 'open' and 'shut'" : "'look' read 'open', but not 'shut'", report.StartsCovered);
    }

    [Fact]
    public async Task A_miss_in_a_rollout_that_reads_the_start_is_not_held_against_a_policy_that_tries_again()
    {
        var (random, isOpen) = (new SeededRandom(0), false);
        DelegateRobot robot = new(
            (_, _) => isOpen = false,
            _ => new(new Dictionary<string, double?> { ["lux"] = random.NextDouble() }),
            move =>
            {
                isOpen |= move.Name == "pull" && random.NextDouble() < 0.6;
                return true;
            },
            _ => isOpen);
        var agent = new Agent(new()
        {
            Sensing = [new("light") { Measures = [new("lux")] }],
            Skills = [new("opening", new("pull"), "is-open") { MaxTries = 6 }],
        });

        await agent.PlayOn(robot);

        var report = agent.Report("opening");
        var read = agent.Journal.Rollouts.Where(rollout => rollout.Steps[1].Kind == StepKind.Sense);
        Assert.Contains(read, rollout => rollout.Steps.Any(step => step is { Kind: StepKind.Check, Result: StepResult.Failed }));
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.All(report.Assessment.States, start => Assert.Equal(start.Trials, start.Successes));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task A_part_that_stays_where_it_was_left_is_warned_of(int seed, bool isTaught)
    {
        var agent = new Agent(SlideRobot.With(new("x"), SlideRobot.Grasping with { WorksIn = isTaught ? "taught" : null }));
        var robot = new SlideRobot(seed) { X = 0.45 };
        robot.Start = _ => robot.X;

        // Play ends early if an experiment leaves the part outside the familiar range.
        var stop = await Record.ExceptionAsync(() => agent.PlayOn(robot, rollouts: 60));

        Assert.True(stop is null || (stop is RobotFaultException && stop.Message.Contains("the reset")), stop?.ToString());
        Assert.Contains(agent.Report("grasping").Warnings, warning => warning.Contains("reset") && warning.Contains("'x'"));
    }

    [Fact]
    public async Task A_reset_that_leaves_the_part_in_a_strange_place_is_named_when_play_stops()
    {
        var (agent, robot) = (new Agent(SlideRobot.Repertoire), new SlideRobot());
        await agent.PlayOn(robot, rollouts: 20);
        robot.Start = _ => 0.9;

        var stop = await Assert.ThrowsAsync<RobotFaultException>(() => agent.PlayOn(robot, rollouts: 60));

        Assert.Contains("Check the sensor and the reset.", stop.Message);
    }

    [Fact]
    public async Task The_report_says_which_starts_the_figure_covers()
    {
        var agent = new Agent(SlideRobot.Repertoire);
        await agent.PlayOn(new SlideRobot { Start = luck => 0.4 + 0.09 * luck });
        var named = await Play("guided", 1, new Drawer(0, (_, count, _) => 2 * (count % 2)));

        Assert.Matches(@"'x' from 0\.(39|40|41)\d* to 0\.4[789]", agent.Report("grasping").StartsCovered);
        Assert.Empty(agent.Report("grasping").Warnings);
        Assert.Contains("'look' read 'open' and 'shut', but not 'ajar'", named.StartsCovered);
    }

    private static async Task<SkillReport> Play(string learner, int readings, Drawer drawer)
    {
        Repertoire repertoire = new()
        {
            Behaviours = [new("pull"), new("shove"), new("tap")],
            Sensing = [new("look") { Reports = Poses }],
            Skills = [new("take", new("reach"), "held") { MaxReadings = readings }],
        };
        var agent = new Agent(repertoire, options: new() { Learner = Knack.Learners.Named(learner) });
        await agent.PlayOn(drawer);
        return agent.Report("take");
    }

    /// <summary>It begins shut. A reset is given the pose, its own number and luck.</summary>
    private sealed class Drawer(int seed, Func<int, int, Random, int> reset) : ISimulatedRobot
    {
        private readonly SeededRandom random = new(seed);
        private int pose = 2, resets;

        public TimeProvider Clock { get; } = new SimulatedClock();

        public void Reseed(long seed)
        {
        }

        public ValueTask ResetAsync(string skill, string state, CancellationToken cancellation)
        {
            pose = reset(pose, resets++, random);
            return default;
        }

        public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) => new(new Sensation(Poses[pose]));

        public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
        {
            pose = behaviour.Name switch { "pull" when random.NextDouble() < 0.97 => 0, "shove" => 2, _ => pose };
            return new(BehaviourResult.Done);
        }

        public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(pose == 0);
    }
}
