using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class SimulatedTimeTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 1)]
    public async Task Every_recording_holds_exactly_the_move_whether_rosapi_tells_the_simulator_s_time_or_the_date(
        int dialect, int subscriptionsToClock)
    {
        await using var cell = new Cell((Dialect)dialect);

        // The date leaves the simulator's time ever further behind.
        var readings = 0;
        var simulator = new StandInSimulator(cell.Bridge, dialect == 0 ? null : () => StandInBridge.Now + (5 * readings++));
        cell.Bridge.Trigger("/slide", () =>
        {
            simulator.Feel(1, times: 50);
            return true;
        });
        var robot = await cell.ConnectAsync();

        for (var round = 0; round < 6; round++)
        {
            var sensing = robot.SenseAsync("slide", Token);
            if (cell.Bridge.Dialect != Dialect.Ros1 && round > 0)
            {
                // The subscription has stayed open, so no request makes the simulator step.
                simulator.Feel(0, times: 2);
            }

            var recording = (await sensing).Recording;
            Assert.Equal([0, .. Enumerable.Repeat(1.0, 50), 0], recording.Values.ToArray());
        }

        Assert.Equal(subscriptionsToClock, cell.Bridge.SubscriptionsTo("/clock").Count);
        Assert.Empty(cell.Log);
    }

    [Fact]
    public async Task A_real_robot_s_bridge_is_not_asked_for_a_clock_that_nobody_publishes()
    {
        await using var cell = new Cell();
        cell.Bridge.StartRosapi();
        cell.Bridge.Topics["/held"] = "std_msgs/Bool";
        cell.Bridge.Latch("/held", """{"data": true}""");
        var robot = await cell.ConnectAsync("checks: {held: {topic: /held, type: std_msgs/Bool, settle: 0}}");

        Assert.True(await robot.CheckAsync("held", Token));
        Assert.Empty(cell.Bridge.SubscriptionsTo("/clock"));
    }
}
