using Knack.Bench.Cells;
using Knack.Bench.Cells.Alone;
using Knack.Bench.Worlds;

namespace Knack.Learning.Tests.Guided;

/// <summary>Whole plays of skills with <c>undo</c>.</summary>
public class OwnStartTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    /// <summary>These are the first robots of docs/benchmarks/without-resets.md, where some plays take more.</summary>
    [Theory]
    [InlineData("sticky-alone", 5)]
    [InlineData("thread-alone", 3)]
    [InlineData("bar-place-alone", 3)]
    [InlineData("pivot-alone", 3)]
    public async Task Robots_solve_the_cell_and_most_of_them_with_few_resets(string world, int robots)
    {
        var careers = await Careers(world, robots);

        Assert.All(careers, career => Assert.True(career.IsSolved, career.ToString()));
        Assert.InRange(careers.Select(career => career.Resets).Order().ElementAt(robots / 2), 8, 15);
    }

    [Fact]
    public async Task Where_only_a_reset_moves_the_hole_play_still_takes_fewer_resets()
    {
        var alone = Assert.Single(await Careers("peg-hole-alone", 1));
        var tended = Assert.Single(await Careers("peg-hole-tended", 1));

        Assert.True(alone.IsSolved, alone.ToString());
        Assert.InRange(alone.Resets, 8, tended.Resets - 1);
    }

    /// <summary>A real trial that fails calls for more of them, and for self-made ones in between.</summary>
    [Fact]
    public async Task The_resets_come_at_the_beginning_and_at_the_end_unless_a_real_trial_fails()
    {
        var playsWithoutFailure = 0;
        for (var seed = 0; seed < 4; seed++)
        {
            var agent = await Play(Kind("table-edge").Draw(seed));
            var rollouts = agent.Journal.Rollouts;
            var origins = string.Concat(rollouts.Select(rollout => rollout.WasReset ? 'R' : 'm'));
            var report = agent.Report("skill");
            var hasFailed = rollouts.Skip(4).Any(rollout => rollout.WasReset && rollout.Outcome != Outcome.Success);

            Assert.Equal(SkillStatus.WellTrained, report.Status);
            Assert.Matches(hasFailed ? "^R{4}m{10,}R" : "^R{4}m{10,}R{7}m*$", origins);
            Assert.InRange(report.Assessment.Origins.RealTrials, 7, hasFailed ? int.MaxValue : 7);
            playsWithoutFailure += hasFailed ? 0 : 1;
        }

        Assert.NotEqual(0, playsWithoutFailure);
    }

    [Fact]
    public async Task A_hidden_difference_leaves_the_skill_stuck_with_that_cause_and_a_true_figure()
    {
        var report = (await Play(Kind("fresh-film").Draw(1))).Report("skill");

        Assert.Equal(SkillStatus.Stuck, report.Status);
        Assert.Equal(CauseKind.RealStartsDiffer, report.Assessment.Diagnosis.Causes[0].Kind);
        Assert.InRange(0.58, report.Assessment.Success.Low, report.Assessment.Success.High);
        Assert.InRange(report.Assessment.Success.Mean, 0, 0.75);
    }

    [Fact]
    public async Task Through_a_long_night_the_part_does_not_creep_off_the_rail()
    {
        var agent = await Play(Kind("table-edge").Draw(2), rollouts: 300);

        Assert.InRange(agent.Report("skill").Resets, 11, 15);
        Assert.DoesNotContain(agent.Journal.Rollouts, rollout => rollout.Steps[0].Cause == ResetCause.DeadEnd);
    }

    [Fact]
    public async Task No_start_is_guessed_where_the_behaviour_that_would_fetch_the_part_back_is_forbidden()
    {
        var challenge = Kind("table-edge").Draw(1);
        var push = challenge.Repertoire.Behaviours.Single(each => each.Parameters.Count > 0).Name;
        Prohibition beyond = new(push) { Ranges = [new("x", 52), new("x", null, -52)] };

        var agent = await Play(challenge.WithSkill(skill => skill with { Forbidden = [beyond] }), rollouts: 80);

        var aims = agent.Journal.Rollouts.Where(rollout => rollout is { BeganMade: true, BeganOrdinary: true })
            .Select(rollout => rollout.Steps[0].Made.Aims.Single().Number.Value).ToList();
        Assert.InRange(aims.Count, 40, 80);
        Assert.All(aims, x => Assert.InRange(x, -54, 54));
    }

    [Fact]
    public async Task A_part_that_is_lost_from_view_is_not_moved_blindly_but_reset()
    {
        var agent = await Play(Rail(seed => new Fumbling(seed)), rollouts: 40);

        var rollouts = agent.Journal.Rollouts;
        var afterLosses = rollouts.Where(rollout => rollout.Steps[0].Cause == ResetCause.DeadEnd).ToList();

        Assert.NotEmpty(afterLosses);
        Assert.All(afterLosses, reset => Assert.All(
            Assert.Single(rollouts[(int)reset.Id - 2].Steps).Inner, step => Assert.Equal(StepKind.Sense, step.Kind)));
    }

    [Fact]
    public async Task Starts_that_cannot_be_made_are_named_and_the_proof_falls_back_on_real_resets()
    {
        var report = (await Play(Kind("one-way").Draw(0))).Report("skill");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Assessment.Origins.RealSuccesses, 20, int.MaxValue);
        Assert.Contains(report.Assessment.Origins.Gaps, gap => gap.Contains("could not reach") && gap.Contains("'x' from"));
    }

    [Fact]
    public async Task Declared_starts_are_filled_evenly_and_need_no_resets_to_show_them()
    {
        var agent = await Play(Kind("table-edge").Draw(3).WithSkill(skill => Starting(skill, -40, 40)), rollouts: 210);

        var starts = agent.Journal.Rollouts.Where(rollout => rollout is { BeganMade: true, BeganOrdinary: true })
            .Select(rollout => rollout.Steps[1].Reading.Number("x")).ToList();

        Assert.DoesNotContain(agent.Journal.Rollouts, rollout => rollout.Steps[0].Cause == ResetCause.Survey);
        Assert.All(starts, x => Assert.InRange(x, -52, 52));
        Assert.All([-40, -20, 0, 20], from => Assert.InRange(starts.Count(x => x >= from && x < from + 20), 30, 70));
    }

    [Fact]
    public async Task Other_starts_reopen_the_proof_and_removing_the_undoing_does_not()
    {
        var challenge = Kind("table-edge").Draw(3).WithSkill(skill => Starting(skill, -50, 50));
        var journal = (await Play(challenge)).Journal;

        SkillStatus StatusWith(Func<Skill, Skill> change) =>
            new Agent(challenge.WithSkill(change).Repertoire, journal).Report("skill").Status;

        Assert.Equal(SkillStatus.WellTrained, StatusWith(skill => skill));
        Assert.Equal(SkillStatus.WellTrained, StatusWith(skill => skill with { Undo = null, Starts = null }));
        Assert.Equal(SkillStatus.Learning, StatusWith(skill => Starting(skill, -80, 80)));
    }

    [Fact]
    public async Task An_undoing_that_scatters_the_part_serves_where_no_behaviour_could_steer_it()
    {
        var report = (await Play(Rail(seed => new Dropping(seed)))).Report("skill");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Resets, 8, 20);
        Assert.Contains("After a success and 'put-back', 'x' is anywhere among the starts.", report.Assessment.Findings);
    }

    [Fact]
    public async Task Written_rules_have_their_real_trials_first_and_need_nobody_at_the_end()
    {
        var thread = Kind("thread-alone").Draw(1);
        var rules = ((CodedScenario)thread).Cell.ExpertRules();

        var agent = await Play(thread.WithSkill(skill => skill with { Rules = new(rules) }));

        Assert.Equal(SkillStatus.WellTrained, agent.Report("skill").Status);
        Assert.Matches("^R{7}m+$", string.Concat(agent.Journal.Rollouts.Select(rollout => rollout.WasReset ? 'R' : 'm')));
    }

    [Fact]
    public async Task Written_rules_are_not_proven_from_starts_at_which_their_work_is_already_done()
    {
        var challenge = Kind("one-way").Draw(0);
        var push = challenge.Repertoire.Behaviours.Single(each => each.Parameters.Count > 0).Name;
        var rules = $"If x is at least 52: basic\nOtherwise: {push}(amount = 150), {push}(amount = -150); look again";

        var report = (await Play(challenge.WithSkill(skill => skill with { Rules = new(rules) }))).Report("skill");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Assessment.Origins.MadeTrials, 0, report.Assessment.Origins.RealTrials / 4);
    }

    private static WorldKind Kind(string name) => WorldKind.All.Single(kind => kind.Name == name);

    private static Challenge Rail(Func<long, CodedCell> create) => ResetFreeWorlds.WithUndo(WorldKind.Coded("", "", create), 0);

    private static Skill Starting(Skill skill, double min, double max) =>
        skill with { Starts = new() { Ranges = [new("x", min, max)] } };

    private static async Task<IReadOnlyList<Career>> Careers(string world, int robots)
    {
        Comparison comparison = new(robots) { ToTheEnd = true, TracksSolved = false };
        return (await comparison.RunAsync(Kind(world), Contender.All[0], Stop)).Careers;
    }

    private static async Task<Agent> Play(Challenge challenge, int? rollouts = null)
    {
        Agent agent = new(challenge.Repertoire, options: new() { Seed = 1 });
        await agent.PlayAsync(challenge.RobotForPlay(), new() { Rollouts = rollouts }, Stop);
        return agent;
    }

    /// <summary>Putting back loses the part one time in eight.</summary>
    private sealed class Fumbling : Slider
    {
        private bool isLost;

        public Fumbling(long seed)
            : base(seed) => AddMeasures("camera", [new("x")], () => isLost ? null : [SeenPlace]);

        protected override void Scatter()
        {
            base.Scatter();
            isLost = false;
        }

        protected override void AfterPuttingBack() => isLost |= Luck.Chance(0.125);
    }

    /// <summary>No behaviour moves the part, so the grasp has to follow it. Putting back drops it anywhere.</summary>
    private sealed class Dropping : CodedCell
    {
        private double place;

        public Dropping(long seed)
            : base(seed)
        {
            Idle = 1;
            BasicParameters = [new("reach", -60, 60) { Taught = 0, Follows = "x" }];
            WorksIn = Taught;
            AddMeasures("camera", [new("x")], () => [place + Noise(0.5)]);
        }

        protected override void Scatter() => place = Luck.Uniform(-50, 50);

        protected override void Prepare(string state) => place = Noise(1);

        protected override void AfterPuttingBack() => Scatter();

        protected override bool Works() => Math.Abs(Sent("reach") - place) < 8;

        protected override void Expert(CellRun run) => run.Try(run.ReadNumbers("camera")["x"]);
    }
}
