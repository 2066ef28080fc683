using System.Diagnostics;
using System.Globalization;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>A sensor whose force is 0 before the slide, 1 during it and 2 after it, and a bridge that may fall behind.</summary>
public sealed class BacklogTests
{
    private const string Slide =
        "{service: /slide, record: {topic: /ft, type: geometry_msgs/WrenchStamped, fields: wrench.force.x, max-gap: 60}}";

    private readonly Stopwatch running = Stopwatch.StartNew();
    private readonly List<double> forces = [];
    private readonly Stopwatch sensingTime = new();
    private volatile int force;

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(2, true)]
    public async Task The_end_of_a_move_is_recorded_although_its_reply_overtakes_the_messages(int dialect, bool rosapi)
    {
        await using var cell = await ConnectAsync((Dialect)dialect, rosapi ? () => Stamp(1) : null, 60, holdsBackInSlide: true);
        var afterSlide = 0;

        // One message for every four while the slide lasts and for a moment after it, and then all that waits.
        var recording = await SenseAsync(cell, 1, tick =>
            cell.Bridge.Forward(force == 2 && afterSlide++ > 20 ? int.MaxValue : tick % 4 == 0 ? 1 : 0));

        Assert.Equal(forces.Count(each => each == 1), recording.Values.ToArray().Count(each => each == 1));
        Assert.Equal((0, 2), (recording.Values[0], recording.Values[^1]));
    }

    [Fact]
    public async Task A_backlog_that_keeps_growing_is_a_fault_with_its_cause()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1, () => Stamp(1), 4, holdsBackInSlide: true);

        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            () => SenseAsync(cell, 1, tick => cell.Bridge.Forward(tick % 15 == 0 ? 1 : 0)));

        Assert.Contains("s behind and does not catch up", fault.Message);
        Assert.Contains("delay_between_messages", fault.Message);
    }

    [Fact]
    public async Task The_robot_stays_still_while_messages_are_much_older_than_in_earlier_recordings()
    {
        var late = 0;
        await using var cell = await ConnectAsync(Dialect.Ros1, () => Stamp(1) + late, 4);
        await SenseAsync(cell, 1);

        // As when another client keeps the bridge's one subscription, and its queue, alive.
        late = 20;
        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => SenseAsync(cell, 1));

        Assert.Contains("does not catch up", fault.Message);
        Assert.Single(cell.Bridge.CallsOf("/slide"));
    }

    [Fact]
    public async Task A_slow_simulator_s_clock_is_no_backlog()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, () => Stamp(0.05), 60);

        await SenseAsync(cell, 0.05);
        var recording = await SenseAsync(cell, 0.05);

        Assert.Equal(2, recording.Values[^1]);
        Assert.Equal((1, 0), (cell.Bridge.Count("subscribe"), cell.Bridge.Count("unsubscribe")));
    }

    [Fact]
    public async Task A_sensor_with_a_real_clock_is_recorded_to_the_end_beside_a_slow_simulator()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1, () => Stamp(0.05) - 50, 60, holdsBackInSlide: true);
        var afterSlide = 0;

        var recording = await SenseAsync(cell, 1, tick =>
            cell.Bridge.Forward(force == 2 && afterSlide++ > 20 ? int.MaxValue : tick % 4 == 0 ? 1 : 0));

        Assert.Equal(2, recording.Values[^1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_short_move_is_recorded_whole_although_even_the_quickest_message_is_a_little_late(bool rosapi)
    {
        await using var cell = new Cell(Dialect.Ros1);
        var ended = new TaskCompletionSource<double>();
        cell.Bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";

        // ROS's clock is that of a computer whose date is ahead of this one's.
        double Clock() => StandInBridge.Now + (rosapi ? 50 : 0);
        cell.Bridge.Trigger("/slide", () => ended.TrySetResult(Clock()));
        if (rosapi)
        {
            cell.Bridge.StartRosapi(Clock);
        }

        var robot = await cell.ConnectAsync(Sensing(Slide));
        var sensing = robot.SenseAsync("slide", Token).AsTask();
        while (await Task.WhenAny(sensing, Task.Delay(2, Token)) != sensing)
        {
            var stamp = Clock() - 0.07;
            cell.Bridge.PublishWrench("/ft", stamp, stamp.ToString("R", CultureInfo.InvariantCulture));
        }

        Assert.True((await sensing).Recording.Values[^1] > await ended.Task - 1e-3);
    }

    [Theory]
    [InlineData(9.75, false)]
    [InlineData(10.25, false)]
    [InlineData(9.5, true)]
    [InlineData(10.5, true)]
    [InlineData(0.0, false)]
    public void A_clock_keeps_real_time_unless_its_readings_rule_that_out(double passed, bool simulated) =>
        Assert.Equal(simulated, new ClockReading(100 + passed, 10, 10.2, true).LeftRealTimeSince(new(100, 0, 0.2, true)));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 0.25)]
    public void Messages_that_the_bridge_dropped_are_counted(int lostAfterEvery, double share)
    {
        var kept = Enumerable.Range(0, 401).Where(i => lostAfterEvery == 0 || i % (lostAfterEvery + 1) != lostAfterEvery);

        var series = new TopicSeries(null!, [], [.. kept.Select(i => new Sample(0, (i + 1) * 1_000_000L, []))]);

        Assert.Equal(share, series.LostShare(), 1e-9);
    }

    /// <summary>Far from this computer's date, so that only the stamps' own progress can tell the end.</summary>
    private double Stamp(double rate) => 100 + (rate * running.Elapsed.TotalSeconds);

    private async Task<Cell> ConnectAsync(Dialect dialect, Func<double>? clock, int patience, bool holdsBackInSlide = false)
    {
        var cell = new Cell(dialect);
        cell.Bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        cell.Bridge.Services["/slide"] = async _ =>
        {
            var longestDelay = sensingTime.Elapsed;
            cell.Bridge.HoldsBack = holdsBackInSlide;
            force = 1;
            await Task.Delay(600);
            lock (forces)
            {
                force = 2;
            }

            // By a sensor's own clock, the end is known only to within the quickest message's delay. One came before this call.
            await Task.Delay(longestDelay);
            return "{}";
        };
        if (clock is not null)
        {
            cell.Bridge.StartRosapi(clock);
        }

        await cell.ConnectAsync($"patience: {patience}", Sensing(Slide));
        return cell;
    }

    private async Task<Recording> SenseAsync(Cell cell, double rate, Action<int>? onTick = null)
    {
        force = 0;
        sensingTime.Restart();
        var sensing = cell.Robot.SenseAsync("slide", Token).AsTask();
        for (var tick = 0; await Task.WhenAny(sensing, Task.Delay(5, Token)) != sensing; tick++)
        {
            lock (forces)
            {
                forces.Add(force);
                cell.Bridge.PublishWrench("/ft", Stamp(rate), forces[^1]);
            }

            onTick?.Invoke(tick);
        }

        return (await sensing).Recording;
    }
}
