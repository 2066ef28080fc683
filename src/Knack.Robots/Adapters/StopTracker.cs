using System.Text.Json;
using Knack.Control;

namespace Knack.Robots;

/// <summary>
/// Works out what came of the stops sent to an adapter. One that sends <c>stopped</c> says so itself. Of any other, only its log
/// and the way in which it ends can tell.
/// </summary>
internal sealed class StopTracker(RobotLog log)
{
    private const int LongestReason = 300;

    private readonly Lock gate = new();
    private int unanswered;
    private StopReport? answer;
    private bool stopIsLatest;
    private int tracebacksBeforeStop;
    private AdapterEnd? end;

    /// <summary>Null unless a stop was sent after the last request.</summary>
    public StopReport? Report
    {
        get
        {
            lock (gate)
            {
                return stopIsLatest ? Judge() : null;
            }
        }
    }

    public void NoteRequest()
    {
        lock (gate)
        {
            stopIsLatest = false;
        }
    }

    public void NoteStop()
    {
        lock (gate)
        {
            if (!stopIsLatest)
            {
                tracebacksBeforeStop = log.Tracebacks;
            }

            stopIsLatest = true;
            unanswered++;
        }
    }

    /// <summary>Takes in the parameters of the adapter's <c>stopped</c>. Anything but <c>"ok": true</c> is a failure.</summary>
    public void NoteAnswer(JsonElement? parameters)
    {
        bool halted = parameters?.Field("ok") is { ValueKind: JsonValueKind.True };
        string reason = LenientJson.Shorten(parameters?.Field("reason")?.AsText() ?? "no reason given", LongestReason);
        lock (gate)
        {
            unanswered = Math.Max(0, unanswered - 1);
            answer = halted ? StopReport.Confirmed : StopReport.Failed($"its stop failed ({reason}).");
        }
    }

    public void NoteEnd(AdapterEnd how)
    {
        lock (gate)
        {
            end = how;
        }
    }

    private StopReport Judge()
    {
        if (unanswered == 0 && answer is not null)
        {
            bool moveWentOn = answer.Result == StopResult.Confirmed && end is { Status: null, LeftRequestOpen: true };
            return moveWentOn
                ? StopReport.Failed("its stop returned, but the move did not, so its process had to be ended.")
                : answer;
        }

        if (end is { Status: null })
        {
            return StopReport.Failed("its stop was never confirmed, and its process had to be ended.");
        }

        if (log.Tracebacks > tracebacksBeforeStop)
        {
            return StopReport.Failed("its log shows an exception after the stop.");
        }

        if (end is { Status: not 0 })
        {
            return StopReport.Failed($"its process exited with status {end.Status} without confirming the stop.");
        }

        return StopReport.Unconfirmed;
    }
}

/// <summary>How an adapter's process ended once its input was closed.</summary>
/// <param name="Status">Its exit status, or null if it did not exit in time and had to be ended.</param>
/// <param name="LeftRequestOpen">Whether a request was never answered.</param>
internal sealed record AdapterEnd(int? Status, bool LeftRequestOpen);
