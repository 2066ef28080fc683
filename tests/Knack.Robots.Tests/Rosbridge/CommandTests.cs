using System.Text.Json;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class CommandTests
{
    private const string PushAction = "behaviours: {push: {action: /push, type: demo/action/Push}}";

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Triggers_serve_as_reset_behaviour_state_and_check_in_every_dialect(int dialect)
    {
        await using var cell = new Cell((Dialect)dialect);
        cell.Bridge.Trigger("/reset");
        cell.Bridge.Trigger("/push");
        cell.Bridge.Trigger("/lid", message: "open");
        cell.Bridge.Trigger("/held", () => false);
        var robot = await cell.ConnectAsync();

        await robot.ResetAsync("grasp", null, Token);
        Assert.Equal(BehaviourResult.Done, await robot.BehaveAsync(Push, Token));
        Assert.Equal("open", (await robot.SenseAsync("lid", Token)).State);
        Assert.False(await robot.CheckAsync("held", Token));

        Assert.Equal(4, cell.Bridge.Received.Select(message => (string)message["id"]).Distinct().Count());
        Assert.DoesNotContain(cell.Bridge.Received, message => message.ContainsKey("fragment_size"));
    }

    [Fact]
    public async Task A_trigger_that_declines_is_a_failure_but_a_broken_call_is_a_fault()
    {
        await using var cell = new Cell();
        cell.Bridge.Trigger("/push", () => false, "force limit");
        var robot = await cell.ConnectAsync();

        Assert.Equal(new(false, "force limit"), await robot.BehaveAsync(Push, Token));
        Assert.Contains("Service /held does not exist", await FaultAsync(robot.CheckAsync("held", Token)));
        var withArgs = Push with { Args = JsonElement.Parse("""{"angle": 1}""") };
        Assert.Contains("does not have a field angle", await FaultAsync(robot.BehaveAsync(withArgs, Token)));
    }

    [Fact]
    public async Task A_reset_or_state_that_is_declined_is_a_fault()
    {
        await using var cell = new Cell();
        cell.Bridge.Trigger("/reset", () => false, "door open");
        cell.Bridge.Trigger("/lid", () => false, "open");
        var robot = await cell.ConnectAsync();

        var fault = await Assert.ThrowsAsync<RobotFaultException>(async () => await robot.ResetAsync("grasp", null, Token));
        Assert.Contains("door open", fault.Message);
        Assert.Contains("named no state", await FaultAsync(robot.SenseAsync("lid", Token)));
    }

    [Fact]
    public async Task A_motion_longer_than_five_seconds_is_not_cut_off_by_the_bridge()
    {
        await using var cell = new Cell();
        cell.Bridge.Trigger("/push");
        cell.Bridge.ServiceSeconds = 599;
        var robot = await cell.ConnectAsync();

        Assert.True((await robot.BehaveAsync(Push with { Timeout = TimeSpan.FromSeconds(600) }, Token)).Ok);
    }

    [Fact]
    public async Task Requests_merge_arguments_fill_placeholders_and_keep_decimal_points()
    {
        await using var cell = new Cell();
        cell.Bridge.Services["/push"] = cell.Bridge.Services["/reset"] = _ => Task.FromResult("{}");
        cell.Bridge.Trigger("/head");
        var robot = await cell.ConnectAsync(
            "reset: {service: /reset, args: {task: {name: $skill}, pose: $state}, states: {head: /head}}",
            "behaviours: {push: {service: /push, args: {what: $name, speed: 1.0, force: 5}}}");

        await robot.ResetAsync("grasp", "spine", Token);
        await robot.ResetAsync("grasp", "head", Token);
        await robot.BehaveAsync(Push with { Args = JsonElement.Parse("""{"force": 2.0}""") }, Token);

        Assert.Equal(
            ["""{"task":{"name":"grasp"},"pose":"spine"}""", "{}", """{"what":"push","speed":1.0,"force":2.0}"""],
            cell.Bridge.Received.Select(message => message["args"].ToJsonString()));
    }

    [Fact]
    public async Task A_named_state_that_nothing_sets_up_is_refused_rather_than_mislabelled()
    {
        await using var cell = new Cell();
        var robot = await cell.ConnectAsync();

        var fault = await Assert.ThrowsAsync<RobotFaultException>(async () => await robot.ResetAsync("grasp", "spine", Token));

        Assert.Contains("operator: {prepare: true}", fault.Message);
        Assert.Empty(cell.Bridge.Received);
    }

    [Theory]
    [InlineData(1, 4, """{"error_code": 0}""", true, null)]
    [InlineData(2, 4, """{"error_code": 0}""", true, null)]
    [InlineData(2, 4, """{"success": false, "message": "slipped"}""", false, "slipped")]
    [InlineData(1, 6, """{"error_string": "path tolerance"}""", false, "path tolerance")]
    [InlineData(2, 4, """{"success": false, "error": "libfranka: Command failed"}""", false, "libfranka: Command failed")]
    [InlineData(2, 6, """{"success": true}""", false, "the action /push aborted its goal")]
    public async Task Only_status_four_is_an_action_s_success(int dialect, int status, string result, bool ok, string? reason)
    {
        await using var cell = new Cell((Dialect)dialect);
        cell.Bridge.Actions["/push"] = (_, _) => Task.FromResult((status, result));
        var robot = await cell.ConnectAsync(PushAction);

        Assert.Equal(new(ok, reason), await robot.BehaveAsync(Push, Token));
        Assert.Equal("demo/Push", (string)cell.Bridge.CallsOf("/push").Single()["action_type"]);
    }

    [Theory]
    [InlineData("field: stalled", """{"stalled": true, "reached_goal": false}""", true)]
    [InlineData("field: stalled", """{"stalled": false, "reached_goal": false}""", false)]
    [InlineData("field: reached_goal, equals: false", """{"stalled": false, "reached_goal": false}""", false)]
    [InlineData("field: error_code, equals: 0", """{"error_code": 0}""", false)]
    [InlineData("field: stalled", "{}", false)]
    public async Task A_named_field_decides_an_aborted_goal_if_the_server_has_filled_it_in(string field, string result, bool ok)
    {
        await using var cell = new Cell();
        cell.Bridge.Actions["/grip"] = (_, _) => Task.FromResult((6, result));
        var grip = $"{{action: /grip, type: control_msgs/GripperCommand, {field}}}";
        var robot = await cell.ConnectAsync($"behaviours: {{push: {grip}}}", $"checks: {{held: {grip}}}");

        Assert.Equal(ok, (await robot.BehaveAsync(Push, Token)).Ok);
        if (ok)
        {
            Assert.True(await robot.CheckAsync("held", Token));
        }
        else
        {
            Assert.Contains("aborted its goal", await FaultAsync(robot.CheckAsync("held", Token)));
        }
    }

    [Theory]
    [InlineData(5, "{}", "was cancelled")]
    [InlineData(0, "Action goal was rejected", "rejected")]
    [InlineData(2, "{}", "no final status")]
    public async Task A_goal_that_is_cancelled_or_rejected_is_a_fault(int status, string result, string words)
    {
        await using var cell = new Cell();
        cell.Bridge.Actions["/push"] = (_, _) => Task.FromResult((status, result));
        var robot = await cell.ConnectAsync(PushAction);

        Assert.Contains(words, await FaultAsync(robot.BehaveAsync(Push, Token)));
    }

    [Theory]
    [InlineData("field: grip.closed", """{"grip": {"closed": true}}""", true)]
    [InlineData("field: code, equals: 0", """{"code": 0.0}""", true)]
    [InlineData("field: code, equals: 0", """{"code": -4}""", false)]
    [InlineData("field: word, equals: held", """{"word": "held"}""", true)]
    [InlineData("field: closed, equals: false", """{"closed": false}""", true)]
    public async Task A_verdict_can_stand_in_any_field(string where, string response, bool verdict)
    {
        await using var cell = new Cell();
        cell.Bridge.Services["/held"] = _ => Task.FromResult(response);
        var robot = await cell.ConnectAsync($"checks: {{held: {{service: /held, {where}}}}}");

        Assert.Equal(verdict, await robot.CheckAsync("held", Token));
    }

    [Fact]
    public async Task A_check_without_its_field_is_a_fault_that_names_the_fields_there_are()
    {
        await using var cell = new Cell();
        cell.Bridge.Services["/held"] = _ => Task.FromResult("""{"holding": true}""");
        var robot = await cell.ConnectAsync();

        Assert.Contains("Use one of: holding", await FaultAsync(robot.CheckAsync("held", Token)));
    }

    [Fact]
    public async Task A_topic_can_give_a_state_or_a_verdict()
    {
        await using var cell = new Cell(Dialect.Ros1);
        (cell.Bridge.Topics["/lid"], cell.Bridge.Topics["/held"]) = ("std_msgs/String", "std_msgs/Bool");
        cell.Bridge.Subscribed = topic =>
            cell.Bridge.Publish(topic, topic == "/lid" ? """{"data": "closed"}""" : """{"data": true}""");
        var robot = await cell.ConnectAsync(
            Sensing("{duration: 1, record: {topic: /a, type: a/B, fields: x}}", "{topic: /lid, type: std_msgs/msg/String}"),
            "checks: {held: {topic: /held, type: std_msgs/Bool}}");

        Assert.Equal("closed", (await robot.SenseAsync("lid", Token)).State);
        Assert.True(await robot.CheckAsync("held", Token));
    }

    [Theory]
    [InlineData("{action: /move, joints: {a: shoulder}, lead-in: 0.5}", "trajectory", "sec", "nanosec")]
    [InlineData("{service: /move, joints: {a: shoulder}, lead-in: 0.5, args: {path: $trajectory}}", "path", "secs", "nsecs")]
    public async Task A_taught_motion_goes_out_as_a_joint_trajectory_of_floats(string motions, string field, string s, string ns)
    {
        await using var cell = new Cell();
        cell.Bridge.Actions["/move"] = (_, _) => Task.FromResult((4, "{}"));
        cell.Bridge.Services["/move"] = _ => Task.FromResult("{}");
        var robot = await cell.ConnectAsync($"motions: {motions}");

        await robot.BehaveAsync(new("wave") { Trajectory = new(["a", "elbow"], [10, 10.75], [0, 1, -0.25, 2]) }, Token);

        Assert.Equal(
            $$$"""{"{{{field}}}":{"joint_names":["shoulder","elbow"],"points":["""
            + $$$"""{"positions":[0.0,1.0],"time_from_start":{"{{{s}}}":0,"{{{ns}}}":500000000}},"""
            + $$$"""{"positions":[-0.25,2.0],"time_from_start":{"{{{s}}}":1,"{{{ns}}}":250000000}}]}}""",
            cell.Bridge.CallsOf("/move").Single()["args"].ToJsonString());
    }

    [Fact]
    public async Task Velocities_are_sent_on_request_and_are_zero_at_the_ends_and_where_a_joint_turns_back()
    {
        await using var cell = new Cell();
        cell.Bridge.Actions["/move"] = (_, _) => Task.FromResult((4, "{}"));
        var robot = await cell.ConnectAsync("motions: {action: /move, velocities: true}");

        await robot.BehaveAsync(new("wave") { Trajectory = new(["a"], [0, 1, 2, 3, 4, 5], [0, 1, 2, 5, 3, 1]) }, Token);

        var points = cell.Bridge.CallsOf("/move").Single()["args"]["trajectory"]["points"].AsArray();
        Assert.Equal(
            ["[0.0]", "[1.0]", "[1.5]", "[0.0]", "[-2.0]", "[0.0]"], points.Select(point => point["velocities"].ToJsonString()));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(-4, false)]
    public async Task A_trajectory_s_error_code_counts_although_the_goal_succeeded(int code, bool ok)
    {
        await using var cell = new Cell();
        cell.Bridge.Actions["/move"] = (_, _) => Task.FromResult((4, $$"""{"error_code": {{code}}}"""));
        var robot = await cell.ConnectAsync("motions: {action: /move}");

        Assert.Equal(ok, (await robot.BehaveAsync(new("wave") { Trajectory = new(["a"], [0, 1], [0, 1]) }, Token)).Ok);
    }

    [Theory]
    [InlineData("takes joints", "x", "y", "z")]
    [InlineData("in degrees", "q1", "q2 [deg]", "q3")]
    public void A_motion_that_holds_no_joint_angles_is_refused_before_play(string cause, params string[] columns)
    {
        var wave = new Behaviour("wave") { Trajectory = new(columns, [0], [0, 0, 0]) };
        var yaml = Yaml.YamlFile.Parse("{reset: none, motions: {action: /move}}", "knack.yaml");

        Assert.Contains(
            cause, Assert.Throws<InputException>(
                () => RosbridgeSettings.Read(yaml, new() { Behaviours = [wave] })).Message);
    }
}
