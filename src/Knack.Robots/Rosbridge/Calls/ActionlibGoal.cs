using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>A goal for a ROS 1 action server, whose topics also carry the goals of other clients.</summary>
internal sealed class ActionlibGoal(BridgeSession session, Endpoint endpoint, ActionlibServer server, MessageLayout? layout)
    : BridgeCall(session, endpoint)
{
    // From actionlib_msgs/GoalStatus. They differ from the codes of ROS 2.
    private const int Pending = 0, Active = 1, Preempted = 2, Succeeded = 3, Aborted = 4;
    private const int Rejected = 5, Preempting = 6, Recalling = 7, Recalled = 8;

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(100);

    private volatile bool everListed;
    private volatile bool underWay;

    /// <summary>A goal that is being recalled has never started, and the server may list it so for ever.</summary>
    public static bool MayMove(double? status) => status is Pending or Active or Preempting;

    public override void RequireFit(JsonObject args) => layout?.Require(Endpoint, args);

    public override async Task<Response> SendAsync(JsonObject args, TimeSpan limit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Task<JsonElement> result = ListenAsync();
        Answered = result;
        JsonObject goal = new() { ["goal_id"] = new JsonObject { ["id"] = Id }, ["goal"] = args };
        _ = Session.Publishers.PublishAsync(server.Goal, goal, cancellation);
        (double sent, double lastUnderWay) = (SteadyClock.Now, SteadyClock.Now);
        while (!await Session.Socket.InTimeAsync(result, WatchPeriod, cancellation))
        {
            lastUnderWay = underWay ? SteadyClock.Now : lastUnderWay;
            if (SteadyClock.Since(lastUnderWay) > Session.Patience)
            {
                throw WrongAnswerException.NoReply(everListed
                    ? $"the {Endpoint} no longer pursues the goal, but sent no result. Was its server restarted?"
                    : $"the goal did not reach the {Endpoint} in {Session.Patience.TotalSeconds} s. The bridge drops a goal "
                        + "whose 'args' do not fit its type, and says why only in its own log.");
            }

            if (SteadyClock.Since(sent) > limit)
            {
                throw NoAnswer(limit);
            }
        }

        return Read(await result);
    }

    public override void Cancel(BridgeSession through) => server.Cancel(Id, through);

    private async Task<JsonElement> ListenAsync()
    {
        TaskCompletionSource<JsonElement> result = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using IDisposable statuses = Session.Socket.Listen(server.Status.Name, message =>
        {
            double? status = ActionlibServer.StatusOf(Id, message);
            everListed |= status is not null;
            underWay = MayMove(status) || status is Recalling;
        });
        using IDisposable results = Session.Socket.Listen(
            server.Result.Name, message => _ = ActionlibServer.IsOf(Id, message.Field("status")) && result.TrySetResult(message));
        return await result.Task;
    }

    private Response Read(JsonElement message)
    {
        JsonElement? status = message.Field("status");
        Response response = new(Endpoint, message.Field("result") ?? Response.Nothing)
        {
            StatusText = status?.Field("text")?.AsText(),
        };
        return status?.Field("status")?.AsNumber() switch
        {
            Succeeded => response,
            Aborted => response with { Aborted = true },
            Preempted or Recalled => throw new WrongAnswerException($"the goal of the {Endpoint} was cancelled."),
            Rejected =>
                throw new WrongAnswerException($"the {Endpoint} rejected the goal: {response.Reason ?? "no reason given"}"),
            _ => throw WrongAnswerException.NoReply($"the goal of the {Endpoint} has no final status: {message.Excerpt()}"),
        };
    }
}
