using Knack.Common;
using Knack.Plausibility;
using Knack.Policies;

namespace Knack.Reports;

/// <summary>Says which starts a policy's trials began from. Its success rate speaks for those alone.</summary>
internal static class StartCoverage
{
    /// <summary>For a policy that reads nothing, so many of the latest other rollouts show what the starts were like.</summary>
    private const int LatestOthers = 8;

    /// <param name="trials">The rollouts that the figure rests on.</param>
    /// <param name="evidence">All rollouts of the skill.</param>
    /// <param name="sensing">Its sensing actions.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <returns>Null if there is no trial.</returns>
    public static string? Of(
        IReadOnlyList<Rollout> trials,
        IReadOnlyList<Rollout> evidence,
        IReadOnlyList<SensingProfile> sensing,
        params IReadOnlyList<Parameter> arguments)
    {
        if (trials.Count == 0)
        {
            return null;
        }

        List<string> given = [.. arguments.Select(argument => ValuesOf(argument, trials)).OfType<string>()];
        string starts = OfReadings(trials, evidence, sensing);
        return given.Count == 0 ? starts : $"{starts} The trials were given {string.Join("; ", given)}.";
    }

    private static string? ValuesOf(Parameter argument, IReadOnlyList<Rollout> trials)
    {
        SensingProfile source = ArgumentSource.ProfileOf(argument);
        List<Reading> values =
            [.. trials.Select(trial => ArgumentSource.ReadingOf(source.Name, trial.Arguments)).OfType<Reading>()];
        if (source.Measures is [Measure measure])
        {
            return RangeOf(measure, values);
        }

        return values.Count == 0 ? null : $"'{argument.Name}' as {StatesOf(source, values)}";
    }

    private static string OfReadings(
        IReadOnlyList<Rollout> trials, IReadOnlyList<Rollout> evidence, IReadOnlyList<SensingProfile> sensing)
    {
        if (StartsOf(trials, sensing) is { } own)
        {
            return $"The figure covers starts like those of its trials: {own}.";
        }

        IEnumerable<Rollout> others =
            evidence.Where(each => each is { BeganOrdinary: true, Steps: [_, { Reading: not null }, ..] });
        return StartsOf(others.TakeLast(LatestOthers), sensing) is { } latest
            ? $"The trials took no reading. The figure covers starts like the latest that were read: {latest}."
            : "The trials took no reading, so nothing shows which starts the figure covers.";
    }

    private static string? StartsOf(IEnumerable<Rollout> rollouts, IEnumerable<SensingProfile> sensing)
    {
        ILookup<string, Reading> starts = rollouts.SelectMany(FirstReadings).ToLookup(step => step.Name, step => step.Reading!);
        List<string> parts = [.. sensing.Where(profile => starts.Contains(profile.Name)).SelectMany(Describe)];
        return parts.Count == 0 ? null : string.Join("; ", parts);

        IEnumerable<string> Describe(SensingProfile profile) => profile.Measures is { } measures
            ? measures.Select(measure => RangeOf(measure, starts[profile.Name])).OfType<string>()
            : [$"'{profile.Name}' read {StatesOf(profile, starts[profile.Name])}"];
    }

    private static IEnumerable<Step> FirstReadings(Rollout trial) => trial.Opening
        .Where(step => step.Reading is { Familiar: true })
        .DistinctBy(step => step.Name);

    private static string StatesOf(SensingProfile profile, IEnumerable<Reading> readings)
    {
        HashSet<string> met = [.. readings.Select(reading => reading.State)];
        List<string> never = [.. profile.States.Except(met)];
        string text = Words.List([.. met.Order(StringComparer.Ordinal)]);
        return never.Count == 0 ? text : $"{text}, but not {Words.List(never)}";
    }

    private static string? RangeOf(Measure measure, IEnumerable<Reading> readings)
    {
        List<double> values = [.. readings.Select(reading => reading.Number(measure.Name)).Where(double.IsFinite)];
        if (values.Count == 0)
        {
            return null;
        }

        Stretch covered = Stretch.Around(values, measure.Period);
        double end = Period.Wrap(covered.Max, measure.Period);
        string first = PolicyText.Number(covered.Min);
        if (first == PolicyText.Number(covered.Max))
        {
            return $"'{measure.Name}' at {first}";
        }

        string way = end < covered.Min ? "round to" : "to";
        return $"'{measure.Name}' from {first} {way} {PolicyText.Number(end)}";
    }
}
