namespace Knack.Learning.Tests.Paper;

public class TrainingRecordTests
{
    [Fact]
    public void The_mean_reward_weighs_each_state_by_its_share_of_the_starts()
    {
        // Three starts in four are in a, where all succeeds; in b, one in four does. 0.75 × 1000 + 0.25 × (250 − 22.5).
        var lesson = new Lesson().Succeeds("?a", 3).Fails("?a ~turn ?b", 3).Succeeds("?b").Succeeds("?b ~turn ?a");

        Assert.Equal(806.875, lesson.Branch.Record.MeanReward, 1e-9);
    }

    [Fact]
    public void A_skill_is_well_trained_no_sooner_than_after_t_thresh_rollouts()
    {
        var lesson = new Lesson(parameters: new() { WellTrainedRollouts = 8 }).Succeeds("?a", 7);
        Assert.Equal(SkillStatus.Learning, lesson.Learner.Status);

        Assert.Equal(SkillStatus.WellTrained, lesson.Succeeds("?a").Learner.Status);
    }

    [Fact]
    public void The_threshold_follows_the_rewards_unless_it_is_given()
    {
        var small = new PaperParameters { SuccessReward = 100 };

        Assert.Equal(SkillStatus.WellTrained, new Lesson(parameters: small).Succeeds("?a", 50).Learner.Status);
        Assert.Equal(61, small.WellTrainedReward, 1e-9);
        Assert.Equal(5, (small with { WellTrainedReward = 5 }).WellTrainedReward);
    }

    [Fact]
    public void Detours_cannot_hide_a_start_state_that_never_works()
    {
        var lesson = Rounds(30, round => round.Succeeds("?a").Succeeds("?b turn").Succeeds("?c flip").Succeeds("?d ~turn ?a"));

        Assert.NotEqual(SkillStatus.WellTrained, lesson.Learner.Status);
    }

    [Fact]
    public void Detours_into_a_hopeless_state_that_no_reset_leaves_do_not_count_against_the_skill()
    {
        var lesson = Rounds(20, round => round.Succeeds("?a").Fails("?a ~flip ?d", 3));

        Assert.Equal(SkillStatus.WellTrained, lesson.Learner.Status);
    }

    [Fact]
    public void A_lucky_streak_does_not_outweigh_a_long_poor_record()
    {
        var lesson = Rounds(100, round => round.Fails("?a").Succeeds("?a")).Succeeds("?a", 50);

        Assert.NotEqual(SkillStatus.WellTrained, lesson.Learner.Status);
    }

    [Fact]
    public void A_state_is_not_done_while_a_lucky_preparation_still_outweighs_the_right_one()
    {
        var lesson = Rounds(12, round => round.Succeeds("?b flip").Fails("?b flip", 4).Succeeds("?a", 30));

        Assert.NotEqual(SkillStatus.WellTrained, lesson.Succeeds("?b turn", 8).Learner.Status);
        Assert.Equal(SkillStatus.WellTrained, lesson.Succeeds("?b turn", 4).Learner.Status);
    }

    [Fact]
    public void Bad_luck_does_not_take_the_title_away_but_a_breakdown_does()
    {
        var lesson = new Lesson().Succeeds("?a", 50).Fails("?a", 20);
        Assert.Equal(SkillStatus.WellTrained, lesson.Learner.Status);

        Assert.Equal(SkillStatus.Learning, lesson.Fails("?a", 20).Learner.Status);
    }

    [Fact]
    public void A_stuck_skill_names_the_unsolved_state_and_what_was_tried_there()
    {
        var lesson = Rounds(85, round => round.Succeeds("?a").Fails("?b").Fails("?b flip").Fails("?b turn"));

        var diagnosis = lesson.Learner.Assess().Diagnosis;

        Assert.Equal(SkillStatus.Stuck, lesson.Learner.Status);
        Assert.Equal(["a"], diagnosis.Solved);
        Assert.Equal("b", Assert.Single(diagnosis.Unsolved).State);
        Assert.Equal(["", "flip", "turn"], diagnosis.Unsolved[0].Tried.Select(tried => string.Join(' ', tried)));
    }

    [Fact]
    public void A_skill_is_not_stuck_while_a_behaviour_is_untried_in_an_unsolved_state()
    {
        var lesson = Rounds(150, round => round.Succeeds("?a").Fails("?b").Fails("?b flip"));

        Assert.Equal(SkillStatus.Learning, lesson.Learner.Status);
    }

    [Fact]
    public void The_evidence_counts_only_the_preparation_that_the_policy_uses()
    {
        var lesson = new Lesson().Succeeds("?a turn", 19_000).Fails("?a turn", 1000).Fails("?a flip", 7);

        var assessment = lesson.Learner.Assess();

        Assert.Equal((20_000, 19_000), (assessment.States[0].Trials, assessment.States[0].Successes));

        // For many trials, the confidence sequence is z standard errors wide, with z² = 2 ln 10 + ln(π n / 2).
        var z = Math.Sqrt(2 * Math.Log(10) + Math.Log(Math.PI * 20_000 / 2));
        Assert.Equal(0.95 - z * Math.Sqrt(0.95 * 0.05 / 20_000), assessment.Success.Low, 3e-4);
    }

    private static Lesson Rounds(int count, Func<Lesson, Lesson> round) =>
        Enumerable.Range(0, count).Aggregate(new Lesson(), (lesson, _) => round(lesson));
}
