using System.Globalization;
using System.Text.Json;
using static Knack.Robots.Tests.Adapters.Script;

namespace Knack.Robots.Tests.Adapters;

public sealed class ProcessRobotTests
{
    [Fact]
    public async Task Requests_are_written_as_the_protocol_says()
    {
        await using var script = Raw("""
            while True:
                request = read()
                log(json.dumps(request, ensure_ascii=False).replace('"', "'"))
                if "id" in request: reply(request, {"ok": True, "success": True, "state": "offen ✓"})
            """);
        var taught = new Behaviour("wave")
        {
            Args = JsonElement.Parse("{\n\"speed\": 1.0}"),
            Trajectory = new(["x"], [0, 0.5], [1.5, 2]),
        };

        await script.Robot.ResetAsync("grasp", null, Token);
        await script.Robot.ResetAsync("grasp", "Rücken", Token);
        Assert.Equal("offen ✓", (await script.Robot.SenseAsync("lid", Token)).State);
        await script.Robot.BehaveAsync(new("push"), Token);
        await script.Robot.BehaveAsync(taught, Token);
        await script.Robot.CheckAsync("held", Token);
        await script.Robot.StopAsync(Token);

        await Eventually.TrueAsync(() => script.Log.Count == 7);
        Assert.Equal(
            [
                "{'jsonrpc': '2.0', 'id': 1, 'method': 'reset', 'params': {'skill': 'grasp'}}",
                "{'jsonrpc': '2.0', 'id': 2, 'method': 'reset', 'params': {'skill': 'grasp', 'state': 'Rücken'}}",
                "{'jsonrpc': '2.0', 'id': 3, 'method': 'sense', 'params': {'name': 'lid'}}",
                "{'jsonrpc': '2.0', 'id': 4, 'method': 'behave', 'params': {'name': 'push'}}",
                "{'jsonrpc': '2.0', 'id': 5, 'method': 'behave', 'params': {'name': 'wave', 'args': {'speed': 1.0}, "
                + "'trajectory': {'channels': ['x'], 'time': [0, 0.5], 'values': [[1.5], [2]]}}}",
                "{'jsonrpc': '2.0', 'id': 6, 'method': 'check', 'params': {'name': 'held'}}",
                "{'jsonrpc': '2.0', 'method': 'stop', 'params': {}}",
            ],
            script.Log);
    }

    [Fact]
    public async Task Output_that_is_no_reply_goes_to_the_log()
    {
        await using var script = Raw("""
            request = read()
            for line in ["driver 2.1 ready", "{'python': 'dict'}", '{"level": "info", "id": 1}', "[1, 2]", json.dumps(request)]:
                print(line)
            sys.stdout.buffer.write(b"\xff\xfe binary\n\xef\xbb\xbf")
            sys.stdout.buffer.write(b'{"jsonrpc": "2.0", "id": 1, "result": {"success": true}}\r\n')
            read()
            """);

        Assert.True(await script.Robot.CheckAsync("held", Token));
        Assert.Equal(6, script.Log.Count);
    }

