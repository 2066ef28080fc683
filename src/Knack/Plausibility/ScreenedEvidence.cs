namespace Knack.Plausibility;

/// <summary>
/// A skill's evidence with the numbers set aside that are wild by all that is known today. The journal keeps every number as the
/// robot gave it, so a glitch that was believed at first does no lasting harm, and a true number that was doubted is not lost.
/// </summary>
internal sealed class ScreenedEvidence
{
    private readonly IReadOnlyList<Rollout> evidence;
    private readonly Dictionary<string, SensingAction> measuring;
    private readonly Dictionary<(string Sensing, string Measure), MeasureRecord> records;
    private readonly List<Rollout> screened = [];
    private readonly Dictionary<(string? Cell, string Sensing), Reading> latest = [];
    private List<(MeasureRange Range, double? Period)> bounds = [];
    private string signsOfFreezing = "";
    private int recorded;
    private int revision;

    /// <param name="evidence">The rollouts to learn from, which only ever grow.</param>
    /// <param name="sensing">The project's sensing actions.</param>
    public ScreenedEvidence(IReadOnlyList<Rollout> evidence, IEnumerable<SensingAction> sensing)
    {
        this.evidence = evidence;
        measuring = sensing.Where(action => action.Measures is not null).ToDictionary(action => action.Name);
        records = measuring.Values.SelectMany(action => action.Measures!, (action, measure) => (action, measure))
            .ToDictionary(each => (each.action.Name, each.measure.Name), each => new MeasureRecord(each.measure));
        Seen = new(NormOf);
    }

    public SeenMeasures Seen { get; }

    public IReadOnlyList<Rollout> Rollouts => measuring.Count == 0 ? evidence : CatchUp().screened;

    /// <summary>Grows whenever an earlier number is judged differently, so that what was learnt from it can be rebuilt.</summary>
    public int Revision => measuring.Count == 0 ? 0 : CatchUp().revision;

    private MeasureNorm NormOf(string sensing, Measure measure)
    {
        for (; recorded < evidence.Count; recorded++)
        {
            Rollout rollout = evidence[recorded];
            foreach (((string name, _), MeasureRecord record) in records.Where(_ => !rollout.IsRun))
            {
                record.Add(rollout, name);
            }
        }

        return records[(sensing, measure.Name)].Norm;
    }

    private ScreenedEvidence CatchUp()
    {
        if (screened.Count == evidence.Count)
        {
            return this;
        }

        Dictionary<string, List<MeasureNorm>> norms = measuring.ToDictionary(each => each.Key, each => Seen.NormsOf(each.Value));
        List<(MeasureRange, double?)> now = [.. norms.Values.SelectMany(each => each).SelectMany(norm => norm.Bounds)];
        string signs = string.Join('\0', norms.Values.SelectMany(each => each)
            .SelectMany(norm => norm.ChangedBy.Append($"{norm.NeverRepeats}")));
        if (!now.SequenceEqual(bounds) || signs != signsOfFreezing)
        {
            bounds = now;
            signsOfFreezing = signs;
            Reconsider(norms);
        }

        while (screened.Count < evidence.Count)
        {
            screened.Add(Screen(evidence[screened.Count], norms));
        }

        return this;
    }

    private void Reconsider(Dictionary<string, List<MeasureNorm>> norms)
    {
        latest.Clear();
        bool changed = false;
        for (int place = 0; place < screened.Count; place++)
        {
            Rollout again = Screen(evidence[place], norms);
            changed |= !Missing(again).SequenceEqual(Missing(screened[place]));
            screened[place] = again;
        }

        revision += changed ? 1 : 0;
    }

    private static IEnumerable<bool> Missing(Rollout rollout) =>
        Step.Flatten(rollout.Steps).SelectMany(step => step.Reading?.Measures?.Values ?? []).Select(double.IsNaN);

    private Rollout Screen(Rollout rollout, Dictionary<string, List<MeasureNorm>> norms) =>
        Screen(rollout.Steps, rollout.Cell, norms) is { } steps ? rollout with { Steps = steps } : rollout;

    /// <returns>Null if no step has changed.</returns>
    private Step[]? Screen(IReadOnlyList<Step> given, string? cell, Dictionary<string, List<MeasureNorm>> norms)
    {
        Step[]? steps = null;
        foreach ((int place, Step step) in given.Index())
        {
            Step screenedStep = step.Kind == StepKind.Start && Screen(step.Inner, cell, norms) is { } inner
                ? step with { Inner = inner }
                : Screen(step, given.Take(place), cell, norms);
            if (!ReferenceEquals(screenedStep, step))
            {
                steps ??= [.. given];
                steps[place] = screenedStep;
            }
        }

        return steps;
    }

    private Step Screen(Step step, IEnumerable<Step> before, string? cell, Dictionary<string, List<MeasureNorm>> norms)
    {
        if (step.Reading is not { Measures: not null } given || !norms.TryGetValue(step.Name, out List<MeasureNorm>? own))
        {
            return step;
        }

        // A freeze is believed only if it was noticed at the time, and today's norm would notice it too.
        Reading? last = given.Familiar ? null : latest.GetValueOrDefault((cell, step.Name));
        Reading reading = SeenMeasures.Screen(given, own, Freezes.In(given, last, own, step.Name, before));
        latest[(cell, step.Name)] = reading;
        return ReferenceEquals(reading, given) ? step : step with { Reading = reading };
    }
}
