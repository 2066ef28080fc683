using System.Collections.Concurrent;
using Knack.Robots.Yaml;

namespace Knack.Robots.Tests.Rosbridge;

/// <summary>A stand-in bridge and a robot connected to it, for a repertoire of one behaviour, sensing action and check.</summary>
internal sealed class Cell(Dialect dialect = Dialect.Ros2) : IAsyncDisposable
{
    public static readonly Behaviour Push = new("push");

    public static readonly TimeSpan Ample = TimeSpan.FromMinutes(1);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public StandInBridge Bridge { get; } = new(dialect);

    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>What the robot that connects next is asked for.</summary>
    public Repertoire Offered { get; init; } = Repertoire;

    /// <summary>The project folder, for a robot that notes its goals.</summary>
    public string Folder { get; init; }

    /// <summary>How long the robot waits for a stop to be confirmed. Where that is sure to come, a test makes it long.</summary>
    public TimeSpan StopTime { get; init; } = TimeSpan.FromSeconds(2);

    public TimeProvider Timers { get; set; } = TimeProvider.System;

    public RosbridgeRobot Robot { get; private set; }

    public static Repertoire Repertoire { get; } = new()
    {
        Behaviours = [Push],
        Sensing = [new("slide"), new("lid") { Reports = ["open", "closed"] }],
        Skills = [new("grasp", Behaviour.Void, "held") { States = ["spine", "head"] }],
    };

    /// <summary>Settings for the repertoire, with the given lines in place of the usual ones for their keys.</summary>
    public static RosbridgeSettings Settings(params string[] lines) => Settings(Repertoire, lines);

    public static RosbridgeSettings Settings(Repertoire repertoire, params string[] lines)
    {
        string[] usual =
        [
            "patience: 60", "reset: /reset", "behaviours: {push: /push}", "checks: {held: /held}",
            Sensing("{service: /slide, record: {topic: /ft, type: geometry_msgs/WrenchStamped, fields: {fx: wrench.force.x}}}"),
        ];
        var text = string.Join('\n', lines.Concat(usual).DistinctBy(line => line.Split(':')[0]));
        return RosbridgeSettings.Read(YamlFile.Parse(text, "knack.yaml"), repertoire);
    }

    public static string Sensing(string slide, string lid = "/lid") => $"sensing: {{slide: {slide}, lid: {lid}}}";

    public static async Task<string> FaultAsync<T>(ValueTask<T> call) =>
        (await Assert.ThrowsAsync<RobotFaultException>(async () => await call)).Message;

    public async Task<RosbridgeRobot> ConnectAsync(params string[] lines)
    {
        var settings = Settings(Offered, [$"url: {Bridge.Url}", .. lines]) with
        {
            Folder = Folder,
            StopTime = StopTime,
            Timers = Timers,
        };
        return Robot = await RosbridgeRobot.ConnectAsync(settings, Token, Log.Enqueue);
    }

    public async ValueTask DisposeAsync()
    {
        await (Robot?.DisposeAsync() ?? default);
        await Bridge.DisposeAsync();
    }
}
