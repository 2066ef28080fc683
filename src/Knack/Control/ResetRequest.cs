namespace Knack.Control;

/// <summary>All that a reset is asked for.</summary>
/// <param name="Skill">The skill.</param>
/// <param name="State">The state to prepare, or null for any start.</param>
/// <param name="Arguments">The values of the skill's arguments.</param>
/// <param name="Cause">Why it is needed, which a person may want to know. The robot itself is never told.</param>
internal sealed record ResetRequest(
    string Skill, string? State, IReadOnlyDictionary<string, ArgumentValue> Arguments, ResetCause? Cause = null)
{
    public ValueTask SendAsync(IRobot robot, CancellationToken cancellation) => robot is ISupervisedRobot supervised
        ? supervised.ResetAsync(this, cancellation)
        : robot.ResetWithArgumentsAsync(Skill, State, Arguments, cancellation);
}
