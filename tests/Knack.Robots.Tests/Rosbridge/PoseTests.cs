using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Common;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>Poses in messages and in tf. ROS's clock stands still.</summary>
public sealed class PoseTests
{
    private const double Now = 1000;
    private const string Pose = """{"position": {"x": 1, "y": 2, "z": 3}, "orientation": {"x": 0, "y": 0.6, "z": 0, "w": 0.8}}""";
    private const string Transform =
        """{"translation": {"x": 1, "y": 2, "z": 3}, "rotation": {"x": 0, "y": 0.6, "z": 0, "w": 0.8}}""";

    private static readonly Repertoire OnePose = Seeing(new PoseMeasure("peg"));
    private static readonly Repertoire TwoPoses = Seeing(new("peg") { From = "hole" }, new("hole"));

    [Theory]
    [InlineData("", Pose)]
    [InlineData("", Transform)]
    [InlineData("", $$"""{"header": {}, "pose": {{Pose}} }""")]
    [InlineData("", $$"""{"header": {}, "pose": {"pose": {{Pose}}, "covariance": [0]}, "twist": {} }""")]
    [InlineData("", $$"""{"child_frame_id": "a", "transform": {{Transform}} }""")]
    [InlineData("", $$"""{"success": true, "peg": {"pose": {{Pose}} } }""")]
    [InlineData(", fields: {peg: markers.0}", $$"""{"markers": [{"id": 4, "pose": {"pose": {{Pose}} } }]}""")]
    public void A_pose_is_found_within_the_types_that_wrap_it(string keys, string reply) =>
        Assert.Equal(new MeasuredPose(1, 2, 3, 0, 0.6, 0, 0.8), Read(OnePose, keys, reply).Poses["peg"]);

    [Theory]
    [InlineData(", fields: {peg: poses.0}", """{"poses": []}""")]
    [InlineData(", field: found", $$"""{"found": false, "pose": {{Pose}} }""")]
    [InlineData("", """{"position": {"x": null, "y": 2, "z": 3}, "orientation": {"x": 0, "y": 0, "z": 0, "w": 1}}""")]
    public void A_pose_that_was_not_found_is_not_measured(string keys, string reply) =>
        Assert.Null(Read(OnePose, keys, reply).Poses["peg"]);

    [Fact]
    public void A_reply_without_a_pose_or_with_poses_in_different_frames_is_a_fault()
    {
        static string Stamped(string frame) => $$"""{"header": {"frame_id": "{{frame}}"}, "pose": {{Pose}} }""";
        static string Fault(Repertoire repertoire, string reply) =>
            Assert.Throws<WrongAnswerException>(() => Read(repertoire, "", reply)).Message;

        Assert.Contains("no pose or transform", Fault(OnePose, """{"point": {"x": 1}}"""));
        Assert.Contains("same frame", Fault(TwoPoses, $$"""{"peg": {{Stamped("base")}}, "hole": {{Stamped("lens")}} }"""));
        Assert.Equal(2, Read(TwoPoses, "", $$"""{"peg": {{Stamped("base")}}, "hole": {{Stamped("/base")}} }""").Poses.Count);
    }

    [Fact]
    public async Task A_PoseStamped_from_before_the_last_move_is_a_fault()
    {
        await using var cell = await ConnectAsync(Dialect.Ros1, OnePose, "topic: /peg, type: geometry_msgs/PoseStamped");
        cell.Bridge.Topics["/peg"] = "geometry_msgs/PoseStamped";
        await cell.Robot.ResetAsync("grasp", null, Token);
        cell.Bridge.Latch("/peg", $$"""{ {{cell.Bridge.Header(Now - 1)}}, "pose": {{Pose}} }""");
        Assert.Contains("nothing since before the last move", await FaultAsync(cell.Robot.SenseAsync("camera", Token)));

        cell.Bridge.Latch("/peg", $$"""{ {{cell.Bridge.Header(Now + 1)}}, "pose": {{Pose}} }""");

        Assert.Equal(3, (await cell.Robot.SenseAsync("camera", Token)).Poses["peg"]?.Z);
    }

