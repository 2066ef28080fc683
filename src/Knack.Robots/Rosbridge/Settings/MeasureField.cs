using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Where a measure stands in a message or reply. A quaternion gives its yaw, or the angle that the path names.</summary>
internal sealed record MeasureField(Measure Measure, FieldPath Field)
{
    /// <summary>No angle in radians repeats more seldom than every 2π, which may have been rounded up to this.</summary>
    private const double LongestPeriodInRadians = 7;

    /// <summary>The pose that stands there, or null for a number. <see cref="Measure"/> then gives only the name.</summary>
    public PoseMeasure? Pose { get; init; }

    /// <summary>Whether the pose is the whole message, unless that has such a field.</summary>
    public bool MayBeWhole { get; init; }

    /// <summary>The oldest stamp of these measures, or without any the message's own. In nanoseconds, and 0 for none.</summary>
    public static long StampOf(IReadOnlyList<MeasureField> measures, JsonElement message) => measures
        .Select(measure => measure.PoseIn(message)?.Stamp is > 0 and long own ? own : measure.Field.StampIn(message))
        .Where(stamp => stamp > 0)
        .DefaultIfEmpty(RosTime.Of(RosTime.Stamp(message)))
        .Min();

    /// <summary>Whether two messages hold the same values for these measures, under the same stamp.</summary>
    public static bool AreAlike(IReadOnlyList<MeasureField> measures, JsonElement one, JsonElement other) =>
        StampOf(measures, one) == StampOf(measures, other)
        && measures.All(measure => measure.TextIn(one) == measure.TextIn(other));

    /// <summary>The number, or null if it was not measured: NaN, an unset quaternion, or too short a list.</summary>
    /// <exception cref="WrongAnswerException">The message has no such field.</exception>
    public double? Read(Response response)
    {
        JsonElement message = response.Values;
        JsonElement? value = Field.Find(message);
        double number = value?.AsSample()
            ?? (value is null ? Angle(Field.Parent.Find(message), Field.Last) : Angle(value, "yaw"))
            ?? (Field.IsPastEndOfList(message)
                ? double.NaN
                : throw Field.Missing(response.Source, $"number or quaternion for the measure '{Measure.Name}'", message));
        return double.IsFinite(number) ? number : null;
    }

    /// <summary>The pose, or null if a list is too short to have it.</summary>
    /// <exception cref="WrongAnswerException">The message has no such field.</exception>
    public PoseMessage? ReadPose(Response response) => PoseIn(response.Values)
        ?? (Field.IsPastEndOfList(response.Values)
            ? null
            : throw Field.Missing(response.Source, $"pose or transform for the measure '{Measure.Name}'", response.Values));

    private PoseMessage? PoseIn(JsonElement message) =>
        Pose is null ? null : PoseMessage.In(Field.Find(message) ?? (MayBeWhole ? message : null));

    private string? TextIn(JsonElement message)
    {
        if (Pose is not null)
        {
            return PoseIn(message)?.Text;
        }

        JsonElement? quaternion = Field.Last is "roll" or "pitch" or "yaw" ? Field.Parent.Find(message) : null;
        return (Field.Find(message) ?? quaternion)?.GetRawText();
    }

    /// <summary>Angles about the fixed axes x, y and z, as in tf. The formulas hold for a quaternion of any length.</summary>
    private double? Angle(JsonElement? quaternion, string name)
    {
        double? Part(string axis) => quaternion?.Field(axis)?.AsSample();
        if ((Part("x"), Part("y"), Part("z"), Part("w")) is not ({ } x, { } y, { } z, { } w))
        {
            return null;
        }

        double length = (w * w) + (x * x) + (y * y) + (z * z);
        double? radians = name switch
        {
            "roll" => Math.Atan2(2 * ((w * x) + (y * z)), (w * w) - (x * x) - (y * y) + (z * z)),
            "pitch" => Math.Asin(Math.Clamp(2 * ((w * y) - (z * x)) / length, -1, 1)),
            "yaw" => Math.Atan2(2 * ((w * z) + (x * y)), (w * w) + (x * x) - (y * y) - (z * z)),
            _ => null,
        };
        return radians * (length > 0 ? 1 : double.NaN) * (Measure.Period > LongestPeriodInRadians ? 180 / Math.PI : 1);
    }
}
