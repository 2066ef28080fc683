using Knack.Policies;

namespace Knack.Cli.Tests.Connecting;

public sealed class RobotTemplateTests
{
    /// <summary>The book's edges, in the order in which quarter turns bring them forward.</summary>
    private static readonly string[] Edges = ["spine", "head", "pages", "tail"];

    [Fact]
    public async Task The_python_template_passes_its_check_and_learns_as_written()
    {
        Outside.Program("python3");
        using var folder = new TempFolder();
        (await KnackTool.RunAsync(folder.Path, "init", "python")).Exits(0);

        var check = (await KnackTool.RunAsync(folder.Path, "check", "--robot", "--move", "--json")).Exits(0);
        Assert.All(
            check.Json.GetProperty("calls").EnumerateArray(),
            call => Assert.Equal("ok", call.GetProperty("result").GetString()));
        Assert.False(File.Exists(folder["knack.db"]));

        var play = (await KnackTool.RunAsync(folder.Path, "play", "--json")).Exits(0);
        Assert.True(play.Json.GetProperty("skills")[0].GetProperty("wellTrained").GetBoolean());
        Assert.Equal("rotate-180", RuleFor(play, "pages")[0]);
    }

    [Fact]
    public async Task A_wrong_answer_or_a_robot_that_cannot_start_fails_the_check()
    {
        Outside.Program("python3");
        using var folder = new TempFolder();
        (await KnackTool.RunAsync(folder.Path, "init", "python")).Exits(0);
        folder.Write("robot.py", File.ReadAllText(folder["robot.py"]).Replace("times, rows)", "times, zip(*rows))"));

        Assert.Contains("transpose", (await KnackTool.RunAsync(folder.Path, "check", "--robot", "--move")).Exits(1).Out);

        folder.Write("robot.py", "import no_such_driver");
        Assert.Contains("no_such_driver", (await KnackTool.RunAsync(folder.Path, "check", "--robot")).Exits(1).Out);
    }

    [Fact]
    public async Task A_stop_that_raises_fails_the_check()
    {
        Outside.Program("python3");
        using var folder = new TempFolder();
        (await KnackTool.RunAsync(folder.Path, "init", "python")).Exits(0);
        folder.Write("robot.py", File.ReadAllText(folder["robot.py"]).Replace("print(\"told to stop\")", "arm.halt()"));

        var check = (await KnackTool.RunAsync(folder.Path, "check", "--robot", "--move")).Exits(1);

        Assert.Matches("(?s)problem +stop: it raised an exception.*NameError", check.Out);
    }

    [Fact]
    public async Task The_ros_template_learns_through_a_bridge()
    {
        using var folder = new TempFolder();
        await using var bridge = new StandInBridge(Dialect.Ros1);
        OfferBook(bridge);
        (await KnackTool.RunAsync(folder.Path, "init", "ros")).Exits(0);
        folder.Write("knack.yaml", File.ReadAllText(folder["knack.yaml"]).Replace("ws://localhost:9090", bridge.Url));

        var play = await KnackTool.RunAsync(folder.Path, "play", "--json");

        Assert.Empty(RuleFor(play.Exits(0), "spine"));

        // Measured durations steer the play, so a busy machine may prove another route. Each must end at the spine.
        var quarterTurns = new Dictionary<string, int> { ["rotate-90"] = 1, ["flip"] = 2 };
        foreach (var (edge, state) in Edges.Index())
        {
            var turned = RuleFor(play, state).Sum(behaviour => quarterTurns[behaviour]);
            Assert.Equal(0, (edge + turned) % 4);
        }
    }

    [Fact]
    public async Task The_ros_template_passes_its_check_with_its_camera_and_its_turn()
    {
        using var folder = new TempFolder();
        await using var bridge = new StandInBridge(Dialect.Ros1);
        OfferBook(bridge);
        bridge.Trigger("/cell/stop");
        bridge.Services["/arm/turn"] = _ => Task.FromResult("{}");
        bridge.Topics["/book"] = "geometry_msgs/PoseStamped";
        bridge.Latch("/book", """{"pose": {"position": {"x": 0.4}, "orientation": {"x": 0, "y": 0, "z": 1, "w": 1}}}""");
        (await KnackTool.RunAsync(folder.Path, "init", "ros")).Exits(0);
        var template = File.ReadAllText(folder["knack.yaml"]);
        folder.Write("knack.yaml", template.Replace("ws://localhost:9090", bridge.Url).Replace("## ", ""));

        var check = await KnackTool.RunAsync(folder.Path, "check", "--robot", "--move");

        Assert.Contains("sense camera: yaw = 90, x = 0.4", check.Exits(0).Out);
        Assert.Equal("""{"angle":0.0}""", Assert.Single(bridge.CallsOf("/arm/turn"))["args"].ToJsonString());
        Assert.Single(bridge.CallsOf("/cell/stop"));
    }

    [Fact]
    public async Task Ctrl_C_calls_the_ros_template_s_stop_service_during_a_move()
    {
        using var night = new Survival.Night();
        await using var bridge = new StandInBridge(Dialect.EarlyRos2);
        bridge.Trigger("/cell/stop");
        foreach (var state in Edges)
        {
            bridge.Services[$"/cell/present_{state}"] = _ => new TaskCompletionSource<string>().Task;
        }

        var template = File.ReadAllText(Path.Combine(Outside.Repository, "src/Knack.Cli/Templates/ros/knack.yaml"));
        night.Folder.Write("knack.yaml", template.Replace("ws://localhost:9090", bridge.Url));
        var screen = night.OnTerminal("play");
        await Eventually.TrueAsync(() => !bridge.Received.IsEmpty);

        screen.Type(Survival.Screen.CtrlC);

        await screen.ExitsAsync(130);
        await Eventually.TrueAsync(() => bridge.CallsOf("/cell/stop").Count == 1);
    }

    /// <summary>The behaviours that the policy runs on reading a state.</summary>
    private static List<string> RuleFor(ToolResult play, string state) =>
    [
        .. RulePolicy.Parse(play.Json.GetProperty("skills")[0].GetProperty("rules").GetRawText())
            .Match(_ => new(state)).Rule.Steps.Select(step => step.Name),
    ];

    private static void OfferBook(StandInBridge bridge)
    {
        var (edge, held, luck) = (0, false, new Random(1));
        var simulator = new StandInSimulator(bridge);
        foreach (var (index, name) in Edges.Index())
        {
            Offer($"/cell/present_{name}", () => edge = index);
        }

        Offer("/cell/reset", () => edge = luck.Next(4));
        Offer("/arm/rotate_90", () => edge = (edge + 1) % 4);
        Offer("/arm/flip", () => edge = (edge + 2) % 4);
        Offer("/arm/lift_book", () => held = edge == 0);
        Offer("/arm/slide", () => simulator.Feel(10 * (edge + 1), times: 200));
        bridge.Trigger("/gripper/is_holding", () => held);

        void Offer(string service, Action act) => bridge.Trigger(service, () =>
        {
            act();
            return true;
        });
    }
}
