using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>A killed command leaves its goal running and its note of it unlocked.</summary>
public sealed class AbandonedGoalTests : IDisposable
{
    private const string PushAction = "behaviours: {push: {action: /push, type: demo/Push}}";

    private readonly TempFolder folder = new();
    private readonly TaskCompletionSource cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource mayEnd = new(TaskCreationOptions.RunContinuationsAsynchronously);

    [Fact]
    public async Task The_next_command_cancels_the_goal_and_resets_only_when_it_has_ended()
    {
        await using var cell = await KillDuringGoalAsync();
        cell.Bridge.Trigger("/reset", () => mayEnd.Task.IsCompleted);
        var robot = await cell.ConnectAsync(PushAction);

        var reset = robot.ResetAsync("grasp", null, Token);
        await Eventually.TrueAsync(() => cancelled.Task.IsCompleted && cell.Bridge.Count("cancel_action_goal") > 2);
        mayEnd.SetResult();
        await reset;

        Assert.Single(cell.Bridge.CallsOf("/reset"));
        Assert.False(File.Exists(folder[GoalNote.FileName]));
    }

    [Fact]
    public async Task A_stop_cancels_the_goal_although_no_stop_is_named()
    {
        await using var cell = await KillDuringGoalAsync();
        mayEnd.SetResult();
        var robot = await cell.ConnectAsync(PushAction);

        await robot.StopAsync(Token);

        Assert.True(cancelled.Task.IsCompleted);
        Assert.Contains("Cancelling the goal of the action /push", Assert.Single(cell.Log));
    }

    [Fact]
    public async Task Nothing_is_sent_while_the_goal_goes_on_and_its_note_stays()
    {
        await using var cell = await KillDuringGoalAsync();
        var robot = await cell.ConnectAsync(PushAction, "patience: 4");

        Assert.Contains("left a goal of the action /push running", await FaultAsync(robot.BehaveAsync(Push, Token)));

        Assert.Single(cell.Bridge.CallsOf("/push"));
        Assert.True(File.Exists(folder[GoalNote.FileName]));
        mayEnd.SetResult();
    }

    [Fact]
    public async Task A_goal_that_ends_leaves_no_note()
    {
        await using var cell = new Cell { Folder = folder.Path };
        cell.Bridge.Actions["/push"] = (_, _) => Task.FromResult((File.Exists(folder[GoalNote.FileName]) ? 4 : 6, "{}"));
        var robot = await cell.ConnectAsync(PushAction);

        Assert.True((await robot.BehaveAsync(Push, Token)).Ok);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void The_goal_of_a_command_that_still_runs_is_not_taken_over()
    {
        using var living = new GoalNote(folder.Path, null);
        using var next = new GoalNote(folder.Path, null);
        var goal = new ActionlibGoal(null, new(EndpointKind.Action, "/push") { Type = "demo/Push" }, null, null);
        living.Write(goal);
        Assert.Null(next.TakeOver());

        living.Dispose();

        Assert.Equal(new(goal.Endpoint, goal.Id, IsRos1: true), next.TakeOver());
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{"action": "/pu""")]
    [InlineData("[1]")]
    public void A_note_that_is_cut_short_names_no_goal(string text)
    {
        folder.Write(GoalNote.FileName, text);
        using var note = new GoalNote(folder.Path, null);

        Assert.Null(note.TakeOver());
    }

    public void Dispose() => folder.Dispose();

    private async Task<Cell> KillDuringGoalAsync()
    {
        var cell = new Cell { Folder = folder.Path, StopTime = Ample };
        var started = new TaskCompletionSource();
        cell.Bridge.Actions["/push"] = async (_, cancel) =>
        {
            started.SetResult();
            await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancelled.SetResult();
            await mayEnd.Task;
            return (5, "{}");
        };

        var action = new Endpoint(EndpointKind.Action, "/push") { Type = "demo/Push" };
        await using var connection = new BridgeConnection(Settings($"url: {cell.Bridge.Url}"), new(), null);
        var goal = new BridgeRequest(await connection.OpenAsync(Token), action);
        using var note = new GoalNote(folder.Path, null);
        note.Write(goal);
        _ = goal.SendAsync([], Ample, Token);
        await started.Task;
        return cell;
    }
}
