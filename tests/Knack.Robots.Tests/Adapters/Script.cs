using System.Collections.Concurrent;

namespace Knack.Robots.Tests.Adapters;

/// <summary>An adapter written for one test, with its log.</summary>
internal sealed class Script : IAsyncDisposable
{
    private const string Prelude = """
        import json, os, signal, subprocess, sys, time
        def read(): return json.loads(sys.stdin.readline() or sys.exit())
        def reply(request, result): print(json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": result}), flush=True)
        def log(*words): print(*words, file=sys.stderr, flush=True)

        """;

    private readonly TempFolder folder = new();

    private Script(string code)
    {
        var template = Path.Combine(Outside.Repository, "src/Knack.Cli/Templates/python");
        File.Copy(Path.Combine(template, "knack_adapter.py"), folder["knack_adapter.py"]);
        folder.Write("robot.py", code);

        // A version manager's shim on the PATH takes longer to start than most of these tests run.
        var python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : Outside.Program("python3");
        Robot = ProcessRobot.Start([python, "robot.py"], folder.Path, Log.Enqueue);
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public ProcessRobot Robot { get; }

    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>One that speaks the protocol itself.</summary>
    public static Script Raw(string code) => new(Prelude + code);

    /// <summary>One on the template's module. The code defines those of the functions that the test calls.</summary>
    public static Script OnTemplate(string code) => new($"""
        from knack_adapter import *
        import subprocess, time
        reset = sense = behave = check = None
        stop = lambda: None
        {code}
        serve(reset, sense, behave, check, stop)
        """);

    public Task LoggedAsync(string line) => Eventually.TrueAsync(() => Log.Contains(line));

    public async Task<string> CheckFaultAsync() =>
        (await Assert.ThrowsAsync<RobotFaultException>(async () => await Robot.CheckAsync("held", Token))).Message;

    /// <summary>Starts a behaviour, and gives it up once the adapter has logged "moving".</summary>
    public async Task InterruptAsync(Behaviour behaviour = null)
    {
        using var interruption = new CancellationTokenSource();
        var call = Robot.BehaveAsync(behaviour ?? new("push"), interruption.Token).AsTask();
        await LoggedAsync("moving");
        await interruption.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
    }

    public async ValueTask DisposeAsync()
    {
        await Robot.DisposeAsync();
        folder.Dispose();
    }
}