    [Fact]
    public void A_chain_between_any_two_frames_of_a_tree_agrees_with_the_product_of_their_matrices()
    {
        var random = new SeededRandom(1);
        var tree = new TransformTree();
        List<Matrix4x4> inRoot = [Matrix4x4.Identity];
        for (var frame = 1; frame < 12; frame++)
        {
            var parent = random.Next(frame);
            var turn = Quaternion.CreateFromYawPitchRoll(random.Next(100), random.Next(100), random.Next(100));
            var shift = new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle());
            inRoot.Add(Matrix4x4.CreateFromQuaternion(turn) * Matrix4x4.CreateTranslation(shift) * inRoot[parent]);
            tree.Add(JsonElement.Parse(Link("{}", $"f{parent}", $"f{frame}", shift, turn)), isStatic: false);
        }

        foreach (var (frame, parent) in from a in inRoot.Index() from b in inRoot.Index() select (a, b))
        {
            var pose = tree.Between($"f{frame.Index}", $"f{parent.Index}").Pose.Value;

            var found = Matrix4x4.CreateFromQuaternion(new((float)pose.Qx, (float)pose.Qy, (float)pose.Qz, (float)pose.Qw))
                * Matrix4x4.CreateTranslation((float)pose.X, (float)pose.Y, (float)pose.Z) * parent.Item;
            Assert.All(Enumerable.Range(0, 16), at => Assert.Equal(frame.Item[at / 4, at % 4], found[at / 4, at % 4], 1e-4f));
        }
    }

    [Fact]
    public void Transforms_that_lead_in_a_circle_connect_nothing_else()
    {
        var tree = new TransformTree();
        tree.Add(JsonElement.Parse(Link("{}", "a", "b", default, Quaternion.Identity)), isStatic: false);
        tree.Add(JsonElement.Parse(Link("{}", "b", "a", default, Quaternion.Identity)), isStatic: false);

        Assert.Null(tree.Between("a", "base"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task Frames_are_chained_through_static_transforms_and_one_that_falls_silent_is_not_measured(int dialect)
    {
        await using var cell = await ConnectAsync((Dialect)dialect, TwoPoses, "frames: {peg: peg, hole: /hole}, parent: base");
        cell.Bridge.Latch("/tf_static", Shifts(cell, Now - 500, ("base", "lens", 1)));
        using (Publishing(cell, () => Shifts(cell, Now + 1, ("lens", "peg", 2), ("lens", "hole", 4))))
        {
            Assert.Equal([3, 5], await ReadAsync(cell));
        }

        using (Publishing(cell, () => Shifts(cell, Now + 2, ("lens", "hole", 6))))
        {
            await cell.Robot.BehaveAsync(Push, Token);
            Assert.Equal([null, 7], await ReadAsync(cell));
        }

        Assert.Contains(cell.Log, line => line.Contains("Nothing new of the frame 'peg' in 'lens'"));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData(", check-age: false", 2.0)]
    public async Task A_transform_that_is_repeated_under_an_old_stamp_counts_only_if_its_age_is_not_checked(string key, double? x)
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, OnePose, $"frame: peg, parent: base{key}");
        using var publishing = Publishing(cell, () => Shifts(cell, Now - 1, ("base", "peg", 2)));

        Assert.Equal([x], await ReadAsync(cell));
    }

    [Fact]
    public async Task Stamps_that_advance_far_behind_ROS_time_are_taken_to_be_by_another_clock()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, OnePose, "frame: peg, parent: base");
        var stamp = Now - 900;
        using var publishing = Publishing(cell, () => Shifts(cell, stamp += 0.01, ("base", "peg", 2)));

        Assert.Equal([2], await ReadAsync(cell));
        Assert.Contains(cell.Log, line => line.Contains("by another clock"));
    }

    [Fact]
    public async Task The_look_up_of_the_endpoints_names_the_frame_that_a_misspelt_one_is_nearest_to()
    {
        await using var cell = await ConnectAsync(Dialect.Ros2, OnePose, "frame: peg_lnk, parent: base");
        cell.Bridge.Latch("/tf_static", Shifts(cell, Now, ("base", "peg_link", 2)));

        var findings = await cell.Robot.ProbeAsync(Ample, Token);

        Assert.Contains(findings, finding => $"{finding}".Contains("Did you mean 'peg_link'?"));
    }

    [Theory]
    [InlineData("frames: {peg: a, hole: b}", "'parent' is missing")]
    [InlineData("frames: {peg: a}, parent: base", "which frame the pose 'hole' is")]
    [InlineData("frames: {peg: a, hloe: b}, parent: base", "Did you mean 'hole'?")]
    [InlineData("frame: a, parent: base", "need a frame each")]
    [InlineData("frames: {peg: a, hole: b}, parent: base, max-rate: 10", "Unknown key 'max-rate'")]
    [InlineData("service: /see, fields: {peg_x: a}", "Unknown measure 'peg_x'")]
    public void A_mistake_in_the_settings_is_refused_with_a_remedy(string keys, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Settings(TwoPoses, $"sensing: {{camera: {{{keys}}}}}")).Message);

    /// <summary>A third of the time-out is waited for a frame that stays silent.</summary>
    private static Repertoire Seeing(params PoseMeasure[] poses) =>
        Cell.Repertoire with { Sensing = [new("camera") { Poses = poses }], Timeout = TimeSpan.FromSeconds(6) };

    private static Sensation Read(Repertoire repertoire, string keys, string reply)
    {
        var plan = Settings(repertoire, $"sensing: {{camera: {{service: /see{keys}}}}}").Sensing["camera"];
        return new Response(plan.Endpoint, JsonElement.Parse(reply)).AsSensation(plan.Measures);
    }

    private static async Task<List<double?>> ReadAsync(Cell cell) =>
        [.. (await cell.Robot.SenseAsync("camera", Token)).Poses.Values.Select(pose => pose?.X)];

    private static async Task<Cell> ConnectAsync(Dialect dialect, Repertoire repertoire, string camera)
    {
        var cell = new Cell(dialect) { Offered = repertoire };
        cell.Bridge.StartRosapi(() => Now);
        cell.Bridge.Trigger("/reset");
        cell.Bridge.Trigger("/push");
        cell.Bridge.Topics["/tf"] = cell.Bridge.Topics["/tf_static"] = "tf2_msgs/TFMessage";
        await cell.ConnectAsync($"sensing: {{camera: {{{camera}, settle: 0}}}}");
        return cell;
    }

    /// <summary>Publishes on /tf every 20 ms. Once it has been disposed of, no further message is sent.</summary>
    private static Publisher Publishing(Cell cell, Func<string> message) => new(() => cell.Bridge.Publish("/tf", message()));

    private static string Shifts(Cell cell, double stamp, params (string Parent, string Child, int X)[] links)
    {
        var time = JsonNode.Parse($"{{{cell.Bridge.Header(stamp)}}}")["header"]["stamp"].ToJsonString();
        var transforms = links.Select(link => Link(time, link.Parent, link.Child, new(link.X, 0, 0), Quaternion.Identity));
        return $$"""{"transforms": [{{string.Join(", ", transforms)}}]}""";
    }

    private static string Link(string stamp, string parent, string child, Vector3 shift, Quaternion turn) =>
        JsonSerializer.Serialize(new
        {
            header = new { stamp = JsonNode.Parse(stamp), frame_id = parent },
            child_frame_id = child,
            transform = new
            {
                translation = new { x = shift.X, y = shift.Y, z = shift.Z },
                rotation = new { x = turn.X, y = turn.Y, z = turn.Z, w = turn.W },
            },
        });

    private sealed class Publisher : IDisposable
    {
        private readonly Thread thread;
        private volatile bool isOver;

        public Publisher(Action publish)
        {
            thread = new(() =>
            {
                while (!isOver)
                {
                    publish();
                    Thread.Sleep(20);
                }
            });
            thread.Start();
        }

        public void Dispose()
        {
            isOver = true;
            thread.Join();
        }
    }
}
