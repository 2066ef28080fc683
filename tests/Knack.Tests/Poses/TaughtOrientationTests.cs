using Knack.Reports;
using static Knack.Tests.Poses.BarCell;
using static Knack.Tests.Poses.Posing;

namespace Knack.Tests.Poses;

/// <summary>Where a pose's turns are counted from, as the journal and the project change.</summary>
public sealed class TaughtOrientationTests
{
    private const string Rules = """
        If bar_yaw is -8 to 8: grasp
        Otherwise: turn(degrees = bar_yaw); look again
        """;

    private static readonly PoseMeasure Bar = new("bar");
    private static readonly PoseMeasure Declared = Bar with { Taught = Taught(Yaw(TaughtYaw) * Roll(180)) };

    /// <summary>A skill that was played until it was well-trained. No test may change its journal.</summary>
    private static readonly Lazy<Task<Agent>> Trained = new(() => PlayAsync(new(With(Bar)), rollouts: null));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_pose_with_either_sign_is_learnt_as_a_yaw_from_the_reading_in_works_in()
    {
        var agent = await Trained.Value;
        var report = agent.Report(BarCell.Skill);

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Rollouts, 1, 100);
        Assert.All(report.RulePolicy.Rules.SelectMany(rule => rule.Measures()), used => Assert.Equal("bar_yaw", used.Measure));
        Assert.Empty(report.Warnings);
        Assert.InRange(double.RadiansToDegrees(TaughtBy(agent).Rotation.AngleTo(Declared.Taught.Value.Rotation)), 0, 2);
        Assert.Contains("in 'works-in' in rollout 1", Assert.Single(PoseFindings.Of(agent.Learnt(BarCell.Skill).Senses)));
    }

    [Fact]
    public async Task Declaring_the_orientation_that_play_found_changes_nothing()
    {
        var agent = await Trained.Value;
        var printed = $"{TaughtBy(agent)}".Trim('[', ']').Split(',').Select(double.Parse).ToList();

        var declared = new Agent(With(Bar with { Taught = new(printed[0], printed[1], printed[2], printed[3]) }), agent.Journal);

        Assert.Equal(SkillStatus.WellTrained, declared.Report(BarCell.Skill).Status);
        Assert.Equal(agent.Learnt(BarCell.Skill).Version, declared.Learnt(BarCell.Skill).Version);
    }

    [Theory]
    [InlineData("taught")]
    [InlineData("symmetry")]
    public async Task Another_declaration_reads_the_stored_poses_anew_and_their_verdicts_prove_nothing(string key)
    {
        var journal = (await Trained.Value).Journal;
        var edited = key == "taught" ? Bar with { Taught = Taught(Yaw(TaughtYaw + 40) * Roll(180)) } : Bar with { Symmetry = 2 };

        var agent = new Agent(With(edited), journal);
        var report = agent.Report(BarCell.Skill);

        Assert.Equal(SkillStatus.Learning, report.Status);
        Assert.Contains(report.Warnings, warning => warning.Contains("'camera'") && warning.Contains("Play it again"));
        var period = key == "taught" ? 360 : 180;
        Assert.All(YawsIn(journal.Rollouts).Zip(YawsIn(agent.Learnt(BarCell.Skill).History.Evidence)), pair =>
        {
            Assert.InRange(pair.Second, -period / 2, period / 2);
            Assert.InRange(Math.IEEERemainder(pair.Second - pair.First - (key == "taught" ? 40 : 0), period), -2, 2);
        });
    }

    [Fact]
    public async Task The_first_reading_stays_the_taught_one_until_the_sensing_action_is_forgotten()
    {
        var agent = await PlayAsync(new(With(Bar, worksIn: null)), rollouts: 4);
        var first = TaughtBy(agent);
        Assert.Equal(0, YawsIn(agent.Journal.Rollouts).First(), tolerance: 0.001);

        agent.Journal.Void(1);
        agent.Journal.Forget("turn");
        agent.Journal.Forget("grasp");
        Assert.Equal(first, TaughtBy(agent));
        Assert.Equal(first, TaughtBy(new(With(Bar, worksIn: null), agent.Journal, new() { Cell = "second" })));

        agent.Journal.Forget("camera");
        await PlayAsync(agent, rollouts: 1);

        Assert.NotEqual(first, TaughtBy(agent));
        Assert.Equal(0, YawsIn(agent.Learnt(BarCell.Skill).History.Evidence).First(), tolerance: 0.001);
    }

    [Fact]
    public async Task Play_that_is_resumed_after_every_rollout_reads_the_same_numbers()
    {
        var whole = await PlayAsync(new(With(Bar)), rollouts: 6);
        var journal = new MemoryJournal();
        for (var rollout = 0; rollout < 6; rollout++)
        {
            await PlayAsync(new(With(Bar), journal), rollouts: 1);
        }

        Assert.Equal(YawsIn(whole.Journal.Rollouts), YawsIn(journal.Rollouts));
    }

    [Fact]
    public async Task A_later_reading_in_works_in_takes_over_from_the_first_at_all()
    {
        var journal = (await PlayAsync(new(With(Bar, worksIn: null)), rollouts: 2)).Journal;
        var agent = new Agent(With(Bar), journal);
        var taught = (await Trained.Value).Journal.Rollouts[0];
        Assert.NotEqual(TaughtBy(await Trained.Value), TaughtBy(agent));

        journal.Finish(taught, [], replay: null);

        Assert.Equal(TaughtBy(await Trained.Value), TaughtBy(agent));
        var learnt = agent.Learnt(BarCell.Skill);
        Assert.Equal([true, true, false], learnt.History.Evidence.Select(learnt.Task.Versions.IsOutdated));
    }

    [Fact]
    public async Task A_prior_is_counted_from_this_projects_orientation()
    {
        var prior = (await Trained.Value).Journal;
        var turned = Bar with { Taught = Taught(Yaw(TaughtYaw + 40) * Roll(180)) };

        var evidence = new Agent(With(turned), options: new() { Prior = prior }).Learnt(BarCell.Skill).Task.Prior.Value;

        Assert.Equal(prior.Rollouts.Count, evidence.Count);
        Assert.All(YawsIn(prior.Rollouts).Zip(YawsIn(evidence)),
            pair => Assert.InRange(Math.IEEERemainder(pair.Second - pair.First, 360), 38, 42));
    }

    [Fact]
    public async Task Written_rules_on_a_turn_run_at_once_with_a_declared_orientation_and_are_refused_without()
    {
        var agent = new Agent(With(Declared, rules: Rules));

        var run = await agent.RunAsync(new BarCell(), BarCell.Skill, new() { Reset = true }, Token);
        var error = Assert.Throws<InputException>(() => new Agent(With(Bar, rules: Rules)));

        Assert.Equal(Outcome.Success, run.Outcome);
        Assert.Contains("give the pose 'bar' its 'taught", error.Message);
    }

    [Fact]
    public async Task Plain_measures_that_are_a_quaternion_get_a_warning_before_play_and_their_signs_are_noticed_in_it()
    {
        var agent = new Agent(With(Bar) with { Sensing = [new("camera") { Measures = [new("qz"), new("qw")] }] });
        Assert.Contains("'type: pose'", Assert.Single(agent.Report(BarCell.Skill).Warnings));

        await agent.PlayAsync(new BarCell { GivesNumbers = true }, new() { Rollouts = 16 }, Token);

        Assert.Contains(agent.Report(BarCell.Skill).Warnings, warning => warning.Contains("They come with either sign"));
    }

    [Fact]
    public async Task A_pose_that_is_never_a_reading_is_reported_once_with_the_order_of_its_numbers()
    {
        var action = new SensingAction("camera") { Measures = [new("width")], Poses = [Bar] };
        var width = 0.0;
        var robot = new DelegateRobot(
            reset: (_, _) => { },
            sense: _ => new(new Dictionary<string, double?> { ["width"] = Math.Sin(++width) })
            {
                Poses = Answer(("bar", new(0, 0, 0, 0.4, 0.1, 0.2, 0))).Poses,
            },
            behave: _ => true,
            check: _ => false);
        var agent = new Agent(With(Bar) with { Sensing = [action] });

        await agent.PlayAsync(robot, new() { Rollouts = 16 }, Token);

        var report = agent.Report(BarCell.Skill);
        var texts = report.Warnings.Concat(report.Assessment.Diagnosis?.Causes.Select(cause => cause.Text) ?? []);
        Assert.Contains("the order [x, y, z, qx", Assert.Single(texts.Distinct(), text => text.Contains("was missing")));
    }

    private static async Task<Agent> PlayAsync(Agent agent, int? rollouts)
    {
        await agent.PlayAsync(new BarCell(), new() { Rollouts = rollouts, MaxActions = rollouts is null ? 800 : null }, Token);
        return agent;
    }

    private static TaughtOrientation TaughtBy(Agent agent) => agent.Learnt(BarCell.Skill).Senses[0].Poses[0].Taught.Value;

    private static List<double> YawsIn(IEnumerable<Rollout> rollouts) =>
        [.. rollouts.SelectMany(rollout => rollout.Steps).Select(step => step.Reading?.Number("bar_yaw")).OfType<double>()];
}
