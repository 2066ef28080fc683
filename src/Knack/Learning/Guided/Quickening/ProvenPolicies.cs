using Knack.Learning.Guided.Judging;

namespace Knack.Learning.Guided.Quickening;

/// <summary>The policies of a skill that are proven, with the time that their own trials have taken. It knows no model.</summary>
/// <param name="judges">Their judges. There is at least one.</param>
internal sealed class ProvenPolicies(IReadOnlyList<Judge> judges)
{
    /// <summary>The one that runs use.</summary>
    public Judge Quickest { get; } = judges.OrderBy(SecondsOf).ThenByDescending(judge => judge.ProvenAt).First();

    public Judge First { get; } = judges.MinBy(judge => judge.ProvenAt)!;

    /// <summary>The mean seconds of a run in a policy's trials, or NaN if it has none.</summary>
    public static double SecondsOf(Judge judge) => judge.Rollouts.Select(Durations.OfRun).DefaultIfEmpty(double.NaN).Average();
}
