using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Control;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class RecordingTests
{
    private const string Wrench = "topic: /ft, type: geometry_msgs/msg/WrenchStamped";

    [Theory]
    [InlineData(0, 10_000_000)]
    [InlineData(1, 100)]
    [InlineData(2, 10_000_000)]
    public async Task Every_message_from_the_start_of_the_action_is_recorded_at_its_stamp(int dialect, int maxMessageSize)
    {
        await using var cell = new Cell((Dialect)dialect);
        cell.Bridge.MaxMessageSize = maxMessageSize;

        var recording = await SlideAsync(cell, "fields: [wrench.force, wrench.torque.z]", 2000, bridge =>
            Enumerable.Range(1, 2000).ToList().ForEach(i => bridge.PublishWrench("/ft", 100 + (i / 1000.0), i)));

        Assert.Equal(["wrench.force.x", "wrench.force.y", "wrench.force.z", "wrench.torque.z"], recording.Channels);
        Assert.True(recording.Length > 2001, "It ends with a message from after the action.");
        Assert.All(Enumerable.Range(0, 2001), i =>
        {
            Assert.Equal(i / 1000.0, recording.Time[i], 1e-12);
            Assert.Equal([i, 2, 3, 0.5], recording.Row(i).ToArray());
        });

        // Ending a subscription can crash a ROS 2 bridge.
        await Eventually.TrueAsync(() => cell.Bridge.Subscriptions == (cell.Bridge.Dialect == Dialect.Ros1 ? 0 : 1));
    }

    [Fact]
    public async Task Null_and_bare_NaN_are_gaps_and_an_unreadable_message_does_not_end_the_recording()
    {
        await using var cell = new Cell();

        var recording = await SlideAsync(cell, "fields: {fx: wrench.force.x}", 4, bridge =>
        {
            bridge.PublishWrench("/ft", 100.001, "null");
            bridge.PublishWrench("/ft", 100.002, "NaN");
            bridge.Broadcast("""{"op": "publish", "topic": """);
            bridge.Broadcast("""{"op": "status", "level": "error", "msg": "unheard of"}""");
            bridge.PublishWrench("/ft", 100.003, "-Infinity");
            bridge.PublishWrench("/ft", 100.004, 7);
        });

        Assert.Equal([0, double.NaN, double.NaN, double.NaN, 7], recording.Values[..5].ToArray());
    }

    [Fact]
    public async Task A_short_gap_is_logged_and_a_long_one_is_a_fault()
    {
        await using var cell = new Cell();
        await SlideAsync(cell, "fields: wrench", 300, bridge =>
            new[] { 100.001, 100.002, 100.3 }.ToList().ForEach(stamp => bridge.PublishWrench("/ft", stamp, 1)));
        Assert.Matches(@"^Gaps in the topic /ft: \d+, the longest [\d.]+ s\.$", Assert.Single(cell.Log));

        await using var other = new Cell();
        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            () => SlideAsync(other, "fields: wrench", 90_000, bridge => bridge.PublishWrench("/ft", 100.001, 1)));
        Assert.Contains("longer than its 'max-gap' of 60 s", fault.Message);
    }

    [Fact]
    public async Task Messages_that_arrive_late_are_waited_for()
    {
        await using var cell = new Cell();
        var ended = double.MaxValue;
        cell.Bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        cell.Bridge.Trigger("/slide", () => double.IsFinite(ended = StandInBridge.Now));
        var robot =
            await cell.ConnectAsync(Sensing($"{{service: /slide, record: [{{{Wrench}, fields: wrench.force.x, max-gap: 60}}]}}"));

        var sensing = robot.SenseAsync("slide", Token).AsTask();
        while (await Task.WhenAny(sensing, Task.Delay(10, Token)) != sensing)
        {
            cell.Bridge.PublishWrench("/ft", StandInBridge.Now - 0.4, StandInBridge.Now - 0.4 > ended - 0.1 ? 1 : 0);
        }

        Assert.Equal(1, (await sensing).Recording.Values[^1]);
        Assert.Contains(cell.Log, line => line.Contains("old when they arrive"));
    }

    [Fact]
    public async Task An_action_during_which_the_topic_is_silent_gives_no_recording()
    {
        await using var cell = new Cell();
        cell.Bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        cell.Bridge.Subscribed = topic => new[] { 100, 100.001 }.ToList().ForEach(at => cell.Bridge.PublishWrench(topic, at, 0));
        cell.Bridge.Services["/slide"] = _ => Task.Delay(700, Token).ContinueWith(_ => "{}", TaskScheduler.Default);
        var robot = await cell.ConnectAsync("patience: 600");

        Assert.Contains("fell silent", await FaultAsync(robot.SenseAsync("slide", Token)));
    }

    [Fact]
    public async Task Joints_that_share_a_topic_are_picked_by_name_and_never_mixed()
    {
        string[] messages =
        [
            """{"name": ["finger"], "position": [0.04]}""", """{"name": ["wrist", "elbow"], "position": [1, 2]}""",
            """{"name": ["elbow", "wrist"], "position": [3, 1]}""",
        ];
        TopicSamples Collected(string field)
        {
            var samples = new TopicSamples(
                new(new(EndpointKind.Topic, "/joints"), [("q", new FieldPath(field))], default), () => 0);
            Array.ForEach(messages, message => samples.Add(JsonElement.Parse(message)));
            return samples;
        }

        Assert.Equal([2, 3], Collected("position.elbow").From(0).Select(sample => sample.Values.Single()));
        Assert.Contains(
            "by name", (await Assert.ThrowsAsync<WrongAnswerException>(() => Collected("position.0").Reaching(3))).Message);
    }

    [Fact]
    public async Task A_max_rate_throttles_the_subscription_and_keeps_the_newest_message()
    {
        await using var cell = new Cell();

        await SlideAsync(cell, "fields: wrench, max-rate: 125", 1, _ => { });

        var request = Assert.Single(cell.Bridge.SubscriptionsTo("/ft"));
        Assert.Equal((8, 1), ((int)request["throttle_rate"], (int)request["queue_length"]));
    }

    [Fact]
    public async Task The_robot_does_not_move_until_the_topic_has_proved_itself()
    {
        await using var cell = new Cell();
        cell.Bridge.Topics["/ft"] = "geometry_msgs/Wrench";
        cell.Bridge.Trigger("/slide");
        var robot = await cell.ConnectAsync("patience: 4");

        Assert.Contains("the type (geometry_msgs/WrenchStamped)", await FaultAsync(robot.SenseAsync("slide", Token)));
        Assert.Empty(cell.Bridge.CallsOf("/slide"));
    }

    [Fact]
    public async Task A_misspelt_field_is_found_before_the_robot_moves()
    {
        await using var cell = new Cell();

        var fault = await Assert.ThrowsAsync<RobotFaultException>(() => SlideAsync(cell, "fields: wrench.froce.x", 0, _ => { }));

        Assert.Contains("Did you mean 'wrench.force.x'?", fault.Message);
        Assert.Empty(cell.Bridge.CallsOf("/slide"));
    }

    [Theory]
    [InlineData(5_000_000_000)]
    [InlineData(9_000_000_000)]
    [InlineData(0)]
    public void A_second_topic_is_interpolated_whether_it_shares_the_clock_has_its_own_or_has_no_stamps(long start)
    {
        var fast = SeriesOf(
            "fx", Enumerable.Range(0, 5).Select(i => new Sample(i * 0.01, 5_000_000_000 + (i * 10_000_000), [i])));
        var slow = SeriesOf("q", Enumerable.Range(0, 2).Select(
            i => new Sample(i * 0.03, start + (Math.Sign(start) * i * 30_000_000), [i * 6])));

        var recording = Resampling.Join([fast, slow], null);

        Assert.Equal([0, 0, 1, 2, 2, 4, 3, 6, 4, 6], recording.Values.ToArray().Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void Stamps_count_rather_than_arrival_and_nothing_is_made_up_within_a_gap()
    {
        static Sample At(int ms) => new(0, 1_000_000_000 + (ms * 1_000_000L), [ms]);

        var recording = Resampling.Join(
            [SeriesOf("a", new[] { 0, 100, 15, 200 }.Select(At)), SeriesOf("b", new[] { 0, 10, 20, 200 }.Select(At))], null);

        Assert.Equal([0, 0, 15, 15, 100, double.NaN, 200, 200], recording.Values.ToArray().Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [InlineData("effort[1]", 2.5)]
    [InlineData("effort.0", 1.0)]
    [InlineData("taxels[2]", 255.0)]
    [InlineData("effort[2]", null)]
    [InlineData("taxels[3]", null)]
    public void Paths_reach_into_arrays_and_base64_bytes(string path, double? expected) =>
        Assert.Equal(
            expected, new FieldPath(path).Find(JsonElement.Parse("""{"effort": [1, 2.5], "taxels": "AAH/"}"""))?.AsNumber());

    [Fact]
    public void Fragments_are_joined_in_order_and_bounded_in_time_and_size()
    {
        static JsonElement Piece(int id, int number, string data) => JsonSerializer.SerializeToElement(
            new JsonObject { ["id"] = id, ["num"] = number, ["total"] = 2.614, ["data"] = data });
        var clock = new SimulatedClock();
        var fragments = new Reassembly(clock);

        Assert.Null(fragments.Add(Piece(1, 1, "2]")));
        Assert.Null(fragments.Add(Piece(2, 0, "[3,")));
        Assert.Equal("[1,2]", fragments.Add(Piece(1, 0, "[1,"))?.GetRawText());
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Null(fragments.Add(Piece(2, 1, "4]")));
        Assert.Throws<WrongAnswerException>(
            () => Enumerable.Range(3, 33).ToList().ForEach(id => fragments.Add(Piece(id, 0, new string('x', 1 << 20)))));
    }

    [Fact]
    public async Task An_oversized_message_is_a_fault()
    {
        await using var cell = new Cell();
        cell.Bridge.MaxMessageSize = int.MaxValue;
        cell.Bridge.Trigger("/held", message: new string('x', LenientJson.MaxBytes));
        var robot = await cell.ConnectAsync();

        Assert.Contains("limit of 32 MB", await FaultAsync(robot.CheckAsync("held", Token)));
    }

    private static TopicSeries SeriesOf(string channel, IEnumerable<Sample> samples) =>
        new(new(new(EndpointKind.Topic, "/" + channel), [], TimeSpan.FromSeconds(1)), [channel], [.. samples]);

    /// <summary>A stale latched message, one at 100 s, those of the action, and more after <paramref name="endMs"/>.</summary>
    private static async Task<Recording> SlideAsync(Cell cell, string fields, int endMs, Action<StandInBridge> during)
    {
        var bridge = cell.Bridge;
        bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        bridge.Subscribed = topic =>
        {
            bridge.PublishWrench(topic, 1, -1);
            bridge.PublishWrench(topic, 100, 0);
        };
        var over = new Stopwatch();
        bridge.Trigger("/slide", () =>
        {
            during(bridge);
            over.Start();
            return true;
        });
        var robot = await cell.ConnectAsync(Sensing($"{{service: /slide, record: [{{{Wrench}, max-gap: 60, {fields}}}]}}"));
        var sensing = robot.SenseAsync("slide", Token).AsTask();
        while (await Task.WhenAny(sensing, Task.Delay(10, Token)) != sensing)
        {
            if (over.IsRunning)
            {
                bridge.PublishWrench("/ft", 100 + ((endMs + 1) / 1000.0) + over.Elapsed.TotalSeconds, -2);
            }
        }

        return (await sensing).Recording;
    }
}
