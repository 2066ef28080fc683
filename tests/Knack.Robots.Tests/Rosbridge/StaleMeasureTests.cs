using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>ROS's clock stands where each test puts it.</summary>
public sealed class StaleMeasureTests
{
    private const string Stale = "nothing since before the last move";

    private static readonly Repertoire Bar = Cell.Repertoire with
    {
        Sensing = [new("camera") { Measures = [new("x")] }],

        // A third of this is waited for a newer message.
        Timeout = TimeSpan.FromSeconds(3),
    };

    private double now = 1000;

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task A_latched_pose_is_a_measurement_only_until_the_next_move(int dialect)
    {
        await using var cell = await ConnectAsync((Dialect)dialect);
        await cell.Robot.ResetAsync("grasp", null, Token);
        cell.Bridge.Latch("/bar", Pose(cell, 1001, 4));
        now = 1002;
        Assert.Equal(4, await ReadAsync(cell));

        await cell.Robot.BehaveAsync(Push, Token);

        Assert.Contains(Stale, await FaultAsync(cell.Robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public async Task A_pose_from_before_the_reset_is_refused_at_the_first_reading_too()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1);
        cell.Bridge.Latch("/bar", Pose(cell, 999, 4));

        await cell.Robot.ResetAsync("grasp", null, Token);

        Assert.Contains(Stale, await FaultAsync(cell.Robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public async Task Before_any_move_a_pose_must_be_no_older_than_the_patience()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1);
        cell.Bridge.Latch("/bar", Pose(cell, 900, 4));
        Assert.Contains("is 100 s old", await FaultAsync(cell.Robot.SenseAsync("camera", Token)));

        cell.Bridge.Latch("/bar", Pose(cell, 990, 5));

        Assert.Equal(5, await ReadAsync(cell));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task A_topic_that_keeps_repeating_one_old_pose_is_a_fault(int dialect)
    {
        await using var cell = await ConnectAsync((Dialect)dialect);
        await cell.Robot.BehaveAsync(Push, Token);

        var fault = FaultAsync(cell.Robot.SenseAsync("camera", Token));
        while (await Task.WhenAny(fault, Task.Delay(10, Token)) != fault)
        {
            cell.Bridge.Publish("/bar", Pose(cell, 999, 30));
        }

        Assert.Contains(Stale, await fault);
    }

    [Fact]
    public async Task The_stamp_of_the_part_that_is_read_counts_and_not_that_of_the_list_around_it()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1, "fields: {x: markers.0.x}");
        cell.Bridge.Latch("/bar", $$"""{ {{cell.Bridge.Header(1001)}}, "markers": [{{Pose(cell, 999, 4)}}] }""");

        await cell.Robot.BehaveAsync(Push, Token);

        Assert.Contains(Stale, await FaultAsync(cell.Robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public async Task Stamps_that_are_no_dates_beside_a_clock_that_is_one_count_only_as_new_or_repeated()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1);
        await cell.Robot.BehaveAsync(Push, Token);
        cell.Bridge.Latch("/bar", Pose(cell, StandInBridge.SimulationStart + 5, 4));
        Assert.Equal(4, await ReadAsync(cell));

        await cell.Robot.BehaveAsync(Push, Token);

        Assert.Contains(Stale, await FaultAsync(cell.Robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public async Task An_old_pose_holds_where_the_project_file_says_not_to_check_its_age()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1, "check-age: false");
        cell.Bridge.Latch("/bar", Pose(cell, 1, 4));
        Assert.Equal(4, await ReadAsync(cell));

        await cell.Robot.BehaveAsync(Push, Token);

        Assert.Equal(4, await ReadAsync(cell));
    }

    [Fact]
    public async Task A_service_that_hands_out_the_same_stamped_pose_after_a_move_is_a_fault()
    {
        await using var cell = new Cell { Offered = Bar };
        cell.Bridge.Trigger("/push");
        cell.Bridge.Services["/look"] = _ => Task.FromResult($$"""{"pose": {{Pose(cell, now, 4)}} }""");
        await cell.ConnectAsync("sensing: {camera: {service: /look, fields: {x: pose.x}}}");
        Assert.Equal(4, await ReadAsync(cell));
        Assert.Equal(4, await ReadAsync(cell));

        await cell.Robot.BehaveAsync(Push, Token);
        Assert.Contains("with the same stamp", await FaultAsync(cell.Robot.SenseAsync("camera", Token)));

        now++;
        Assert.Equal(4, await ReadAsync(cell));
    }

    private static string Pose(Cell cell, double stamp, int x) => $$"""{ {{cell.Bridge.Header(stamp)}}, "x": {{x}} }""";

    private static async Task<double?> ReadAsync(Cell cell) => (await cell.Robot.SenseAsync("camera", Token)).Measures["x"];

    private async Task<Cell> ConnectAsync(Dialect dialect, string keys = "fields: {x: x}")
    {
        var cell = new Cell(dialect) { Offered = Bar };
        cell.Bridge.StartRosapi(() => now);
        cell.Bridge.Trigger("/reset");
        cell.Bridge.Trigger("/push");
        cell.Bridge.Topics["/bar"] = "a/Pose";
        await cell.ConnectAsync($"sensing: {{camera: {{topic: /bar, type: a/Pose, settle: 0, {keys}}}}}");
        return cell;
    }
}
