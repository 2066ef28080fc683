using System.Numerics;
using System.Text.Json;
using Knack.Robots.Rosbridge;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class MeasureTests
{
    private const string Fields = "fields: {yaw: pose.orientation, x: pose.position.x}";
    private const string QuarterTurn =
        """ "pose": {"position": {"x": 0.4}, "orientation": {"x": 0.0, "y": 0.0, "z": 0.70710678, "w": 0.70710678}} """;

    private static readonly Behaviour Turn = new("push") { Parameters = [new("degrees", -180, 180), new("speed", 1, 2)] };

    private static readonly Repertoire Bar = Cell.Repertoire with
    {
        Behaviours = [Turn],
        Sensing = [new("camera") { Measures = [new("yaw") { Period = 360 }, new("x")] }],
    };

    [Theory]
    [InlineData("/look", """{"yaw": 90, "x": 0.4, "other": 1}""", 90.0, 0.4)]
    [InlineData("/look", """{"yaw": null, "x": NaN}""", null, null)]
    [InlineData($"{{service: /look, {Fields}}}", $"{{{QuarterTurn}}}", 90.0, 0.4)]
    [InlineData("{service: /look, fields: {yaw: q, x: x}}", """{"q": {"x": 0, "y": 0, "z": 0, "w": 0}, "x": 1}""", null, 1.0)]
    [InlineData("{service: /look, fields: {yaw: found.0.pose.orientation, x: found.1.x}}", """{"found": []}""", null, null)]
    [InlineData("{service: /look, field: seen}", """{"seen": false, "yaw": 0, "x": 0}""", null, null)]
    public async Task A_reply_s_fields_are_the_measures(string camera, string reply, double? yaw, double? x)
    {
        await using var cell = new Cell { Offered = Bar };
        cell.Bridge.Services["/look"] = _ => Task.FromResult(reply);
        var robot = await cell.ConnectAsync($"sensing: {{camera: {camera}}}");

        var measures = (await robot.SenseAsync("camera", Token)).Measures;

        Assert.Equal(["yaw", "x"], measures.Keys);
        Assert.Equal([yaw, x], measures.Values.Select(value => value is { } number ? Math.Round(number, 5) : value));
    }

    [Theory]
    [InlineData("""{"yaw": 1, "y": 2}""", "for the measure 'x'")]
    [InlineData("""{"yaw": "north", "x": 2}""", "for the measure 'yaw'")]
    [InlineData("""{"success": false, "message": "no picture", "yaw": 0, "x": 0}""", "measured nothing: no picture")]
    public async Task A_reply_that_lacks_a_measure_is_a_fault_that_names_it(string reply, string words)
    {
        await using var cell = new Cell { Offered = Bar };
        cell.Bridge.Services["/look"] = _ => Task.FromResult(reply);
        var robot = await cell.ConnectAsync("sensing: {camera: /look}");

        Assert.Contains(words, await FaultAsync(robot.SenseAsync("camera", Token)));
    }

    [Fact]
    public void A_quaternion_gives_back_the_angles_that_it_was_made_of()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var (roll, pitch, yaw) = (Angle(3.1f), Angle(1.4f), Angle(3.1f));
            var q = Quaternion.CreateFromAxisAngle(Vector3.UnitZ, yaw) * Quaternion.CreateFromAxisAngle(Vector3.UnitY, pitch)
                * Quaternion.CreateFromAxisAngle(Vector3.UnitX, roll) * (round % 2 == 0 ? 1 : -3);
            var values = JsonSerializer.SerializeToElement(new { q = new { x = q.X, y = q.Y, z = q.Z, w = q.W } });
            var reply = new Response(new(EndpointKind.Service, "/look"), values);
            double Read(string path, double? period) =>
                new MeasureField(new("a") { Period = period }, new(path)).Read(reply).Value;

            Assert.Equal(roll, Read("q.roll", null), 1e-4);
            Assert.Equal(pitch, Read("q.pitch", 6.3), 1e-4);
            Assert.Equal(double.RadiansToDegrees(yaw), Read("q", 180), 1e-2);
        }

        float Angle(float largest) => largest * ((2 * random.NextSingle()) - 1);
    }

    [Theory]
    [InlineData("/push", """{"degrees":90.0,"speed":1.5}""")]
    [InlineData("{service: /push, args: {goal: {angles: [0.0, $degrees]}}}", """{"goal":{"angles":[0.0,90.0]},"speed":1.5}""")]
    [InlineData("{service: /push, args: {speed: $degrees, pace: $speed}}", """{"speed":90.0,"pace":1.5}""")]
    public async Task A_parameter_goes_to_its_placeholder_or_else_to_the_field_of_its_name_as_a_float(string push, string request)
    {
        await using var cell = new Cell { Offered = Bar };
        cell.Bridge.Services["/push"] = _ => Task.FromResult("{}");
        var robot = await cell.ConnectAsync("sensing: {camera: /look}", $"behaviours: {{push: {push}}}");

        await robot.BehaveAsync(Turn.With(new Dictionary<string, double> { ["degrees"] = 90 }), Token);

        Assert.Equal(request, cell.Bridge.CallsOf("/push").Single()["args"].ToJsonString());
    }

    [Theory]
    [InlineData("sensing: {camera: {service: /look, fields: {jaw: a, x: b}}}", "Unknown measure 'jaw'. Did you mean 'yaw'?")]
    [InlineData("sensing: {camera: {service: /look, fields: {yaw: a}}}", "where the measure 'x' stands")]
    [InlineData("behaviours: {push: {service: /push, args: {a: $degree}}}", "Did you mean '$degrees'?")]
    public void A_misnamed_measure_or_parameter_is_refused_with_its_line(string line, string words)
    {
        var error = Assert.Throws<InputException>(() => Settings(Bar, line, "sensing: {camera: /look}"));

        Assert.Equal(1, error.Line);
        Assert.Contains(words, error.Message);
    }
}
