using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>The topics of a ROS 1 action server. The bridge has no operations for these actions.</summary>
internal sealed class ActionlibServer(BridgeSession session, Endpoint action)
{
    private const string Suffix = "Action";

    private bool connected;

    public Endpoint Goal { get; } = Topic(action, "goal", $"{Stem(action)}ActionGoal");

    public Endpoint Result { get; } = Topic(action, "result", $"{Stem(action)}ActionResult");

    public Endpoint Status { get; } = Topic(action, "status", "actionlib_msgs/GoalStatusArray");

    /// <summary>The type of a goal's own fields.</summary>
    public string ArgsType => $"{Stem(action)}Goal";

    private Endpoint Cancels { get; } = Topic(action, "cancel", "actionlib_msgs/GoalID");

    /// <summary>The status code that a status message gives a goal, or null if it does not list it.</summary>
    public static double? StatusOf(string id, JsonElement message) =>
        message.Field("status_list") is { ValueKind: JsonValueKind.Array } goals
            ? goals.EnumerateArray().Where(goal => IsOf(id, goal))
                .Select(goal => goal.Field("status")?.AsNumber()).FirstOrDefault()
            : null;

    public static bool IsOf(string id, JsonElement? status) => status?.Field("goal_id")?.Field("id")?.AsText() == id;

    /// <summary>A goal that is published before the server has connected is lost, and may not be sent twice.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        if (connected)
        {
            return;
        }

        TaskCompletionSource running = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using IDisposable listening = session.Socket.Listen(Status.Name, _ => running.TrySetResult());
        await session.Subscriptions.OpenAsync(Result, cancellation, forGood: true);
        await session.Subscriptions.OpenAsync(Status, cancellation, forGood: true);
        session.Publishers.Advertise(Goal);
        session.Publishers.Advertise(Cancels);
        if (!await session.Socket.InTimeAsync(running.Task, session.Patience, cancellation))
        {
            throw new WrongAnswerException(
                $"no server offers the {action}: {Status.Name} stayed silent for {session.Patience.TotalSeconds} s. "
                + "Check the name, and that its controller is running.");
        }

        // The topics connect one by one, and only the status shows when it has.
        await Task.Delay(Publishers.ConnectingTime, cancellation);
        connected = true;
    }

    /// <summary>The stamp is left at zero: any other would also cancel the older goals of other clients.</summary>
    public void Cancel(string id, BridgeSession through) =>
        _ = through.Publishers.PublishAsync(Cancels, new JsonObject { ["id"] = id });

    /// <summary>ROS 1 programs name the type with "Action" at its end, and ROS 2 programs without.</summary>
    private static string Stem(Endpoint action) =>
        action.Type!.EndsWith(Suffix, StringComparison.Ordinal) ? action.Type[..^Suffix.Length] : action.Type;

    private static Endpoint Topic(Endpoint action, string name, string type) =>
        new(EndpointKind.Topic, $"{action.Name}/{name}") { Type = type };
}
