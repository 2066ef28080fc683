using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class TopicAnswerTests
{
    private const string Yes = """{"data": true}""", No = """{"data": false}""";

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task The_newest_of_the_replayed_verdicts_counts(int dialect)
    {
        await using var cell = await ConnectAsync((Dialect)dialect, settle: 3, whileSettling: bridge => bridge.Forward(10));
        Array.ForEach([Yes, Yes, Yes, No], verdict => cell.Bridge.Latch("/held", verdict));

        cell.Bridge.HoldsBack = true;
        cell.Bridge.Subscribed = _ => cell.Bridge.Forward(1);

        Assert.False(await cell.Robot.CheckAsync("held", Token));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(2, 1)]
    public async Task A_verdict_that_the_move_s_reply_overtook_counts_and_not_the_one_before(int dialect, int subscriptions)
    {
        var outcome = Yes;
        await using var cell =
            await ConnectAsync((Dialect)dialect, settle: 3, whileSettling: bridge => bridge.Latch("/held", outcome));
        cell.Bridge.Latch("/held", Yes);
        Assert.True(await cell.Robot.CheckAsync("held", Token));
        await cell.Robot.BehaveAsync(Push, Token);

        outcome = No;

        Assert.False(await cell.Robot.CheckAsync("held", Token));
        Assert.Equal(subscriptions, cell.Bridge.Count("subscribe"));
    }

    [Fact]
    public async Task A_slow_topic_s_next_message_is_waited_for()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, settle: 0);
        cell.Bridge.Subscribed = topic => cell.Bridge.Publish(topic, Yes);
        await cell.Robot.CheckAsync("held", Token);

        var verdict = cell.Robot.CheckAsync("held", Token);
        await Task.Delay(500, Token);
        cell.Bridge.Publish("/held", No);

        Assert.False(await verdict);
    }

    [Fact]
    public async Task A_latched_verdict_holds_only_while_its_publisher_lives()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, settle: 0, patience: 4);
        cell.Bridge.Latch("/held", Yes);
        for (var check = 0; check < 4; check++)
        {
            Assert.True(await cell.Robot.CheckAsync("held", Token));
        }

        Assert.Equal(2, cell.Bridge.Count("subscribe"));
        cell.Bridge.Withdraw("/held");

        Assert.Contains("stayed silent", await FaultAsync(cell.Robot.CheckAsync("held", Token)));
    }

    [Fact]
    public async Task The_last_word_of_a_topic_that_has_died_is_no_verdict()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, settle: 0, patience: 4);
        cell.Bridge.Subscribed = topic => cell.Bridge.Publish(topic, Yes);
        await cell.Robot.CheckAsync("held", Token);
        cell.Bridge.Subscribed = _ => { };

        Assert.Contains("stayed silent", await FaultAsync(cell.Robot.CheckAsync("held", Token)));
    }

    [Fact]
    public async Task Messages_that_are_stamped_before_the_request_are_passed_over()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, settle: 3, whileSettling: _ => { });
        var asked = StandInBridge.Now;

        // A camera whose pictures take a second to evaluate.
        var verdict = cell.Robot.CheckAsync("held", Token).AsTask();
        while (await Task.WhenAny(verdict, Task.Delay(10, Token)) != verdict)
        {
            var taken = StandInBridge.Now - 1;
            var held = taken < asked ? "true" : "false";
            cell.Bridge.Publish("/held", $$"""{ {{cell.Bridge.Header(taken)}}, "data": {{held}} }""");
        }

        Assert.False(await verdict);
    }

    private static async Task<Cell> ConnectAsync(
        Dialect dialect, int settle, int patience = 60, Action<StandInBridge> whileSettling = null)
    {
        var cell = new Cell(dialect);
        if (whileSettling is not null)
        {
            cell.Timers = new ScriptedTimers(async length =>
            {
                if (length.TotalSeconds != settle)
                {
                    await Task.Delay(Ample);
                    return;
                }

                // The topic has settled once these messages have come, which they have when a later reply does.
                whileSettling(cell.Bridge);
                await cell.Robot.BehaveAsync(Push, CancellationToken.None);
            });
        }

        cell.Bridge.StartRosapi();
        cell.Bridge.Trigger("/push");
        cell.Bridge.Topics["/held"] = "a/Verdict";
        await cell.ConnectAsync(
            $"patience: {patience}", $"checks: {{held: {{topic: /held, type: a/Verdict, settle: {settle}}}}}");
        return cell;
    }
}
