using Knack.Control;
using static Knack.Robots.Tests.Adapters.Script;

namespace Knack.Robots.Tests.Adapters;

public sealed class StopReportTests
{
    private const string Move = """
        import os
        def behave(name, args, trajectory):
            os.write(2, b"moving\n")
            for _ in range(600): time.sleep(1)

        """;

    [Fact]
    public async Task The_template_confirms_a_stop_that_returned()
    {
        await using var script = OnTemplate(Move);

        Assert.Equal(StopReport.Confirmed, await StopAndEndAsync(script));
        Assert.Equal(["moving"], script.Log);
    }

    [Theory]
    [InlineData("def stop(): raise OSError('no bus')", "its stop failed (OSError: no bus)")]
    [InlineData("def stop(): time.sleep(900)", "never confirmed")]
    [InlineData("def stop(): os._exit(7)", "status 7")]
    [InlineData("stop = lambda: (step for step in [1])", "stop returned a generator")]
    public async Task A_stop_that_raises_hangs_or_dies_is_a_failure_that_the_log_tells_of(string stop, string cause)
    {
        await using var script = OnTemplate(Move + stop);

        var report = await StopAndEndAsync(script);

        Assert.Equal(StopResult.Failed, report.Result);
        Assert.Contains(cause, report.Cause);
        Assert.Equal($"The robot may still be moving: {report.Cause}", script.Log.Last());
    }

    [Theory]
    [InlineData("pass", null)]
    [InlineData("log('Traceback (most recent call last):')", "exception after the stop")]
    [InlineData("time.sleep(900)", "never confirmed")]
    [InlineData("""print('{"jsonrpc": "2.0", "method": "stopped", "params": 1}')""", "no reason given")]
    [InlineData("""print('{"jsonrpc": "2.0", "method": "stopped", "params": {"ok": true}}'); time.sleep(900)""", "move did not")]
    public async Task Another_adapter_is_judged_by_what_it_says_and_how_it_ends(string afterStop, string? cause)
    {
        await using var script = Raw($"read(); log('moving'); read(); {afterStop}");

        var report = await StopAndEndAsync(script);

        Assert.Equal(cause is null ? StopResult.Unconfirmed : StopResult.Failed, report.Result);
        Assert.Contains(cause ?? "", report.Cause ?? "");
    }

    [Fact]
    public async Task A_stop_is_no_longer_reported_once_a_request_has_followed_it()
    {
        await using var script = OnTemplate("def check(name): return True");
        await script.Robot.StopAsync(Token);

        await script.Robot.CheckAsync("held", Token);

        Assert.Null(((IReportsStops)script.Robot).LastStop);
    }

    private static async Task<StopReport> StopAndEndAsync(Script script)
    {
        await script.InterruptAsync();
        await script.Robot.StopAsync(Token);
        await script.Robot.DisposeAsync();
        return ((IReportsStops)script.Robot).LastStop;
    }
}
