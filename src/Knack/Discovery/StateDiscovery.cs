using Knack.Haptics;
using Knack.Perception;
using Knack.Rollouts;

namespace Knack.Discovery;

/// <summary>
/// Finds what matters in a skill's recordings, and revises that while its policy falls short. It looks only when the rollouts of
/// play have doubled, so what it finds follows from the journal alone. docs/discovery.md describes the method.
/// </summary>
/// <param name="skill">The skill.</param>
/// <param name="evidence">Its rollouts that are learnt from. The list grows as play goes on.</param>
/// <param name="actions">Its sensing actions that answer with recordings.</param>
/// <param name="recordingsOf">Loads a rollout's recordings.</param>
internal sealed class StateDiscovery(
    Skill skill,
    IReadOnlyList<Rollout> evidence,
    IReadOnlyList<SensingAction> actions,
    Func<long, IReadOnlyList<Recording>> recordingsOf)
{
    /// <summary>The counts of rollouts at the first search, before which play does not give up, and at the last.</summary>
    public const int FirstSearch = 20, WideSearch = 4 * FirstSearch, LastSearch = 32 * FirstSearch;

    /// <summary>A search takes the first rollouts, which keep the names in their order, and so many of the latest.</summary>
    private const int LatestRollouts = 100;

    /// <summary>A reader is made anew if more than this share of its readings since the last search was unfamiliar.</summary>
    private const double MostUnfamiliar = 0.05;

    private readonly Dictionary<string, SampleStore> stores =
        actions.ToDictionary(each => each.Name, each => new SampleStore(each, recordingsOf));
    private readonly SortedDictionary<string, Structure> found = new(StringComparer.Ordinal);
    private readonly List<Rollout> played = [];
    private (IReadOnlyList<Sense> Declared, IReadOnlyList<Sense> All)? senses;
    private int read;
    private int nextSearch = FirstSearch;

    /// <summary>The rollouts of play that are evidence.</summary>
    public int Played => played.Count;

    /// <summary>Whether there is nothing to play by yet.</summary>
    public bool IsOpening => found.Count == 0 && Played < 2 * FirstSearch;

    /// <summary>Whether it is too early to give up.</summary>
    public bool MayFindMore => Played < WideSearch;

    public IEnumerable<Discovered> Found => found.Values.SelectMany(each => each.Parts);

    /// <summary>
    /// The declared senses and the discovered ones, by name. The same list comes back until one of them changes.
    /// </summary>
    public IReadOnlyList<Sense> Beside(IReadOnlyList<Sense> declared)
    {
        for (; read < evidence.Count; read++)
        {
            // New states would change the policy in the middle of its acceptance test.
            played.AddRange(evidence[read] is { IsRun: false, Test: null } ? [evidence[read]] : []);
            if (Played == nextSearch && nextSearch <= LastSearch)
            {
                Search();
                nextSearch *= 2;
            }
        }

        if (senses?.Declared != declared)
        {
            senses = (declared, [.. actions.Select(action =>
                found.GetValueOrDefault(action.Name)?.Sense ?? new(action, []) { IsDiscovered = true })
                .Concat(declared).OrderBy(sense => sense.Action.Name, StringComparer.Ordinal)]);
        }

        return senses.Value.All;
    }

    /// <summary>
    /// A rollout as today's readers see it. If that is another view, it loses its note of a policy, which spoke of other states:
    /// it still teaches the model, but was no declared trial.
    /// </summary>
    public Rollout Reread(Rollout rollout, IReadOnlyList<Sense> today, PartVersions versions)
    {
        bool IsStale(Step step) => step is { Kind: StepKind.Sense, Reading: not null } && stores.ContainsKey(step.Name)
            && (!found.ContainsKey(step.Name) || versions.IsOutdated(rollout, step));
        if (!rollout.StepsWithSteering.Any(IsStale))
        {
            return rollout;
        }

        IReadOnlyList<Recording>? recordings = null;
        return rollout with
        {
            Steps = [.. rollout.Steps.Select(step => Renewed(step) with { Policy = null })],
        };

        Step Renewed(Step step) => step switch
        {
            { Kind: StepKind.Start } => step with { Inner = [.. step.Inner.Select(Renewed)] },
            _ when IsStale(step) => Reread(step),
            _ => step,
        };

        Step Reread(Step step)
        {
            if (!found.ContainsKey(step.Name))
            {
                // The learner cannot know that this action may have disturbed the object, so the rollout is to rule nothing out.
                return step with { Reading = null, Version = "unread" };
            }

            Sense sense = today.First(each => each.Action.Name == step.Name);
            List<Reading> readings = [.. step.Inner.DefaultIfEmpty(step).Select(each => each.RecordingIndex).OfType<int>()
                .Select(index => TryRead(sense, (recordings ??= recordingsOf(rollout.Id))[index])).OfType<Reading>()];
            return step with
            {
                Reading = readings.Count == 0 ? null : readings.Aggregate(Readings.Combine),
                Version = versions.Of((StepKind.Sense, step.Name)),
            };
        }
    }

    private static Reading? TryRead(Sense sense, Recording recording)
    {
        try
        {
            return sense.Read(new(recording));
        }
        catch (RobotFaultException)
        {
            return null;
        }
    }

    /// <summary>
    /// The sensing actions in use are revised first. Only if that brings nothing is one more taken up, the one that tells most,
    /// since each multiplies what the learner has to explore.
    /// </summary>
    private void Search()
    {
        List<Rollout> trials = [.. played.TakeLast(Played / 4).Where(each => each.Policy is { Followed: true })];
        bool IsShort(int of) =>
            Estimate.FromCounts(trials.Count(each => each.Outcome == Outcome.Success), of).High < skill.TargetSuccess;

        // A policy that is tried only where it is easy has good trials, but then play is still exploring the other starts.
        bool fallsShort = found.Count == 0 || trials.Count == 0 || IsShort(of: trials.Count), stalls = IsShort(of: Played / 4);
        List<Rollout> rollouts = [.. played.Where((_, place) => place < FirstSearch || place >= Played - LatestRollouts)];
        bool revised = false;
        foreach (SensingAction action in actions.Where(each =>
            found.ContainsKey(each.Name) && (stalls || IsOftenUnfamiliar(each))))
        {
            if (Revise(action, stores[action.Name].Of(rollouts)!, found[action.Name]) is { } better)
            {
                (found[action.Name], senses, revised) =
                    (better, null, revised || better.Cases.Count > found[action.Name].Cases.Count);
            }
        }

        // What no behaviour changes may still decide which behaviour helps. It is looked at once the rest has proved too little.
        if (fallsShort && !revised && (Best(wide: false) ?? Best(wide: true)) is { } further)
        {
            (found[further.Parts[0].Sensing], senses) = (further, null);
        }

        Structure? Best(bool wide) => actions.Where(action => !found.ContainsKey(action.Name))
            .Select(action => stores[action.Name].Of(rollouts) is { } samples ? Find(action, samples, wide) : null)
            .MaxBy(structure => structure?.Information);
    }

    /// <summary>The first there is of a ring, shifted numbers, cases and principal axes; null if there is none.</summary>
    private Structure? Find(SensingAction action, Samples samples, bool wide)
    {
        int[] features = wide ? samples.Repeatable : samples.Mattering;
        Structure? measures =
            MeasureFinder.Find(action.Name, samples, features) is { } reader ? new(action, samples, reader) : null;
        if (measures?.IsRing != true && ShiftFinder.Find(samples) is { } shifted)
        {
            return new(action, samples, MeasureFinder.Reader(action.Name, samples, shifted, isRing: false)) { IsShifted = true };
        }

        return measures?.IsRing != true
            && CaseFinder.Find(samples, wide, mayBeContinuum: measures is not null) is [_, _, ..] cases
            ? new(action, samples, cases, recordingsOf)
            : measures;
    }

    /// <summary>Null if there is no reason to change the reader, so that the policy's trials go on counting.</summary>
    private Structure? Revise(SensingAction action, Samples samples, Structure known)
    {
        if (known.Cases is [])
        {
            return known.IsRing && !IsOftenUnfamiliar(action) ? null
                : Find(action, samples, wide: Played >= WideSearch && !known.IsContinuum);
        }

        (List<List<DiscoverySample>> cases, bool haveChanged) =
            Refinement.Of(samples, known.Cases, [.. known.Parts.Select(part => part.Name)]);
        return haveChanged || IsOftenUnfamiliar(action) ? new(action, samples, cases, recordingsOf) : null;
    }

    private bool IsOftenUnfamiliar(SensingAction action) => played.TakeLast(Played / 2).SelectMany(rollout => rollout.Steps)
        .Where(step => step is { Kind: StepKind.Sense, Reading: not null } && step.Name == action.Name)
        .Select(step => step.Reading!.Familiar ? 0 : 1).DefaultIfEmpty().Average() > MostUnfamiliar;
}
