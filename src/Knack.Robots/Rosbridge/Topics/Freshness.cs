using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Refuses a measurement from before the robot last changed the situation. A move counts from its start, because a node may
/// publish the outcome before it replies. This outlasts any one connection to the bridge.
/// </summary>
internal sealed class Freshness(RosbridgeSettings settings)
{
    private const string Remedy =
        "Check that its sensor is running. If the stamps do not tell when it was measured, add 'check-age: false'.";

    private readonly bool measuresFromTopics = settings.Sensing.Values.Any(
        plan => plan is { Measures: not null, Endpoint: { Kind: EndpointKind.Topic, ChecksAge: true } });

    /// <summary>Each source's latest answer, and how many moves had been made when it first came.</summary>
    private readonly Dictionary<Endpoint, (JsonElement Message, int Moves)> answers = [];
    private int moves;
    private Clocks? lastMove;

    /// <summary>Call it before a reset or behaviour is sent.</summary>
    public async Task NoteMoveAsync(BridgeSession session, CancellationToken cancellation)
    {
        moves++;
        if (measuresFromTopics)
        {
            lastMove = await session.Clock.ReadAsync(cancellation);
        }
    }

    /// <summary>For the reply of a service or action, which may hand out what its node last heard.</summary>
    public void Require(Response reply, IReadOnlyList<MeasureField> measures)
    {
        // What a reply holds when nothing was measured is no measurement.
        if (measures.Count > 0 && reply.HasMeasured && IsRepeated(reply.Source, measures, reply.Values))
        {
            throw new WrongAnswerException(
                $"the {reply.Source} gave the same measurement, with the same stamp, as before the last move. {Remedy}");
        }
    }

    /// <summary>For the newest message of a topic.</summary>
    public void Require(Endpoint topic, TopicAnswer answer, IReadOnlyList<MeasureField> measures, BridgeSession session)
    {
        bool isRepeated = IsRepeated(topic, measures, answer.Message);
        if (answer.IsCurrent)
        {
            return;
        }

        bool isOld = isRepeated || PredatesLastMove(answer);
        if (measures.Count == 0)
        {
            // A state or verdict may be published only when it changes.
            if (isOld)
            {
                session.LogOnce(
                    $"{topic} is old",
                    $"The {topic} has published nothing since before the last move, so its old message is taken to hold. "
                    + "If a new one is only late, raise 'settle'.");
            }

            return;
        }

        if (isOld)
        {
            throw new WrongAnswerException(
                $"the {topic} has measured nothing since before the last move. If a new message is only late, raise 'settle'. "
                + Remedy);
        }

        // Nothing tells what has moved before this command, so the first measurement must be recent.
        if (lastMove is null && answer.Age > settings.Patience.TotalSeconds)
        {
            throw new WrongAnswerException(
                $"the newest measurement of the {topic} is {answer.Age:0} s old, and the object may have moved since. {Remedy}");
        }
    }

    /// <summary>Whether a stamped answer is one that was given before the last move. No measures stand for a state.</summary>
    private bool IsRepeated(Endpoint source, IReadOnlyList<MeasureField> measures, JsonElement message)
    {
        if (!source.ChecksAge || MeasureField.StampOf(measures, message) == 0)
        {
            return false;
        }

        if (answers.TryGetValue(source, out (JsonElement Message, int Moves) last)
            && MeasureField.AreAlike(measures, last.Message, message))
        {
            return last.Moves < moves;
        }

        answers[source] = (message, moves);
        return false;
    }

    private bool PredatesLastMove(TopicAnswer answer)
    {
        if (lastMove is not { } clocks || answer.Age is null)
        {
            return false;
        }

        // A simulator's reset may set its clock back, and the time of the move then says nothing.
        ClockReading move = clocks.Of(answer.Seconds);
        return move.CouldShow(answer.Seconds) && answer.Seconds < move.Seconds && move.Seconds <= answer.Asked.Seconds;
    }
}
