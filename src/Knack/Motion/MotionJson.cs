using System.Text.Json;

namespace Knack;

/// <summary>The stored form of a motion. Whatever a release has written, every later release reads.</summary>
internal static class MotionJson
{
    private const int Format = 1;
    private const double LargestWeight = 1e20;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write(MovementPrimitive motion) => JsonSerializer.Serialize(
        new Stored(
            Format,
            motion.Seconds,
            motion.Steps,
            motion.TimeColumn is { } time ? new StoredTime(time.Name, time.Position, time.UnitsPerSecond) : null,
            [.. motion.Dimensions],
            [.. motion.Orientations.Select(q => q.All)],
            motion.ProgressWeights),
        Options);

    /// <exception cref="InputException">The text is damaged, or from a later release.</exception>
    public static MovementPrimitive Read(string json)
    {
        try
        {
            if (JsonSerializer.Deserialize<Header>(json, Options) is { Format: > Format })
            {
                throw new InputException("The motion was stored by a newer Knack. Update Knack, or teach the motion again.");
            }

            Stored stored = JsonSerializer.Deserialize<Stored>(json, Options) is { } read && IsSound(read)
                ? read
                : throw Damaged(null);
            QuaternionColumns[] orientations =
                [.. stored.Orientations.Select(q => new QuaternionColumns(q[0], q[1], q[2], q[3]))];
            return new MovementPrimitive(stored.Dimensions, orientations, stored.Progress, stored.Seconds, stored.Steps)
            {
                TimeColumn = stored.Time is { } time ? new TimeColumn(time.Name, time.Position, time.UnitsPerSecond) : null,
            };
        }
        catch (JsonException error)
        {
            throw Damaged(error);
        }
    }

    private static bool IsSound(Stored stored) =>
        stored is { Format: Format, Steps: > 0, Dimensions.Length: > 0 and <= MovementPrimitive.MostChannels }
        && stored.Seconds is >= MovementPrimitive.ShortestSeconds and <= MovementPrimitive.LongestSeconds
        && stored.Time is null or { Position: >= 0, UnitsPerSecond: > 0 }
        && AreWeights(stored.Progress)
        && stored.Dimensions.All(dimension => dimension is not null && AreWeights(dimension.Weights)
            && Math.Abs(dimension.Start) + Math.Abs(dimension.Goal) <= MotionDimension.LargestValue)
        && stored.Orientations.All(
            q => q is { Length: 4 } && q.Distinct().Count(c => c >= 0 && c < stored.Dimensions.Length) == 4)
        && stored.Orientations.All(q => IsUnit(q, c => stored.Dimensions[c].Start) && IsUnit(q, c => stored.Dimensions[c].Goal));

    private static bool IsUnit(int[] columns, Func<int, double> part) => Math.Abs(columns.Sum(c => part(c) * part(c)) - 1) < 1e-6;

    private static bool AreWeights(double[] weights) =>
        weights.Length == TransformationSystem.Weights && weights.All(weight => Math.Abs(weight) < LargestWeight);

    private static InputException Damaged(Exception? inner) => new("The stored motion is damaged. Teach it again.", inner: inner);

    private sealed record Header(int Format);

    /// <summary>Each orientation lists the indices of its dimensions in the order w, x, y, z.</summary>
    private sealed record Stored(
        int Format, double Seconds, int Steps, StoredTime? Time, MotionDimension[] Dimensions, int[][] Orientations,
        double[] Progress);

    private sealed record StoredTime(string Name, int Position, double UnitsPerSecond);
}
