using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// A goal that an earlier command did not see end. Its result went to a connection that is gone, so the action's status must
/// tell when it is over.
/// </summary>
/// <param name="Action">Where it was sent.</param>
/// <param name="Id">Its id.</param>
/// <param name="IsRos1">How it was sent, which without rosapi a new connection cannot find out.</param>
internal sealed record AbandonedGoal(Endpoint Action, string Id, bool IsRos1)
{
    // From action_msgs/GoalStatus.
    private const int Accepted = 1, Executing = 2, Cancelling = 3;

    /// <summary>A running server's status comes well within this. One that has gone took the goal with it.</summary>
    private static readonly TimeSpan StatusTime = TimeSpan.FromSeconds(3);

    /// <summary>Cancels the goal and waits for its end. A server that shows no status is logged, and not waited for.</summary>
    /// <exception cref="WrongAnswerException">The goal goes on.</exception>
    public async Task EndAsync(BridgeSession session, CancellationToken cancellation)
    {
        ActionlibServer? server = IsRos1 ? session.ServerOf(Action) : null;
        Endpoint status = server?.Status
            ?? new(EndpointKind.Topic, $"{Action.Name}/_action/status") { Type = "action_msgs/GoalStatusArray" };
        LatestMessage latest = new(status);
        using IDisposable listening = session.Socket.Listen(status.Name, latest.Add);
        session.Subscriptions.OpenForGood(status);

        double began = SteadyClock.Now;
        while (SteadyClock.Since(began) < (latest.Newest.Number > 0 ? session.Patience : StatusTime))
        {
            if (server is null)
            {
                BridgeRequest.Cancel(Action, Id, session);
            }
            else if (IsUnderWay(latest.Newest.Message))
            {
                // Only now, since actionlib lists a goal that it does not know as "recalling" once it is cancelled.
                server.Cancel(Id, session);
            }

            await Task.Delay(StopSender.CancelPeriod, cancellation);
            if (latest.Newest is { Number: > 0 } known && !IsUnderWay(known.Message))
            {
                return;
            }
        }

        if (latest.Newest.Number > 0 || !session.Socket.IsOpen)
        {
            throw new WrongAnswerException(
                $"an earlier command left a goal of the {Action} running, and it has not ended "
                + $"{session.Patience.TotalSeconds} s after it was cancelled. Halt the robot by other means, and try again.");
        }

        session.Log($"The {Action} shows no status, so nothing confirms that the earlier command's goal has ended.");
    }

    /// <summary>A ROS 2 bridge gives its goals ids of its own, so there any goal that is under way may be this one.</summary>
    private bool IsUnderWay(JsonElement status)
    {
        if (IsRos1)
        {
            return ActionlibGoal.MayMove(ActionlibServer.StatusOf(Id, status));
        }

        return status.Field("status_list") is { ValueKind: JsonValueKind.Array } goals
            && goals.EnumerateArray().Any(goal => goal.Field("status")?.AsNumber() is Accepted or Executing or Cancelling);
    }
}
