using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Says what a policy's self-made starts leave out.</summary>
internal sealed class StartGaps(LearningTask task, RealStartCheck check)
{
    public IEnumerable<string> Sentences() => [.. Kept(), .. DeclaredInVain(), .. Unreached(), .. Uncovered()];

    private static string NameOf(Aim aim) => aim.Measure ?? aim.Sensing;

    private IEnumerable<string> Kept()
    {
        if (check.Kept.Count > 0)
        {
            yield return $"Only a reset changes {Words.List([.. check.Kept.Select(NameOf)])}, which the policy reads. "
                + "So the figure rests on the real trials alone.";
        }
    }

    private IEnumerable<string> DeclaredInVain()
    {
        bool IsDeclared(Aim aim) => task.Skill.Starts is { } starts && (aim.Measure is null
            ? starts.States.ContainsKey(aim.Sensing)
            : starts.Ranges.Any(range => range.Measure == aim.Measure));
        IEnumerable<Aim> latest = check.Attempts is [.., { Steps: [{ Made: { } made }, ..] }] ? made.Aims : [];
        if (latest.Where(aim => aim.Result == AimResult.Kept && IsDeclared(aim)).Select(NameOf).ToList() is [_, ..] names)
        {
            yield return $"No behaviour is known to steer {Words.List(names)}, so play cannot make what 'starts' asks for there.";
        }
    }

    private IEnumerable<string> Unreached()
    {
        List<Aim> missed = [.. check.Unreached
            .SelectMany(rollout => rollout.Steps[0].Made?.Aims ?? [])
            .Where(aim => aim.Result == AimResult.Missed && (aim.Number is not null || aim.State is not null))];

        // A variable that was missed only now and then has merely given way to the one that is out of reach.
        List<List<Aim>> byVariable = [.. missed.GroupBy(aim => (aim.Sensing, aim.Measure)).Select(same => same.ToList())];
        if (byVariable.Count > 0)
        {
            int most = byVariable.Max(aims => aims.Count);
            IEnumerable<string> parts = byVariable.Where(aims => 2 * aims.Count > most).Select(Describe);
            yield return $"Play could not reach {check.Unreached.Count} of the {check.Aimed} starts that it aimed for: "
                + $"{string.Join("; ", parts)}. Only real resets can vouch for those.";
        }
    }

    private IEnumerable<string> Uncovered() => check.Uncovered.DistinctBy(each => each.Measure).Select(each =>
        $"A trial failed from a real start with '{each.Measure}' at {PolicyText.Number(each.Value)}. The self-made starts "
        + $"only reach from {PolicyText.Number(each.Made.Min)} to {PolicyText.Number(each.Made.Max)}"
        + (task.Skill.Starts?.Ranges.Any(range => range.Measure == each.Measure) == true ? ", so widen 'starts'." : "."));

    /// <summary>The aims for one variable. An angle's range may run across its wrap.</summary>
    private string Describe(List<Aim> aims)
    {
        if (aims[0].Measure is not { } name)
        {
            List<string> states = [.. aims.Select(aim => aim.State!).Distinct().Order(StringComparer.Ordinal)];
            return $"'{aims[0].Sensing}' reading {Words.List(states)}";
        }

        double[] values = [.. aims.Select(aim => aim.Number!.Value)];
        double? period = task.Sensing.SelectMany(each => each.Measures ?? []).FirstOrDefault(each => each.Name == name)?.Period;
        Stretch range = Stretch.Around(values, period);
        return range.Length == 0
            ? $"'{name}' at {PolicyText.Number(range.Min)}"
            : $"'{name}' from {PolicyText.Number(range.Min)} to {PolicyText.Number(range.Max)}";
    }
}
