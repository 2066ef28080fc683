using System.Text.Json.Serialization;

namespace Knack.Cli;

/// <summary>What one step measured or was sent, unrounded, as the history's JSON has it.</summary>
/// <param name="Name">The sensing action or behaviour.</param>
/// <param name="Numbers">JSON has no NaN, so a missing number is null.</param>
internal sealed record StepNumbers(string Name, Dictionary<string, double?> Numbers)
{
    /// <summary>The parameters with choices, which are not among the numbers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Choices { get; init; }

    /// <summary>The poses as the robot gave them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, double[]?>? Poses { get; init; }

    public static List<StepNumbers> Measured(IEnumerable<Step> steps) => [.. steps.Select(Measured).OfType<StepNumbers>()];

    public static List<StepNumbers> Sent(IEnumerable<Step> steps) => [.. steps.Select(Sent).OfType<StepNumbers>()];

    public static StepNumbers? Measured(Step step) => step.Reading is { Measures: { } measures } reading
        ? new(step.Name, OrNull(measures)) { Poses = reading.Poses?.ToDictionary(each => each.Key, each => each.Value?.Numbers) }
        : null;

    public static StepNumbers? Sent(Step step) => step.Values is { } values
        ? new(step.Name, OrNull(values.Where(each => step.Choices?.ContainsKey(each.Key) != true))) { Choices = step.Choices }
        : null;

    private static Dictionary<string, double?> OrNull(IEnumerable<KeyValuePair<string, double>> numbers) =>
        numbers.ToDictionary(each => each.Key, each => double.IsNaN(each.Value) ? (double?)null : each.Value);
}
