using Knack.Robots;

namespace Knack.Cli.Tests.Survival;

public sealed class InterruptionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Ctrl_C_reaches_the_robot_as_a_stop_and_leaves_no_process_behind(int times)
    {
        using var night = new Night { Misdeed = "hang()" };
        var screen = night.OnTerminal("play --rollouts 9");
        await night.NotedAsync("hanging");

        screen.Type(Screen.CtrlC);
        await night.NotedAsync("stop");
        screen.Type(times == 2 ? Screen.CtrlC : "");

        await screen.ExitsAsync(130);
        await night.AssertThirdAbortedAsync();
    }

    [Fact]
    public async Task A_service_manager_s_SIGTERM_stops_the_robot_too()
    {
        using var night = new Night { Misdeed = "hang()" };
        var play = night.Start("play --rollouts 9");
        await night.NotedAsync("hanging");

        Unix.Signal([play.Id], Unix.Terminate);

        (await KnackTool.FinishAsync(play)).Exits(130);
        Assert.Equal("stop", night.Diary[^1]);
        await night.AssertThirdAbortedAsync();
    }

    [Fact]
    public async Task During_play_nothing_else_drives_the_robot_but_reading_works()
    {
        using var night = new Night { Misdeed = "wait_for_file('go')" };
        var play = KnackTool.FinishAsync(night.Start("play --rollouts 5"));
        await night.NotedAsync("waiting");

        foreach (var command in new[] { "play", "run placement", "check --robot --move" })
        {
            Assert.Contains("already driving", (await night.RunAsync(command)).Exits(2).Error);
            Assert.Empty(night.Diary);
        }

        Assert.Equal(2, (await night.RunAsync("history --json")).Exits(0).Json.GetArrayLength());
        Assert.Empty(night.Diary);
        Assert.Contains("placement", (await night.RunAsync("show")).Exits(0).Out);
        Assert.Empty(night.Diary);
        night.Folder.Write("go", "");

        (await play).Exits(0);
        Assert.Equal(Night.Verdicts(night.DiaryOf(1)), night.Stored().Select(rollout => rollout.Outcome));
    }
}
