using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class PublishingTests
{
    private static readonly Behaviour Wave = new("wave") { Trajectory = new(["elbow"], [10, 10.25], [0, 1]) };

    private static readonly Behaviour Far =
        (Push with { Parameters = [new("far", 0, 9)] }).With(new Dictionary<string, double> { ["far"] = 2 });

    private readonly ConcurrentQueue<JsonObject> heard = [];

    [Fact]
    public async Task A_command_is_published_once_after_its_subscriber_has_connected()
    {
        await using var cell = new Cell();
        cell.Bridge.Subscribers["/grip"] = heard.Enqueue;
        var robot = await cell.ConnectAsync(
            "behaviours: {push: {publish: /grip, type: std_msgs/Float64, args: {data: 1.0}, duration: 0.01}}");

        Assert.True((await robot.BehaveAsync(Push, Token)).Ok);

        await Eventually.TrueAsync(() => !heard.IsEmpty);
        Assert.Equal("""{"data":1.0}""", Assert.Single(heard).ToJsonString());
        Assert.Equal((1, 1), (cell.Bridge.Count("advertise"), cell.Bridge.Count("publish")));
    }

    [Fact]
    public async Task A_command_that_nobody_hears_is_a_fault_and_no_move_to_learn_from()
    {
        await using var cell = new Cell();
        cell.Bridge.StartRosapi();
        var robot = await cell.ConnectAsync("behaviours: {push: {publish: /grip, type: std_msgs/Empty, duration: 1}}");

        Assert.Contains("nobody subscribes to the topic /grip", await FaultAsync(robot.BehaveAsync(Push, Token)));
    }

    [Theory]
    [InlineData("{joints: [a]}", "no field 'joints'")]
    [InlineData("{count: $far}", "'count' takes a whole number")]
    [InlineData("{wait: {sec: 2}}", "'wait' takes whole 'secs' and 'nsecs'")]
    [InlineData("{joint_names: a}", "'joint_names' takes a list")]
    [InlineData("{joint_names: [a, 2]}", "'joint_names.1' takes text")]
    public async Task On_ROS_1_a_command_that_does_not_fit_its_type_is_refused_by_its_field(string args, string words)
    {
        await using var cell = Controller(Dialect.Ros1, rosapi: true);
        var robot = await cell.ConnectAsync($"behaviours: {{push: {{publish: /arm, type: a/Move, args: {args}, duration: 1}}}}");

        Assert.Contains(words, await FaultAsync(robot.BehaveAsync(Far, Token)));
        Assert.Equal(0, cell.Bridge.Count("publish"));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2, true)]
    public async Task A_command_that_the_bridge_drops_is_a_fault_even_if_other_nodes_publish_there(int dialect, bool rosapi)
    {
        await using var cell = Controller((Dialect)dialect, rosapi);
        var robot = await cell.ConnectAsync(
            "patience: 4", "behaviours: {push: {publish: /arm, type: a/Move, args: {count: $far}, duration: 0.01}}");

        var fault = FaultAsync(robot.BehaveAsync(Far, Token));
        await Eventually.TrueAsync(() => cell.Bridge.Count("publish") == 1);
        cell.Bridge.Publish("/arm", """{"count": 7}""");

        Assert.Contains("did not appear on the topic /arm", await fault);
        Assert.Empty(heard);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(2, true)]
    public async Task A_stop_that_the_bridge_drops_fails_its_check_and_does_not_pass_for_sent(int dialect, bool rosapi)
    {
        await using var cell = Controller((Dialect)dialect, rosapi);
        var robot = await cell.ConnectAsync("stop: {publish: /arm, type: a/Move, args: {joints: [a]}}");
        Assert.Equal(dialect == 0 && rosapi, cell.Log.Any(line => line.Contains("no field 'joints'")));

        Assert.Equal(FindingResult.Problem, (await robot.TryStopAsync("stop")).Result);
        await robot.StopAsync(Token);

        Assert.Contains(cell.Log, line => line.Contains("may still be moving: the command did not appear"));
    }

    [Fact]
    public async Task The_bridge_s_own_subscription_for_the_echo_does_not_pass_for_a_controller_that_has_gone()
    {
        await using var cell = Controller(Dialect.Ros1, rosapi: true);
        var robot = await cell.ConnectAsync("behaviours: {push: {publish: /arm, type: a/Move, duration: 0.01}}");
        Assert.True((await robot.BehaveAsync(Push, Token)).Ok);

        cell.Bridge.Subscribers.Remove("/arm");

        Assert.Contains("nobody subscribes", await FaultAsync(robot.BehaveAsync(Push, Token)));
    }

    [Fact]
    public async Task Without_the_echo_a_command_s_topic_is_not_subscribed_to()
    {
        await using var cell = Controller(Dialect.Ros2, rosapi: true);
        var robot = await cell.ConnectAsync("echo: false", "behaviours: {push: {publish: /arm, type: a/Move, duration: 0.01}}");

        Assert.True((await robot.BehaveAsync(Push, Token)).Ok);
        Assert.Empty(cell.Bridge.SubscriptionsTo("/arm"));
    }

    [Theory]
    [InlineData("""{"data": 0.1}""", """{"data": 0.10000000149, "other": 1}""", true)]
    [InlineData("""{"data": 0.1}""", """{"data": 0.2}""", false)]
    [InlineData("""{"joints": ["a"]}""", """{"joint_names": ["a"]}""", false)]
    [InlineData("""{"t": {"secs": 2, "nsecs": 5}}""", """{"t": {"sec": 2, "nanosec": 5}}""", true)]
    [InlineData("""{"t": {"sec": 2}}""", """{"t": {"secs": 0, "nsecs": 0}}""", false)]
    [InlineData("""{"seq": 0, "stamp": "now"}""", """{"seq": 9, "stamp": {"secs": 9, "nsecs": 0}}""", true)]
    [InlineData("""{"bytes": [0, 1, 255]}""", """{"bytes": "AAH/"}""", true)]
    public void An_echo_may_differ_from_its_command_only_as_ROS_spells_it(string sent, string found, bool isEcho) =>
        Assert.Equal(isEcho, Echo.Holds(JsonElement.Parse(found), JsonElement.Parse(sent)));

    [Fact]
    public void A_published_motion_lasts_for_its_lead_in_its_own_length_and_its_duration()
    {
        var settings = Settings("motions: {publish: /arm/command, lead-in: 3, duration: 0.5}");

        Assert.Equal(
            new Endpoint(EndpointKind.Publish, "/arm/command")
            {
                Type = "trajectory_msgs/JointTrajectory",
                Duration = TimeSpan.FromSeconds(3.75),
            },
            settings.EndpointOf(Wave));
    }

    [Fact]
    public async Task Every_part_of_a_stop_goes_out_during_a_published_motion_even_if_one_fails()
    {
        await using var cell = new Cell(Dialect.Ros1) { StopTime = Ample };
        cell.Bridge.Subscribers["/arm/command"] = heard.Enqueue;
        cell.Bridge.Trigger("/base/stop");
        var robot = await cell.ConnectAsync(
            "motions: {publish: /arm/command, lead-in: 100}",
            "stop: [/absent, {publish: /arm/command, type: trajectory_msgs/JointTrajectory}, /base/stop]");
        using var interruption = new CancellationTokenSource();
        var motion = robot.BehaveAsync(Wave, interruption.Token).AsTask();
        await Eventually.TrueAsync(() => !heard.IsEmpty);

        await interruption.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => motion);
        await robot.DisposeAsync();

        await Eventually.TrueAsync(() => heard.Count == 2 && cell.Bridge.CallsOf("/base/stop").Count == 1);
        Assert.Equal(["joint_names", "points"], heard.First().Select(field => field.Key));
        Assert.Empty(heard.Last());
        Assert.Contains(cell.Log, line => line.Contains("may still be moving") && line.Contains("/absent"));
    }

    private Cell Controller(Dialect dialect, bool rosapi)
    {
        var cell = new Cell(dialect);
        cell.Bridge.Subscribers["/arm"] = heard.Enqueue;
        cell.Bridge.Layouts["a/Move"] = new() { ["joint_names"] = "string[]", ["count"] = "int32", ["wait"] = "duration" };
        if (rosapi)
        {
            cell.Bridge.StartRosapi();
        }

        return cell;
    }
}
