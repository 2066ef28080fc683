using System.Text.Json;

namespace Knack.Robots;

/// <summary>
/// A fault whose finder does not know which call it belongs to. The robot adds that, and throws a
/// <see cref="RobotFaultException"/> around it.
/// </summary>
/// <param name="cause">What went wrong, worded to follow a colon.</param>
internal sealed class WrongAnswerException(string cause) : Exception(cause)
{
    /// <summary>Whether no reply to the call came at all, so that the robot may still be carrying it out.</summary>
    public bool Unanswered { get; private init; }

    public static WrongAnswerException NoReply(string cause) => new(cause) { Unanswered = true };

    public static WrongAnswerException Expected(string wanted, JsonElement found) =>
        new($"expected {wanted}, but got {found.Excerpt()}.");

    public RobotFaultException At(string call, string more = "") => new($"The robot failed at {call}: {Message}{more}", this);
}
