using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Quickening;
using static Knack.Learning.Tests.Guided.LinePlay;

namespace Knack.Learning.Tests.Guided;

/// <summary>Skills with <c>minimise: time</c>.</summary>
public class QuickerRunTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_slow_grasp_comes_within_a_fifth_of_the_best_time_and_still_meets_its_target(int seed)
    {
        var play = await Of(Draw("slow-grasp", seed), new());

        var truth = await play.Truth();
        var time = play.Report.Assessment.RunDuration;

        Assert.InRange(truth.Seconds.Value, 5, 6);
        Assert.InRange(truth.Success, 0.9, 1);
        Assert.Equal(truth.Seconds.Value, time.Seconds, 3);
        Assert.Equal(20, time.SecondsBefore.Value, 1.0);
        Assert.False(time.MayShrink);
    }

    [Fact]
    public async Task Without_the_key_play_ends_at_the_taught_speed()
    {
        var play = await Of(Draw("slow-grasp").WithSkill(skill => skill with { Minimise = PlayObjective.None }));

        Assert.Equal(20, play.Report.Assessment.RunDuration.Seconds, 1.0);
        Assert.Null(play.Report.Assessment.RunDuration.SecondsBefore);
    }

    [Fact]
    public async Task Wherever_play_is_stopped_runs_use_a_proven_policy_and_it_goes_on_as_if_unbroken()
    {
        var world = Draw("slow-grasp");
        var whole = await Of(world);
        var play = await Of(world, new() { MaxActions = 1 });
        List<(string Policy, bool MayShrink)> inUse = [];
        while (play.Rollouts.Count < whole.Rollouts.Count)
        {
            play = await Of(world, new() { MaxActions = 6 }, play.Agent.Journal);
            if (inUse.Count > 0 || play.Report.Status == SkillStatus.WellTrained)
            {
                Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
                Assert.Null(play.Report.Assessment.Diagnosis);
                inUse.Add((play.Report.RulePolicy.Id, play.Report.Assessment.RunDuration.MayShrink));
            }
        }

        Assert.Equal(whole.Rollouts.Select(Speed), play.Rollouts.Select(Speed));
        Assert.Equal([(inUse[0].Policy, true), (whole.Report.RulePolicy.Id, false)], inUse.Distinct());
    }

    [Fact]
    public async Task No_speed_is_tried_more_than_a_quarter_of_the_range_beyond_one_that_has_worked()
    {
        var play = await Of(Draw("slow-grasp"));

        var fastest = 0.2;
        foreach (var rollout in play.Rollouts)
        {
            Assert.InRange(Speed(rollout), 0.05, fastest + 0.25 * 0.95 + 0.001);
            fastest = rollout.Outcome == Outcome.Success ? Math.Max(fastest, Speed(rollout)) : fastest;
        }
    }

    [Fact]
    public async Task Two_speeds_with_soft_limits_halve_a_run()
    {
        var play = await Of(Draw("transfer"));

        var time = play.Report.Assessment.RunDuration;

        Assert.InRange((await play.Truth()).Success, 0.85, 1);
        Assert.InRange((await play.Truth()).Seconds.Value, 0, 0.65 * time.SecondsBefore.Value);
    }

    [Fact]
    public async Task Written_rules_get_a_shorter_dwell_and_a_quicker_program_and_say_so()
    {
        Oven oven = new(1);

        var play = await Of(new CodedScenario(oven).WithSkill(skill => skill with { Rules = new(oven.ExpertRules()) }));

        Assert.Equal(1 + 30 + 12, play.Report.Assessment.RunDuration.SecondsBefore.Value, 1.0);
        Assert.InRange((await play.Truth()).Seconds.Value, 1 + 11 + 5, 1 + 15 + 5);
        Assert.InRange((await play.Truth()).Success, 0.9, 1);
        Assert.Contains("'program' was gentle and is now brisk", string.Join(' ', play.Report.Assessment.RuleChanges));
    }

    [Fact]
    public async Task A_gain_that_is_not_worth_a_proof_is_left()
    {
        var play = await Of(new Tiny(1));

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.Equal(play.Report.Assessment.RunDuration.SecondsBefore, play.Report.Assessment.RunDuration.Seconds);
        Assert.InRange(play.Rollouts.Count, 1, 50);
    }

    [Fact]
    public void A_duration_is_found_to_be_a_distance_over_a_speed_whatever_else_is_sent()
    {
        SeededRandom random = new(1);
        Parameter[] parameters = [new("distance", -100, 100), new("force", 5, 40), new("speed", 10, 80)];
        static double True(double[] values) => 0.5 + Math.Abs(values[0]) / values[2];
        double[] Drawn() => [.. parameters.Select(each => each.Draw(random))];

        DurationLaw law = new(parameters, Enumerable.Range(0, 40).Select(_ => Drawn()).Select(
            values => (values, True(values) + random.Gauss(0, 0.05))));

        Assert.All(Enumerable.Range(0, 50).Select(_ => Drawn()), values => Assert.Equal(True(values), law.Seconds(values), 0.1));
    }

    [Fact]
    public void One_lucky_run_on_a_soft_edge_is_not_taken_for_safe_ground()
    {
        double[] edges = [.. Enumerable.Range(0, 41).Select(step => step / 40.0)];
        (double, bool)[] runs = [(0.25, true), (0.5, true), (0.75, false), (0.75, false), (0.7, false), (0.7, true)];

        EdgeBelief belief = new(edges, usual: 0.97, runs);

        Assert.InRange(belief.KeptAt(0.7), 0.3, 0.85);
        Assert.InRange(belief.KeptAt(0.25), 0.97, 1.001);
    }

    private static double Speed(Rollout rollout) => rollout.Steps.Single(step => step.Kind == StepKind.Basic).Values["speed"];

    /// <summary>A part must be warmed for 11 s. Of three programs, the quickest spoils it.</summary>
    private sealed class Oven : CodedCell
    {
        private double warmed;

        public Oven(long seed)
            : base(seed)
        {
            Fault = 0;
            Minimise = PlayObjective.Time;
            BasicParameters = [Parameter.OfChoices("program", ["gentle", "brisk", "harsh"])];
            AddStates("door", ["shut", "open"], () => 0);
            AddBehaviour("warm", dwell => warmed += dwell, new("dwell", 1, 40) { Step = 1 });
        }

        public override string ExpertRules() => $"If door is shut: {Opaque("warm")}(dwell = 30), basic(program = gentle)";

        protected override void Scatter() => warmed = 0;

        protected override bool Works() => warmed >= 11 && Sent("program") < 2;

        protected override double Seconds(string name) => name switch
        {
            Basic => new[] { 12, 5, 2 }[(int)Sent("program")],
            "warm" => Sent("dwell"),
            _ => 1,
        };

        protected override void Expert(CellRun run) => run.Try(1);
    }

    /// <summary>Its speed saves at most a tenth of a second in a minute.</summary>
    private sealed class Tiny : CodedCell
    {
        public Tiny(long seed)
            : base(seed)
        {
            Idle = 0;
            WorksIn = Taught;
            Minimise = PlayObjective.Time;
            BasicParameters = [new("speed", 0.1, 1) { Taught = 0.2 }];
        }

        protected override void Scatter()
        {
        }

        protected override void Prepare(string state)
        {
        }

        protected override bool Works() => true;

        protected override double Seconds(string name) => 60 + 0.025 / Sent("speed");

        protected override void Expert(CellRun run) => run.Try(1);
    }
}
