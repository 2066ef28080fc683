using System.Text.Json.Serialization;

namespace Knack.Rollouts;

/// <summary>What play aimed for when it made a start by itself, and what came of that.</summary>
/// <param name="Aims">One for each variable that differs between starts, or that a move may have changed.</param>
internal sealed record MadeStart(IReadOnlyList<Aim> Aims)
{
    /// <summary>The fingerprint of the skill's <c>starts</c> at the time, or null if it had none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Declared { get; init; }
}

/// <summary>The value that one variable of a self-made start was to have.</summary>
/// <param name="Sensing">A sensing action that reads it.</param>
/// <param name="Result">What came of it.</param>
internal sealed record Aim(string Sensing, AimResult Result)
{
    /// <summary>The measure, or null if the variable is the sensing action's named state.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Measure { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Number { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? State { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<AimResult>))]
internal enum AimResult
{
    [JsonStringEnumMemberName("reached")]
    Reached,

    [JsonStringEnumMemberName("missed")]
    Missed,

    /// <summary>It differs between real starts, but no behaviour steers it. So it stayed as the last reset left it.</summary>
    [JsonStringEnumMemberName("kept")]
    Kept,
}
