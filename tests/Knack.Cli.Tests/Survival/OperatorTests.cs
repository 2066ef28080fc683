namespace Knack.Cli.Tests.Survival;

public sealed class OperatorTests
{
    private const string Judged = "basic: drop, success: operator";
    private const string YesOrNo = "[yes/no]";

    [Fact]
    public async Task The_operator_gives_verdicts_and_rebuilds_after_a_failure()
    {
        using var night = new Night(skill: Judged, more: "operator: {rebuild: true}");
        var screen = night.OnTerminal("play --rollouts 3");

        await screen.AnswerAsync("reached its goal", YesOrNo, "");
        await screen.AnswerAsync("", YesOrNo, "perhaps");
        await screen.AnswerAsync("", YesOrNo, "N");
        await screen.AnswerAsync("Put back", "Press Enter", "");
        await screen.AnswerAsync("reached its goal", YesOrNo, "yes");
        await screen.ShowsAsync(YesOrNo);
        screen.Type(Screen.CtrlC);

        await screen.ExitsAsync(130);
        Assert.Equal([Outcome.Failure, Outcome.Success, Outcome.Aborted], night.Stored().Select(rollout => rollout.Outcome));
        Assert.Empty(Night.Verdicts(night.Diary));
    }

    [Fact]
    public async Task Keys_hit_early_do_not_confirm_a_move_and_a_refusal_ends_play()
    {
        using var night = new Night(more: "operator: {confirm: true}");
        var screen = night.OnTerminal("play --rollouts 3");

        await screen.AnswerAsync("May the robot reset", YesOrNo, "y\ny\ny");
        await screen.AnswerAsync("May the robot", YesOrNo, "n");

        await screen.ExitsAsync(130);
        Assert.Equal(["reset"], night.Diary.Skip(1).Except(["stop"]));
        Assert.Equal(Outcome.Aborted, Assert.Single(night.Stored()).Outcome);
    }

    [Fact]
    public async Task The_operator_prepares_each_named_state()
    {
        using var night = new Night(
            "knock: {}", "basic: drop, success: in-box, recordings-per-state: 2", "operator: {prepare: true}");
        var screen = night.OnTerminal("collect");

        for (var asked = 0; asked < 4; asked++)
        {
            await screen.AnswerAsync("Set up 'placement' in the state", "Press Enter", "");
        }

        await screen.ExitsAsync(0);
        Assert.Equal(4, night.Diary.Count(line => line == "knock"));
        Assert.DoesNotContain("prepare", night.Diary);
    }

    [Fact]
    public async Task Without_a_terminal_play_fails_before_the_robot_starts()
    {
        using var night = new Night(skill: Judged);

        Assert.Contains("no terminal", (await night.RunAsync("play")).Exits(2).Error);
        Assert.Empty(night.Diary);
    }
}
