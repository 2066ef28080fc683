using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class StopTests
{
    private const string PushAction = "behaviours: {push: {action: /push, type: demo/Push}}";

    [Fact]
    public async Task The_stop_service_is_reached_although_the_bridge_holds_back_all_behind_an_open_call()
    {
        await using var cell = new Cell(Dialect.EarlyRos2) { StopTime = Ample };
        cell.Bridge.Trigger("/stop");
        var robot = await InterruptAsync(cell, "stop: /stop");

        await robot.StopAsync(Token);
        await robot.DisposeAsync();

        await Eventually.TrueAsync(() => cell.Bridge.CallsOf("/stop").Count > 0);
        Assert.Single(cell.Bridge.CallsOf("/stop"));
        Assert.Single(cell.Bridge.CallsOf("/push"));
    }

    [Fact]
    public async Task Without_a_stop_service_the_log_says_that_the_robot_may_be_moving()
    {
        await using var cell = new Cell();
        var robot = await InterruptAsync(cell);

        await robot.StopAsync(Token);

        Assert.Contains("names no 'stop' service", robot.LastStop.Cause);
        Assert.Contains("names no 'stop' service", Assert.Single(cell.Log));
    }

    [Fact]
    public async Task A_stop_for_what_an_earlier_program_left_running_does_not_pass_for_sent_if_none_is_named()
    {
        await using var cell = new Cell();
        var robot = await cell.ConnectAsync();

        await robot.StopAsync(Token);

        Assert.Contains("names no 'stop' service", Assert.Single(cell.Log));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 3)]
    public async Task A_goal_is_cancelled_even_if_cancels_wait_behind_it_or_are_lost(int dialect, int lost)
    {
        await using var cell = new Cell((Dialect)dialect) { StopTime = Ample };
        var cancelled = EndlessGoal(cell);
        cell.Bridge.CancelsLost = lost;
        var robot = await InterruptAsync(cell, PushAction);

        await robot.StopAsync(Token);

        await Eventually.TrueAsync(() => cancelled.IsCompleted);
    }

    [Fact]
    public async Task Disposing_cancels_a_goal_that_would_outlive_the_connection()
    {
        await using var cell = new Cell { StopTime = Ample };
        var cancelled = EndlessGoal(cell);
        var robot = await InterruptAsync(cell, PushAction);

        await robot.DisposeAsync();

        await Eventually.TrueAsync(() => cancelled.IsCompleted);
    }

    [Fact]
    public async Task A_lost_connection_stops_the_robot_over_a_new_one_and_never_repeats_the_goal()
    {
        await using var cell = new Cell();
        var cancelled = EndlessGoal(cell);
        cell.Bridge.Trigger("/stop");
        cell.Bridge.Trigger("/held");
        var robot = await cell.ConnectAsync(PushAction, "stop: /stop");
        var call = FaultAsync(robot.BehaveAsync(Push, Token));
        await Eventually.TrueAsync(() => cell.Bridge.CallsOf("/push").Count == 1);

        cell.Bridge.Disconnect();

        Assert.Contains("connection to the bridge was lost", await call);
        await Eventually.TrueAsync(() => cancelled.IsCompleted && cell.Bridge.CallsOf("/stop").Count > 0);
        Assert.True(await robot.CheckAsync("held", Token));
        Assert.Single(cell.Bridge.CallsOf("/push"));
    }

    [Fact]
    public async Task On_ROS_2_an_empty_trajectory_is_no_stop_and_an_action_s_cancel_service_is_one()
    {
        await using var cell = new Cell { StopTime = Ample };
        cell.Bridge.StartRosapi();
        cell.Bridge.Subscribers["/arm/command"] = _ => { };
        cell.Bridge.Actions["/arm/follow"] = (_, _) => Task.FromResult((4, "{}"));
        cell.Bridge.Services["/arm/follow/_action/cancel_goal"] = _ => Task.FromResult("""{"return_code": 0}""");
        var robot = await cell.ConnectAsync(
            "stop: [{publish: /arm/command, type: trajectory_msgs/JointTrajectory}, /arm/follow/_action/cancel_goal]",
            Sensing("{duration: 1, record: {topic: /ft, type: a/B, fields: x}}"));
        cell.Bridge.Topics["/ft"] = "a/B";
        cell.Bridge.Latch("/ft", """{"x": 1}""");

        var findings = await robot.ProbeAsync(Ample, Token);

        Assert.Contains("discards the empty trajectory", Assert.Single(cell.Log));
        Assert.Equal([FindingResult.Note, FindingResult.Ok], findings.Take(2).Select(finding => finding.Result));
        Assert.Equal(FindingResult.Ok, (await robot.TryStopAsync("stop")).Result);
        Assert.Equal("{}", Assert.Single(cell.Bridge.CallsOf("/arm/follow/_action/cancel_goal"))["args"].ToJsonString());
    }

    [Fact]
    public async Task A_late_reply_is_not_taken_for_the_next_call_s()
    {
        await using var cell = new Cell();
        var late = new TaskCompletionSource<string>();
        var robot = await InterruptAsync(cell, late.Task);
        cell.Bridge.Services["/held"] = async _ =>
        {
            late.SetResult("""{"success": true}""");
            await Task.Delay(50);
            return """{"success": false}""";
        };

        Assert.False(await robot.CheckAsync("held", Token));
    }

    [Fact]
    public async Task A_bridge_that_stops_answering_pings_is_given_up()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var clients = new List<TcpClient>();
        var accepting = Task.Run(async () =>
        {
            while (clients.Count < 2)
            {
                clients.Add(await listener.AcceptTcpClientAsync(Token));
                await StandInClient.ShakeHandsAsync(clients[^1].GetStream());
            }
        }, Token);
        var settings = Settings($"url: ws://{listener.LocalEndpoint}", "patience: 4");
        await using var robot = await RosbridgeRobot.ConnectAsync(settings, Token);
        await accepting;

        Assert.Contains("connection to the bridge was lost", await FaultAsync(robot.BehaveAsync(Push, Token)));
        clients.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task A_bridge_that_is_not_running_is_named_in_the_fault()
    {
        // Bound but not listening, so that nothing else can take the port.
        using var port = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        port.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            () => RosbridgeRobot.ConnectAsync(Settings($"url: ws://{port.LocalEndPoint}"), Token));

        Assert.Contains($"cannot be reached at ws://{port.LocalEndPoint}", fault.Message);
    }

    [Fact]
    public async Task An_untrusted_certificate_is_not_taken_for_a_bridge_that_is_not_running()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=robot", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var connecting = RosbridgeRobot.ConnectAsync(Settings($"url: wss://{listener.LocalEndpoint}"), Token);
        using var client = await listener.AcceptTcpClientAsync(Token);
        await using var tls = new SslStream(client.GetStream());
        await Record.ExceptionAsync(() => tls.AuthenticateAsServerAsync(certificate));

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => connecting);

        Assert.Contains("its issuer must be trusted", fault.Message);
        Assert.DoesNotContain("Start rosbridge", fault.Message);
    }

    private static Task EndlessGoal(Cell cell)
    {
        var cancelled = new TaskCompletionSource();
        cell.Bridge.Actions["/push"] = async (_, cancel) =>
        {
            await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancelled.SetResult();
            return (5, "{}");
        };
        return cancelled.Task;
    }

    private static Task<RosbridgeRobot> InterruptAsync(Cell cell, params string[] settings) =>
        InterruptAsync(cell, new TaskCompletionSource<string>().Task, settings);

    /// <summary>Starts a push, and gives it up once the bridge has it.</summary>
    private static async Task<RosbridgeRobot> InterruptAsync(Cell cell, Task<string> response, params string[] settings)
    {
        cell.Bridge.Services["/push"] = _ => response;
        var robot = await cell.ConnectAsync(settings);
        using var interruption = new CancellationTokenSource();
        var call = robot.BehaveAsync(Push, interruption.Token).AsTask();
        await Eventually.TrueAsync(() => cell.Bridge.CallsOf("/push").Count == 1);
        await interruption.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        return robot;
    }
}
