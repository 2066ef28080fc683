using Knack.Common;
using Knack.Learning.Guided;
using Knack.Learning.Guided.Judging;
using Knack.Policies;

namespace Knack.Learning.Tests.Guided;

public class JudgeTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.8)]
    [InlineData(0.9)]
    [InlineData(0.97)]
    public void A_rate_three_points_below_the_target_passes_at_most_five_times_in_100(double target)
    {
        Assert.InRange(ChanceOfPassing(target - 0.03, target, trials: 600), 0.001, 0.05);
    }

    [Fact]
    public void A_rate_well_above_the_target_passes_soon()
    {
        Assert.InRange(ChanceOfPassing(0.95, target: 0.8, trials: 100), 0.95, 1);
    }

    [Fact]
    public void Trying_the_easy_start_more_often_does_not_flatter_a_policy()
    {
        // Half of the resets succeed 95% of the time and half 59%, which makes 77%. Most of the hard ones are spent on exploring.
        var passed = Enumerable.Range(0, 600).Count(seed =>
        {
            var (judge, random) = (NewJudge(), new SeededRandom(seed));
            for (var i = 0; i < 300 && !judge.IsProven; i++)
            {
                var easy = random.Next(2) == 0;
                var success = random.NextDouble() < (easy ? 0.95 : 0.59);
                judge.Add(easy || random.Next(4) == 0 ? Trial(easy ? "x" : "y", success) : Exploration("y"));
            }

            return judge.IsProven;
        });

        Assert.InRange(passed, 0, 30);
    }

    [Fact]
    public void A_common_start_that_always_fails_is_not_averaged_away()
    {
        var judge = NewJudge();
        for (var i = 0; i < 300; i++)
        {
            judge.Add(Trial(i % 15 == 0 ? "y" : "x", success: i % 15 != 0));
        }

        Assert.Equal(14.0 / 15, judge.Rate, 6);
        Assert.False(judge.IsProven);
        Assert.True(judge.IsRefuted);
    }

    [Fact]
    public void Unfamiliar_readings_count_against_a_policy_because_a_run_declines_on_them()
    {
        var judge = NewJudge();
        for (var i = 0; i < 300; i++)
        {
            var trial = Trial("x", success: true);
            var first = trial.Steps[0] with { Reading = new("x") { Unfamiliarity = i % 3 == 0 ? "odd" : null } };
            judge.Add(trial with { Steps = [first, .. trial.Steps.Skip(1)] });
        }

        Assert.Equal(2.0 / 3, judge.Rate, 0.01);
        Assert.False(judge.IsProven);
    }

    [Fact]
    public void Where_another_policy_declined_this_one_has_not_failed()
    {
        var judge = NewJudge();
        Step read = new(StepKind.Sense, "feel") { Reading = new("x"), Policy = new("another", Followed: true) };
        for (var i = 0; i < 30; i++)
        {
            judge.Add(new(0, "skill", [read], Outcome.Failure) { Reason = "No way is known." });
        }

        Assert.Equal(0, judge.Starts["x"].Trials);
        Assert.False(judge.IsRefuted);
    }

    [Fact]
    public void Refused_starts_count_against_a_policy_although_play_spends_them_on_experiments()
    {
        Judge judge = new(
            new(new("skill", new("basic"), "done"), [new("push")], [new("feel", ["any"], 1) { Measures = [new("x")] }]),
            new([new([new Between(new Measured("feel", "x"), 0.75, null)], []) { Declines = true }, new([], [])]));
        for (var i = 0; i < 200; i++)
        {
            var x = i % 4 / 4.0 + 0.1;
            var rollout = x > 0.75 ? Exploration("any") : Trial("any", success: true);
            var first = rollout.Steps[0] with
            {
                Reading = new("any") { Measures = new Dictionary<string, double> { ["x"] = x } },
                Policy = new(judge.Policy.Id, Followed: x < 0.75),
            };
            judge.Add(rollout with { Steps = [first, .. rollout.Steps.Skip(1)] });
        }

        Assert.Equal((0.25, 0.75), (judge.Refused, judge.Rate));
        Assert.InRange(judge.Figure.High, 0.75, 0.85);
        Assert.False(judge.IsProven);
    }

    [Theory]
    [InlineData("not-grasped", "grasped", false)]
    [InlineData("grasped", "not-grasped", false)]
    [InlineData("grasped", "grasped", true)]
    public void A_second_reading_confirms_a_start_only_if_it_names_the_very_same_state(string first, string second, bool confirms)
    {
        string[] states = ["grasped", "not-grasped"];
        LearningTask task = new(new("skill", new("basic"), "done"), [], [new("feel", states, 1)]);
        var rollout = Trial(first, success: true, new Step(StepKind.Sense, "feel") { Reading = new(second) });

        var replay = PolicyReplay.Of(rollout, new([new([new StateIs("feel", states)], [])]), task, _ => false);

        Assert.Equal((first, confirms), (replay.Start, replay.Confirmed));
    }

    /// <summary>Exact, by carrying the chance of every count of successes that has not passed yet.</summary>
    private static double ChanceOfPassing(double rate, double target, int trials)
    {
        double[] open = [1];
        for (var n = 1; n <= trials; n++)
        {
            open = [.. Enumerable.Range(0, n + 1).Select(k =>
                k >= target * n && SequentialTest.OddsAbove((double)k / n, n, target) >= Settings.VerdictOdds
                    ? 0
                    : (open.ElementAtOrDefault(k - 1) * rate) + (open.ElementAtOrDefault(k) * (1 - rate)))];
        }

        return 1 - open.Sum();
    }

    private static Judge NewJudge() => new(
        new(new("skill", new("basic"), "done"), [new("push")], [new("feel", ["x", "y"], 1), SensingProfile.None]),
        new([new([new StateIs("feel", ["x", "y"])], [])]));

    private static Rollout Exploration(string state) => Trial(state, success: true, new Step(StepKind.Behave, "push"));

    private static Rollout Trial(string state, bool success, params Step[] moves) => new(
        0,
        "skill",
        [new(StepKind.Sense, "feel") { Reading = new(state) }, .. moves, new(StepKind.Basic, "basic"),
            new(StepKind.Check, "done")],
        success ? Outcome.Success : Outcome.Failure);
}
