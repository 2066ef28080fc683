using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>One service call, action goal or published command. It is sent once, whatever happens.</summary>
internal abstract class BridgeCall(BridgeSession session, Endpoint endpoint)
{
    public Endpoint Endpoint => endpoint;

    public BridgeSession Session => session;

    /// <summary>Ends when the robot is known to have finished, even if the caller has given up by then.</summary>
    public Task Answered { get; protected set; } = Task.CompletedTask;

    public string Id { get; } = BridgeSocket.NewId();

    /// <summary>Refuses arguments that the bridge is known to drop. In a call that it answers, it names the mistake.</summary>
    public virtual void RequireFit(JsonObject args)
    {
    }

    /// <summary>Sends the request and waits at most <paramref name="limit"/> for the reply.</summary>
    public abstract Task<Response> SendAsync(JsonObject args, TimeSpan limit, CancellationToken cancellation);

    /// <summary>Asks for a goal to be cancelled. Nothing acknowledges that, and only goals can be cancelled.</summary>
    public virtual void Cancel(BridgeSession through)
    {
    }

    protected WrongAnswerException NoAnswer(TimeSpan limit) =>
        WrongAnswerException.NoReply($"the {Endpoint} gave no answer in {limit.TotalSeconds} s.");
}
