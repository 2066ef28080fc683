namespace Knack.Robots.Rosbridge;

/// <summary>Keeps a goal from outliving a killed command: it notes this command's goals, and ends an earlier one's.</summary>
internal sealed class GoalKeeper(BridgeConnection connection, string? folder, Action<string>? log) : IDisposable
{
    private readonly GoalNote note = new(folder, log);
    private readonly Lock gate = new();
    private volatile AbandonedGoal? abandoned;
    private Task? ending;

    /// <summary>Whether an earlier command's goal may still be running.</summary>
    public bool HasAbandoned => abandoned is not null;

    public void TakeOver() => abandoned = note.TakeOver();

    /// <summary>Call it before a call is sent.</summary>
    public void Note(BridgeCall call)
    {
        if (call.Endpoint.Kind == EndpointKind.Action)
        {
            note.Write(call);
        }
    }

    public void ForgetIfEnded(BridgeCall? call)
    {
        if (call is { Answered.IsCompleted: true })
        {
            note.Erase(call.Id);
        }
    }

    /// <summary>Starts to cancel an earlier command's goal, unless that is under way. Null if there is no such goal.</summary>
    public Task? EndAbandoned()
    {
        lock (gate)
        {
            if (abandoned is not { } goal)
            {
                return null;
            }

            if (ending is null or { IsFaulted: true })
            {
                ending = EndAsync(goal);
            }

            return ending;
        }
    }

    public void Dispose() => note.Dispose();

    /// <summary>No caller's cancellation ends this, since a stop must go on. The bridge's patience bounds it.</summary>
    private async Task EndAsync(AbandonedGoal goal)
    {
        log?.Invoke($"Cancelling the goal of the {goal.Action} that an earlier command may have left running.");
        await goal.EndAsync(await connection.OpenAsync(CancellationToken.None), CancellationToken.None);
        note.Erase(goal.Id);
        abandoned = null;
    }
}
