using System.Collections.Concurrent;
using System.Text.Json;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>Against Debian's rospy and actionlib.</summary>
public sealed class ActionlibTests(RospyCell ros) : IClassFixture<RospyCell>
{
    private const string Arm = "motions: {action: /arm/follow_joint_trajectory, joints: {q: elbow}}";
    private const string Grip = "behaviours: {push: {action: /grip, type: actionlib/TestAction}}";
    private const int UntilCancelled = 100;

    private readonly ConcurrentQueue<string> log = [];

    [Fact]
    public async Task A_trajectory_controller_follows_each_motion_once_and_says_how_it_ended()
    {
        await using var robot = await ConnectAsync(Arm);

        Assert.Equal(BehaviourResult.Done, await robot.BehaveAsync(Motion(0), Token));
        Assert.Equal(new(false, "path tolerance violated"), await robot.BehaveAsync(Motion(-4), Token));

        Assert.Equal(["follow elbow for 2.75 s", "follow elbow for 2.75 s"], ros.Diary);
    }

    [Fact]
    public async Task An_aborted_goal_is_a_failure_a_rejected_one_a_fault_and_a_result_a_verdict()
    {
        await using var robot = await ConnectAsync(
            Grip, "checks: {held: {action: /grip, type: actionlib/Test, args: {goal: 7}, field: result, equals: 7}}");

        Assert.Equal(new(false, "stalled"), await robot.BehaveAsync(Gripping("""{"goal": 101}"""), Token));
        Assert.Contains(
            "rejected the goal: out of range", await FaultAsync(robot.BehaveAsync(Gripping("""{"goal": -1}"""), Token)));
        Assert.True(await robot.CheckAsync("held", Token));
    }

    [Fact]
    public async Task A_goal_that_the_bridge_drops_or_that_has_no_server_is_a_fault_long_before_the_time_out()
    {
        await using var robot = await ConnectAsync("patience: 4", Grip, "motions: {action: /absent}");

        Assert.Contains("did not reach", await FaultAsync(robot.BehaveAsync(Gripping("""{"gaol": 1}"""), Token)));
        Assert.Contains("no server offers the action /absent", await FaultAsync(robot.BehaveAsync(Motion(0), Token)));
        Assert.Empty(ros.Diary);
    }

    [Fact]
    public async Task A_stop_cancels_the_goal_publishes_its_message_and_sends_its_own_goal()
    {
        await using var robot = await ConnectAsync(Arm, """
            stop:
              - {publish: /arm/command, type: trajectory_msgs/JointTrajectory}
              - {action: /halt, type: actionlib/Test}
            """);
        using var interruption = new CancellationTokenSource();
        var motion = robot.BehaveAsync(Motion(UntilCancelled), interruption.Token).AsTask();
        await Eventually.TrueAsync(() => !ros.Diary.IsEmpty);

        await interruption.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => motion);
        await robot.StopAsync(Token);

        await Eventually.TrueAsync(() => ros.Diary.Count == 4);
        Assert.Equal(["command of 0 points", "grip 0", "preempted"], ros.Diary.Skip(1).Order());
    }

    [Fact]
    public async Task A_goal_is_cancelled_over_a_new_connection_when_the_old_one_is_lost()
    {
        await using var robot = await ConnectAsync(Arm);
        var motion = FaultAsync(robot.BehaveAsync(Motion(UntilCancelled), Token));
        await Eventually.TrueAsync(() => !ros.Diary.IsEmpty);

        ros.Disconnect();

        Assert.Contains("connection to the bridge was lost", await motion);
        await Eventually.TrueAsync(() => ros.Diary.Contains("preempted"));
        Assert.Contains(log, line => line.Contains("may still be moving"));
    }

    [Fact]
    public async Task A_goal_that_a_killed_command_left_running_ends_before_the_next_is_sent()
    {
        using var folder = new TempFolder();
        var settings = Settings($"url: {await ros.StartAsync()}", Arm, Grip);
        await using (var killed = new BridgeConnection(settings, new(), null))
        {
            var session = await killed.OpenAsync(Token);
            var goal = await session.PrepareAsync(settings.Motions.Endpoint, Token);
            using var note = new GoalNote(folder.Path, null);
            note.Write(goal);
            _ = goal.SendAsync(BehaviourRequest.Of(Motion(UntilCancelled), goal, settings.Motions), Ample, Token);
            await Eventually.TrueAsync(() => !ros.Diary.IsEmpty);
        }

        await using var robot = await RosbridgeRobot.ConnectAsync(settings with { Folder = folder.Path }, Token);
        await robot.BehaveAsync(Gripping("""{"goal": 1}"""), Token);

        Assert.Equal(["preempted", "grip 1"], ros.Diary.Skip(1));
    }

    [Fact]
    public async Task A_noted_goal_that_the_server_has_long_forgotten_holds_nothing_up()
    {
        using var folder = new TempFolder();
        folder.Write(GoalNote.FileName, """{"action": "/grip", "type": "actionlib/Test", "id": "forgotten", "ros": 1}""");
        var settings = Settings($"url: {await ros.StartAsync()}", Grip) with { Folder = folder.Path };
        await using var robot = await RosbridgeRobot.ConnectAsync(settings, Token);

        Assert.True((await robot.BehaveAsync(Gripping("""{"goal": 1}"""), Token)).Ok);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task A_motion_can_be_published_to_a_controller_s_command_topic()
    {
        await using var robot = await ConnectAsync("motions: {publish: /arm/command, lead-in: 0}");

        Assert.True((await robot.BehaveAsync(Motion(0), Token)).Ok);

        await Eventually.TrueAsync(() => !ros.Diary.IsEmpty);
        Assert.Equal(["command of 2 points"], ros.Diary);
    }

    private static Behaviour Motion(int ending) => new("wave") { Trajectory = new(["q"], [10, 10.75], [ending, 1]) };

    private static Behaviour Gripping(string goal) => Push with { Args = JsonElement.Parse(goal) };

    private async Task<RosbridgeRobot> ConnectAsync(params string[] lines) =>
        await RosbridgeRobot.ConnectAsync(Settings([$"url: {await ros.StartAsync()}", .. lines]), Token, log.Enqueue);
}
