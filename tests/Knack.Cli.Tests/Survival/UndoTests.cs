using System.Text.Json;

namespace Knack.Cli.Tests.Survival;

/// <summary>What a robot's process hears from a skill with <c>undo</c>. Its diary has each move with the true pose.</summary>
public sealed class UndoTests
{
    private const string Grasping = "basic: {name: lift, grasps: true}, undo: put-back";
    private const string Enter = "Press Enter", YesOrNo = "[yes/no]";

    [Fact]
    public async Task The_undoing_follows_the_last_check_at_once_and_a_run_has_none()
    {
        using var night = Book($"{Grasping}, max-tries: 2");

        (await night.RunAsync("play --rollouts 30")).Exits(0);
        var play = Names(night.Diary);
        await night.RunAsync("run pick --reset --times 5 --record");

        var rollouts = string.Join(' ', play).Split(" put-back", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(30, rollouts.Length);
        const string Order = "^( ?(reset|look|turn|flip))* lift held(( turn| flip)* lift held)?$";
        Assert.All(rollouts, requests => Assert.Matches(Order, requests));
        Assert.Equal(5, night.Diary.Count(line => line == "reset"));
        Assert.DoesNotContain("put-back", Names(night.Diary));
    }

    [Fact]
    public async Task Play_says_when_to_leave_and_come_back_and_counts_what_the_robot_heard()
    {
        using var night = Book(Grasping);

        var play = (await night.RunAsync("play --json")).Exits(0);
        var resets = night.Diary.Count(line => line == "reset");

        var skill = play.Json.GetProperty("skills")[0];
        var origins = skill.GetProperty("origins");
        Assert.Equal(resets, skill.GetProperty("resets").GetInt32());
        Assert.True(origins.GetProperty("realTrials").GetInt32() > 0 && origins.GetProperty("madeTrials").GetInt32() > 0);
        Assert.Matches("(?s)needs a reset to see what real.*You can leave: 'pick'.*needs a reset to check", play.Error);
        Assert.Single(play.Error.Split('\n'), line => line.Contains("to check that", StringComparison.Ordinal));
        Assert.Matches($"(?s), {resets} resets, .* from self-made starts", (await night.RunAsync("show")).Out);
        Assert.Contains("from self-made starts", (await night.RunAsync("pin pick")).Out);
        var pin = (await night.RunAsync("show --json")).Json.GetProperty("skills")[0].GetProperty("pin");
        Assert.True(JsonElement.DeepEquals(origins, pin.GetProperty("origins")));
    }

    [Fact]
    public async Task The_history_tells_how_each_rollout_began_and_how_it_was_undone()
    {
        using var night = Book(Grasping);
        (await night.RunAsync("play --rollouts 30")).Exits(0);

        var rollouts = (await night.RunAsync("history --steps --json")).Json.EnumerateArray().ToList();

        Assert.Equal(("reset", "survey"), (Text(rollouts[0], "start"), Text(rollouts[0], "resetCause")));
        var made = rollouts.FindLast(rollout => Text(rollout, "start") == "made");
        Assert.Equal("look", Text(made.GetProperty("aims")[0], "sensing"));
        Assert.Matches("^start .*basic check undo$", string.Join(' ', made.GetProperty("steps").EnumerateArray().Select(Kind)));
        Assert.DoesNotContain("pick", Text(made, "course"));
        var steps = (await night.RunAsync($"history --id {made.GetProperty("id")}")).Out;
        Assert.Matches("(?s)start +pick .*aimed for look (spine|head|pages|tail).*undo +put-back", steps);
        Assert.Matches(@"(?s)reset \(survey\).*self-made", (await night.RunAsync("history")).Out);
        Assert.EndsWith(",reset,survey,done,", (await night.RunAsync("history --csv")).Out.Split('\n')[1]);

        static string Kind(JsonElement step) => Text(step, "kind");
    }

    [Fact]
    public async Task Play_goes_on_after_its_last_allowed_reset_until_it_needs_another()
    {
        using var night = Book(Grasping);
        (await night.RunAsync("play")).Exits(0);
        var beforeLeaving = night.Stored().TakeWhile(rollout => rollout.Steps[0].Cause != ResetCause.Check).ToList();
        var allowed = beforeLeaving.Count(rollout => rollout.WasReset);
        using var limited = Book(Grasping);

        var skill = (await limited.RunAsync($"play --max-resets {allowed} --json")).Exits(1).Json.GetProperty("skills")[0];

        Assert.Equal(allowed, limited.Diary.Count(line => line == "reset"));
        Assert.Equal(beforeLeaving.Count, skill.GetProperty("rollouts").GetInt32());
        var cause = skill.GetProperty("diagnosis").GetProperty("causes").EnumerateArray().Last();
        Assert.Equal("limitReached", Text(cause, "kind"));
        Assert.Contains("The next one was needed to check", Text(cause, "text"));
    }

    [Fact]
    public async Task With_no_reset_allowed_play_fails_and_the_robot_hears_nothing()
    {
        using var night = Book(Grasping);

        var result = (await night.RunAsync("play --max-resets 0")).Exits(1);

        Assert.Empty(Names(night.Diary));
        Assert.Contains("The limit of 0 resets came first. The next one was needed to see", result.Out);
        Assert.DoesNotContain("No rollout was needed", result.Error);
    }

    [Fact]
    public async Task Prohibitions_bind_the_undoing_and_the_moves_that_make_a_start()
    {
        // A toss leaves the book in any pose, so that the undoing meets its prohibition.
        using var night = Book("basic: toss, undo: put-back, forbidden: {put-back: [pages], flip: [spine, head]}");

        (await night.RunAsync("play --rollouts 60")).Exits(0);

        Assert.Empty(night.Diary.Intersect(["put-back pages", "flip spine", "flip head"]));
        var stored = night.Stored();
        Assert.Contains(stored, rollout => rollout.BeganMade && rollout.Steps[0].Inner.Any(step => step.Kind == StepKind.Behave));
        var afterRefusal = stored.Zip(stored.Skip(1)).Where(pair => pair.First.Undo?.Result == StepResult.Forbidden).ToList();
        Assert.NotEmpty(afterRefusal);
        Assert.All(afterRefusal, pair => Assert.True(pair.Second.WasReset));
    }

    [Fact]
    public async Task A_prohibition_of_the_undoing_is_not_sensed_at_the_cost_of_the_grasp()
    {
        using var night = Book($"{Grasping}, forbidden: {{put-back: [tail]}}");

        (await night.RunAsync("play --rollouts 4")).Exits(0);

        var heard = string.Join(' ', Names(night.Diary));
        Assert.Equal(3, heard.Split("lift held reset").Length - 1);
        Assert.EndsWith("lift held", heard);
    }

    [Theory]
    [InlineData("os._exit(1)", "")]
    [InlineData("'nonsense'", "")]
    [InlineData("hang()", ", timeout: 1")]
    public async Task A_fault_in_the_undoing_ends_play_and_keeps_the_verdict(string misdeed, string timeout)
    {
        using var night = Book($"basic: lift, undo: {{name: put-back{timeout}}}");
        night.Misdeed = misdeed;

        (await night.RunAsync("play --rollouts 9")).Exits(3);

        AssertThirdKeptItsVerdict(night);
    }

    [Fact]
    public async Task An_undoing_that_is_cut_short_is_followed_by_a_reset_and_play_says_why()
    {
        using var night = Book(Grasping);
        night.Misdeed = "{'ok': False, 'reason': 'force limit'}";

        var play = (await night.RunAsync("play --rollouts 4")).Exits(0);

        Assert.Equal(ResetCause.NotUndone, night.Stored()[3].Steps[0].Cause);
        Assert.Contains("needs a reset because the undoing was cut short", play.Error);
        Assert.Contains(", not undone", (await night.RunAsync("history")).Out);
    }

    [Fact]
    public async Task Ctrl_C_in_the_undoing_stops_the_robot_and_keeps_the_verdict()
    {
        using var night = Book(Grasping);
        night.Misdeed = "hang()";
        var screen = night.OnTerminal("play --rollouts 9");
        await night.NotedAsync("hanging");

        screen.Type(Screen.CtrlC);

        await screen.ExitsAsync(130);
        Assert.Equal("stop", night.Diary[^1]);
        AssertThirdKeptItsVerdict(night);
    }

    [Fact]
    public async Task A_play_that_was_killed_in_the_undoing_resumes_with_a_stop_and_a_reset()
    {
        using var night = Book(Grasping);
        (await night.RunAsync("play --rollouts 20")).Exits(0);
        night.Misdeed = "hang()";
        var killed = night.Start("play --rollouts 9");
        await night.NotedAsync("hanging");
        killed.Kill();
        await night.RobotsGoneAsync();
        night.Misdeed = "None";

        (await night.RunAsync("play --rollouts 1")).Exits(0);

        Assert.Equal(["stop", "reset"], Names(night.Diary).Take(2));
        Assert.Equal(ResetCause.Beginning, night.Stored()[^1].Steps[0].Cause);
    }

    [Fact]
    public async Task The_operator_is_told_why_and_may_take_longer_than_any_timeout()
    {
        using var night = Book(Grasping, "operator: {reset: true}\ntimeout: 2");
        var screen = night.OnTerminal("play --rollouts 1");
        await screen.ShowsAsync("A reset is needed to see what real starts look like. Set up");
        await screen.ShowsAsync(Enter);

        await Task.Delay(TimeSpan.FromSeconds(3), TestContext.Current.CancellationToken);
        screen.Type("\n");

        await screen.ExitsAsync(0);
        Assert.NotEqual(Outcome.Aborted, Assert.Single(night.Stored()).Outcome);
    }

    [Fact]
    public async Task Refusing_the_undoing_ends_play_before_it_and_keeps_the_verdict()
    {
        using var night = Book("basic: lift, undo: put-back, behaviours: [], sensing: []", "operator: {confirm: true}");
        var screen = night.OnTerminal("play --rollouts 2");

        await screen.AnswerAsync("May the robot reset", YesOrNo, "y");
        await screen.AnswerAsync("May the robot perform 'lift'", YesOrNo, "y");
        await screen.AnswerAsync("May the robot perform 'put-back'", YesOrNo, "n");

        await screen.ExitsAsync(130);
        Assert.DoesNotContain("put-back", Names(night.Diary));
        Assert.NotEqual(Outcome.Aborted, Assert.Single(night.Stored()).Outcome);
    }

    [Theory]
    [InlineData("", "lift held put-back", "done")]
    [InlineData(", forbidden: {put-back: [tail]}", "lift held", "Not tried")]
    public async Task Check_tries_the_undoing_after_the_check_unless_it_may_be_forbidden(string more, string last, string detail)
    {
        using var night = Book(Grasping + more);

        var result = (await night.RunAsync("check --robot --move")).Exits(0);

        Assert.EndsWith(last, string.Join(' ', Names(night.Diary)));
        Assert.Matches($"behave put-back to undo pick.*{detail}", result.Out);
    }

    private static Night Book(string skill, string more = "")
    {
        var night = new Night();
        File.Copy(Path.Combine(Outside.Repository, "tests/Knack.Cli.Tests/Survival/book.py"), night.Folder["book.py"]);
        night.Folder.Write("knack.yaml", $$"""
            robot: {process: [/usr/bin/python3, -S, book.py]}
            behaviours: {turn: {}, flip: {} }
            sensing: {look: {reports: [spine, head, pages, tail]} }
            skills: {pick: {success: held, {{skill}} } }
            {{more}}
            """);
        return night;
    }

    /// <summary>The requests, without the poses.</summary>
    private static List<string> Names(List<string> diary) => [.. diary.Skip(1).Select(line => line.Split(' ')[0])];

    private static string Text(JsonElement json, string field) => json.GetProperty(field).GetString();

    private static void AssertThirdKeptItsVerdict(Night night)
    {
        var lifts = night.Diary.Where(line => line.StartsWith("lift", StringComparison.Ordinal));
        var stored = night.Stored();
        var verdicts = lifts.Select(lift => lift == "lift spine" ? Outcome.Success : Outcome.Failure);
        Assert.Equal(verdicts, stored.Select(rollout => rollout.Outcome));
        Assert.Equal([StepResult.Done, StepResult.Done, StepResult.Unknown], stored.Select(rollout => rollout.Undo.Result));
    }
}
