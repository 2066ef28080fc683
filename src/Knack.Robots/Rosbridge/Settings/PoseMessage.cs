using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// A <c>Pose</c> or <c>Transform</c> of geometry_msgs, found within any of the types that wrap one, such as <c>PoseStamped</c>,
/// <c>PoseWithCovarianceStamped</c>, <c>Odometry</c> and <c>TransformStamped</c>.
/// </summary>
/// <param name="Position">Its <c>position</c> or <c>translation</c>.</param>
/// <param name="Orientation">Its <c>orientation</c> or <c>rotation</c>.</param>
/// <param name="Header">The innermost header of the types that wrap it, if they have one.</param>
internal sealed record PoseMessage(JsonElement Position, JsonElement Orientation, JsonElement? Header)
{
    /// <summary>In nanoseconds, or 0 if it has none.</summary>
    public long Stamp => RosTime.Of(Header?.Field("stamp"));

    /// <summary>The frame that it is given in, or null if it does not say.</summary>
    public string? Frame => Header?.Field("frame_id")?.AsText()?.TrimStart('/') is { Length: > 0 } frame ? frame : null;

    /// <summary>The numbers, with NaN for any that is not finite.</summary>
    public MeasuredPose Pose => new(
        Part(Position, "x"), Part(Position, "y"), Part(Position, "z"),
        Part(Orientation, "x"), Part(Orientation, "y"), Part(Orientation, "z"), Part(Orientation, "w"));

    /// <summary>The numbers as they were written.</summary>
    public string Text => Position.GetRawText() + Orientation.GetRawText();

    /// <summary>Null if the value is no such message.</summary>
    public static PoseMessage? In(JsonElement? value)
    {
        JsonElement? header = null;
        while (value is { } message)
        {
            header = message.Field("header") ?? header;
            JsonElement? position = message.Field("position") ?? message.Field("translation");
            JsonElement? orientation = message.Field("orientation") ?? message.Field("rotation");
            if (Has(position, "x", "y", "z") && Has(orientation, "x", "y", "z", "w"))
            {
                return new(position!.Value, orientation!.Value, header);
            }

            value = message.Field("pose") ?? message.Field("transform");
        }

        return null;
    }

    private static bool Has(JsonElement? value, params string[] parts) =>
        parts.All(part => value?.Field(part)?.AsSample() is not null);

    private static double Part(JsonElement value, string part) => value.Field(part)!.Value.AsSample()!.Value;
}