    [Fact]
    public async Task A_flood_on_both_streams_neither_blocks_the_adapter_nor_reaches_the_log_whole()
    {
        await using var script = Raw("""
            request = read()
            for stream in sys.stdout, sys.stderr: stream.write("chatter chatter chatter\n" * 400_000)
            log("x" * 40_000_000)
            reply(request, {"success": True})
            read()
            """);

        Assert.True(await script.Robot.CheckAsync("held", Token));
        await script.Robot.DisposeAsync();

        Assert.InRange(script.Log.Sum(line => line.Length), 50_000, 2_000_000);
        Assert.Contains(script.Log, line => line.Contains("lines were left out", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1, "error": {"code": 7, "message": "joint 3"}}')""", "error 7: joint 3")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1, "error": {"code": -32601, "message": "?"}}')""", "must answer reset")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1}')""", "neither")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 9, "result": {"success": true}}')""", "request 1 was open")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1, "result": {"succ')""", "not valid JSON")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1, "result": ' + "[" * 9999 + "]" * 9999 + "}")""", "nested too deeply")]
    [InlineData("""while True: sys.stdout.write("9" * 1_000_000)""", "limit of 32 MB")]
    [InlineData("""print('{"jsonrpc": "2.0", "id": 1, "result": [' + "0," * 4_000_000 + "0]}")""", "4,000,000 values")]
    [InlineData("sys.exit(4)", "status 4")]
    [InlineData("os.kill(os.getpid(), 9)", "signal 9")]
    [InlineData("os.close(1)", "closed its standard output")]
    [InlineData("subprocess.Popen(['sleep', '600']); os._exit(5)", "status 5")]
    public async Task An_adapter_that_dies_or_breaks_the_protocol_is_a_fault_at_once(string misdeed, string words)
    {
        await using var script = Raw($"read()\n{misdeed}\nread()");

        var message = await script.CheckFaultAsync();

        Assert.StartsWith("The robot failed at check 'held': ", message);
        Assert.Contains(words, message);
    }

    [Fact]
    public async Task The_fault_of_an_adapter_that_crashes_ends_with_its_log()
    {
        await using var script = Raw("import no_such_driver");
        await script.LoggedAsync("ModuleNotFoundError: No module named 'no_such_driver'");

        Assert.EndsWith("No module named 'no_such_driver'", await script.CheckFaultAsync());
    }

    [Fact]
    public async Task Late_replies_and_an_answer_to_stop_are_not_taken_for_the_next_reply()
    {
        await using var script = Raw("""
            push = read(); log("moving"); stop = read(); check = read()
            reply(push, {"ok": True, "success": True})
            print(json.dumps({"jsonrpc": "2.0", "id": None, "error": {"code": -32601, "message": "stop?"}}))
            reply(check, {"success": False})
            read()
            """);
        await script.InterruptAsync();
        await script.Robot.StopAsync(Token);

        Assert.False(await script.Robot.CheckAsync("held", Token));
    }

    [Fact]
    public async Task A_reply_that_is_printed_again_is_only_logged()
    {
        await using var script = Raw("""
            first = read(); reply(first, {"success": True})
            second = read(); reply(first, {"success": True}); reply(second, {"success": False})
            read()
            """);

        Assert.True(await script.Robot.CheckAsync("held", Token));
        Assert.False(await script.Robot.CheckAsync("held", Token));
        Assert.Single(script.Log);
    }

    [Fact]
    public async Task A_write_to_an_adapter_that_does_not_read_can_be_given_up()
    {
        await using var script = Raw("""sys.stdin.read(1); log("moving"); time.sleep(600)""");

        await script.InterruptAsync(new("wave") { Trajectory = new(["x"], new double[200_000], new double[200_000]) });
        await script.Robot.StopAsync(Token);
        await script.Robot.DisposeAsync();

        await Eventually.GoneAsync(script.Robot.ProcessId);
    }

    [Theory]
    [InlineData("time.sleep(600)")]
    [InlineData("read()")]
    [InlineData("read(); os._exit(1)")]
    public async Task Nothing_that_an_adapter_started_outlives_it(string ending)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Processes are looked up in /proc.");
        await using var script = Raw($"""
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            orphan = int(subprocess.check_output("sleep 600 >/dev/null & echo $!", shell=True))
            children = [subprocess.Popen(["sleep", "600"], start_new_session=alone).pid for alone in (False, True)]
            log(os.getpid(), orphan, *children)
            {ending}
            """);
        await Eventually.TrueAsync(() => !script.Log.IsEmpty);
        var processes = script.Log.First().Split(' ').Select(id => int.Parse(id, CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(4, processes.Count(Eventually.IsRunning));
        if (ending.Contains("_exit", StringComparison.Ordinal))
        {
            await script.CheckFaultAsync();
        }

        await script.Robot.DisposeAsync();

        await Task.WhenAll(processes.Select(Eventually.GoneAsync));
    }

    [Theory]
    [InlineData("no-such-program", "on the PATH")]
    [InlineData("robot.py", "[python3, robot.py]")]
    public void A_program_that_cannot_be_started_is_explained(string program, string words)
    {
        using var folder = new TempFolder();
        folder.Write("robot.py", "");

        Assert.Contains(words, Assert.Throws<RobotFaultException>(() => ProcessRobot.Start([program], folder.Path)).Message);
    }
}
