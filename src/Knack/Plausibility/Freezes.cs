namespace Knack.Plausibility;

/// <summary>Tells the numbers that only repeat the last reading's, where that cannot be chance.</summary>
internal static class Freezes
{
    /// <param name="reading">A reading as the robot gave it.</param>
    /// <param name="last">The sensing action's reading before it, screened, or null if there is none.</param>
    /// <param name="norms">The norms of its measures.</param>
    /// <param name="sensing">The sensing action.</param>
    /// <param name="before">The skill's steps before the reading.</param>
    /// <returns>The names of the frozen measures.</returns>
    public static List<string> In(
        Reading reading, Reading? last, List<MeasureNorm> norms, string sensing, IEnumerable<Step> before)
    {
        if (last is null)
        {
            return [];
        }

        List<Step> steps = [.. before];
        int read = steps.FindLastIndex(step => step.Kind == StepKind.Sense && step.Name == sensing);
        string? moves = read < 0 ? null : RepeatRecord.MovesIn(steps.Skip(read));
        return [.. norms.Where(norm => IsFrozen(norm, reading, last, moves)).Select(norm => norm.Measure.Name)];
    }

    private static bool IsFrozen(MeasureNorm norm, Reading reading, Reading last, string? moves)
    {
        string name = norm.Measure.Name;
        if (reading.Number(name) != last.AsGiven.Number(name))
        {
            return false;
        }

        // A coarse number may stay as it is after a small move. The sensor's other numbers then show that it is alive.
        bool isAlive = reading.Measures!.Any(each => Math.Abs(each.Value - last.AsGiven.Number(each.Key)) > 0);
        bool wasSetAside = double.IsNaN(last.Number(name));
        return wasSetAside || norm.NeverRepeats || (!isAlive && moves is not null && norm.ChangedBy.Contains(moves));
    }
}
