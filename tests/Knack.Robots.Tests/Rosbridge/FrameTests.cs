using System.Text.Json;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>Topics that several nodes share, so that a place in a message's list does not say whose value it holds.</summary>
public sealed class FrameTests
{
    private const string Tf = "topic: /tf, type: tf2_msgs/TFMessage";

    private static readonly Repertoire Bar = Cell.Repertoire with { Sensing = [new("camera") { Measures = [new("x")] }] };

    private static readonly string[] Transforms =
    [
        Message(("world", "bar", 1)),
        Message(("world", "hand", 2), ("/table", "/cup", 3)),
        Message(("camera", "bar", 4)),
        Message(("world", "hand", 5)),
    ];

    [Theory]
    [InlineData("frame: bar, parent: world", 1)]
    [InlineData("frame: bar, parent: camera", 4)]
    [InlineData("frame: cup", 3)]
    [InlineData("frame: /cup, parent: table", 3)]
    public async Task A_transform_is_chosen_by_its_frame_and_parent(string choice, double x)
    {
        await using var cell = await ConnectAsync($"{Tf}, {choice}, fields: {{x: transform.translation.x}}");

        Assert.Equal(x, (await cell.Robot.SenseAsync("camera", Token)).Measures["x"]);
    }

    [Theory]
    [InlineData("fields: {x: transforms.0.transform.translation.x}", "now of the frame 'bar' in 'world' and now of")]
    [InlineData("frame: bar, fields: {x: transform.translation.x}", "and now of the frame 'bar' in 'camera'")]
    [InlineData("frame: bar, parent: table, fields: {x: transform.translation.x}", "does not chain transforms")]
    public async Task A_path_that_leads_to_several_frames_or_to_none_is_a_fault(string keys, string words)
    {
        await using var cell = await ConnectAsync($"{Tf}, {keys}", patience: 4);

        Assert.Contains(words, await FaultAsync(cell.Robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public void A_measure_that_picks_a_joint_by_place_must_always_find_the_same_joint()
    {
        var latest = new LatestMessage(new(EndpointKind.Topic, "/joint_states"));
        latest.BeginReading([new(new("x"), new("position.0"))]);
        latest.Add(JsonElement.Parse("""{"name": ["elbow", "wrist"], "position": [1, 2]}"""));
        latest.Add(JsonElement.Parse("""{"name": ["elbow"], "position": [3]}"""));
        Assert.Equal(2, latest.EndReading().Number);

        latest.Add(JsonElement.Parse("""{"name": ["finger"], "position": [0.04]}"""));

        Assert.Contains("Pick them by name", Assert.Throws<WrongAnswerException>(latest.EndReading).Message);
    }

    [Fact]
    public async Task A_recording_takes_only_its_frame_and_never_mixes_frames()
    {
        static TopicSamples Collected(FrameChoice frame, string path)
        {
            var topic = new Endpoint(EndpointKind.Topic, "/tf") { Frame = frame };
            var samples = new TopicSamples(new(topic, [("x", new FieldPath(path))], default), () => 0);
            Array.ForEach(Transforms, message => samples.Add(JsonElement.Parse(message)));
            return samples;
        }

        var hand = Collected(new("hand", null), "transform.translation.x");
        var first = Collected(null, "transforms.0.transform.translation.x");

        Assert.Equal([2, 5], hand.From(0).Select(sample => sample.Values.Single()));
        var fault = await Assert.ThrowsAsync<WrongAnswerException>(() => first.Reaching(4));
        Assert.Contains("Choose one with 'frame'", fault.Message);
    }

    private static string Message(params (string Parent, string Child, int X)[] transforms) => JsonSerializer.Serialize(new
    {
        transforms = transforms.Select(each => new
        {
            header = new { frame_id = each.Parent },
            child_frame_id = each.Child,
            transform = new { translation = new { x = each.X } },
        }),
    });

    /// <summary>The transforms come before the answer to a question about the time, and so before the reading ends.</summary>
    private static async Task<Cell> ConnectAsync(string camera, int patience = 60)
    {
        var cell = new Cell { Offered = Bar };
        cell.Bridge.Topics["/tf"] = "tf2_msgs/TFMessage";
        cell.Bridge.Services["/rosapi/get_time"] = _ =>
        {
            foreach (var message in Transforms)
            {
                cell.Bridge.Broadcast($$"""{"op": "publish", "topic": "/tf", "msg": {{message}} }""");
            }

            return Task.FromResult("{}");
        };
        await cell.ConnectAsync($"patience: {patience}", $"sensing: {{camera: {{{camera}, settle: 0}}}}");
        return cell;
    }
}
