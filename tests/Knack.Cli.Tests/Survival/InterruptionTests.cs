using Knack.Robots;

namespace Knack.Cli.Tests.Survival;

public sealed class InterruptionTests
{
    private const string CtrlZ = "\u001a", CtrlBackslash = "\u001c";
    private const int HangUp = 1, UserOne = 10, Continue = 18, TerminalStop = 20;

    [Theory]
    [InlineData(Screen.CtrlC, 1)]
    [InlineData(Screen.CtrlC, 2)]
    [InlineData(CtrlZ, 1)]
    [InlineData(CtrlBackslash, 1)]
    public async Task Each_interrupting_key_reaches_the_robot_as_a_stop_and_leaves_no_process_behind(string key, int times)
    {
        using var night = new Night { Misdeed = "hang()" };
        var screen = night.OnTerminal("play --rollouts 9");
        await night.NotedAsync("hanging");

        screen.Type(key);
        await night.NotedAsync("stop");
        screen.Type(times == 2 ? key : "");

        await screen.ExitsAsync(130);
        await night.AssertThirdAbortedAsync();
    }

    [Fact]
    public async Task A_stop_that_the_robot_says_has_failed_is_not_called_stopped()
    {
        using var night = new Night { Misdeed = "fail_to_stop()" };
        var play = night.Shell("exec env --default-signal $KNACK play --rollouts 9");
        await night.NotedAsync("hanging");

        Unix.Signal([play.Id], Unix.Terminate);

        var error = (await KnackTool.FinishAsync(play)).Exits(130).Error;
        Assert.Contains("no brakes", error);
        Assert.EndsWith("not seen to stop. It may still be moving.", error.Trim());
    }

    [Fact]
    public async Task Ctrl_Z_still_suspends_a_command_that_drives_no_robot()
    {
        using var night = new Night();
        var serve = night.Shell("exec env --default-signal $KNACK serve --port 0 --json");
        await serve.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);

        Unix.Signal([serve.Id], TerminalStop);

        await Eventually.TrueAsync(() => File.ReadAllText($"/proc/{serve.Id}/stat").Split(") ")[^1][0] == 'T');
        Unix.Signal([serve.Id], Continue);
        Unix.Signal([serve.Id], Unix.Terminate);
        (await KnackTool.FinishAsync(serve)).Exits(130);
    }

    [Theory]
    [InlineData(Unix.Terminate, HangUp)]
    [InlineData(HangUp, HangUp)]
    [InlineData(UserOne, Unix.Probe)]
    public async Task The_signals_of_a_service_manager_a_closing_terminal_or_a_scheduler_stop_the_robot_too(int first, int second)
    {
        using var night = new Night { Misdeed = "hang()" };
        var play = night.Shell("exec env --default-signal $KNACK play --rollouts 9");
        await night.NotedAsync("hanging");

        Unix.Signal([play.Id], first);
        await night.NotedAsync("stop");
        Unix.Signal([play.Id], second);

        // This robot hears the stop, but its move goes on hanging.
        Assert.Contains("Interrupted, but", (await KnackTool.FinishAsync(play)).Exits(130).Error);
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
