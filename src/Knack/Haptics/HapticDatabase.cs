using Knack.Journals;
using Knack.Perception;
using Knack.Rollouts;

namespace Knack.Haptics;

/// <summary>Gives each skill its senses, trained on the journal's recordings as they are now.</summary>
internal sealed class HapticDatabase(Repertoire repertoire, Journal journal)
{
    /// <summary>So many recordings of the user's own stand in for collecting a state.</summary>
    private const int EnoughImported = 3;

    private readonly Dictionary<string, IReadOnlyList<Sense>> senses = [];
    private readonly Dictionary<string, (int Recordings, int Revision)> seen = [];

    public TaughtCatalogue Taught { get; } = new(repertoire, journal);

    /// <summary>The skill's declared senses, ready or not, by name. The same list comes back until one of them changes.</summary>
    public IReadOnlyList<Sense> Of(Skill skill)
    {
        (int, int) now = (journal.Haptics.Count, journal.Revision);
        if (!senses.TryGetValue(skill.Name, out IReadOnlyList<Sense>? known) || seen[skill.Name] != now)
        {
            List<Sense> current = [.. repertoire.SensingOf(skill).Where(action => !(action.Records && skill.DiscoversStates))
                .Select((action, i) => Update(known?[i], action, skill))];
            senses[skill.Name] = known = known?.SequenceEqual(current) == true ? known : current;
            seen[skill.Name] = now;
        }

        return known;
    }

    /// <summary>The states of which the next round of collection should record one more: those that have the fewest.</summary>
    public IReadOnlyList<string> Wanted(Skill skill, Sense sense, bool stopEarly)
    {
        if (!sense.Action.Records || skill.Recordings.ContainsKey(sense.Action.Name))
        {
            return [];
        }

        ILookup<string, HapticEntry> entries = journal.Entries(skill.Name, sense.Action.Name).ToLookup(entry => entry.State);
        List<string> open = [.. skill.States.Where(state => entries[state].Count(entry => entry.Imported) < EnoughImported)];
        int fewest = open.Select(state => entries[state].Count()).DefaultIfEmpty(int.MaxValue).Min();
        List<string> wanted = [.. open.Where(state => entries[state].Count() == fewest)];
        return fewest >= skill.RecordingsPerState
            || (stopEarly && fewest >= 2 && sense.IsReady && CollectionRule.IsEnough(sense.Validation, fewest))
            ? []
            : wanted;
    }

    public Cost CostOf(Skill skill) =>
        journal.Haptics.Where(entry => entry.Skill == skill.Name).Aggregate(default(Cost), (sum, entry) => sum + entry.Cost);

    public int ResetsOf(Skill skill) => journal.Haptics
        .Where(entry => entry.Skill == skill.Name)
        .Sum(entry => entry.Resets ?? (FollowedReset(entry, skill) ? 1 : 0));

    /// <summary>For an entry without a count. With a cycle, only a round's first recording follows a reset.</summary>
    private static bool FollowedReset(HapticEntry entry, Skill skill) =>
        entry.Cost.Actions > 1 && (skill.Cycle is null || skill.States.Take(1).Contains(entry.State));

    private Sense Update(Sense? before, SensingAction action, Skill skill)
    {
        List<LabelledRecording> recordings = !action.Records ? [] :
        [
            .. skill.Recordings.GetValueOrDefault(action.Name, []).Concat(journal.Recordings(skill.Name, action.Name))
                .Where(each => skill.States.Contains(each.State)),
        ];
        return before?.Recordings.SequenceEqual(recordings) == true
            ? before
            : new(action, recordings) { Taught = Taught.Of(skill, action) };
    }
}
