namespace Knack.Control;

/// <summary>
/// Knows whether a robot's last request went unanswered, so that the robot may still be moving. This one lasts as long as the
/// process; a store's outlasts it.
/// </summary>
internal class RequestTrail
{
    private bool stopIsOwed;

    /// <summary>Whether a request has been answered, and none has been sent since.</summary>
    protected bool EndsInAnswer { get; private set; }

    /// <summary>Comes before each request.</summary>
    public virtual void NoteRequest()
    {
        stopIsOwed = true;
        EndsInAnswer = false;
    }

    public void NoteAnswer()
    {
        stopIsOwed = false;
        EndsInAnswer = true;
    }

    /// <summary>Whether the robot must be told to stop before its next request. Whoever gets true has to tell it.</summary>
    public virtual bool TakeOwedStop()
    {
        bool owed = stopIsOwed;
        stopIsOwed = false;
        return owed;
    }
}
