namespace Knack.Haptics;

/// <summary>Keeps the <see cref="TaughtPoses"/> of every skill and sensing action up to date with the journal.</summary>
internal sealed class TaughtCatalogue(Repertoire repertoire, Journal journal)
{
    private readonly List<(Skill Skill, string Sensing, TaughtPoses Poses)> entries =
    [
        .. from skill in repertoire.Skills
           from action in repertoire.Sensing
           where action.Poses.Count > 0
           select (skill, action.Name, new TaughtPoses(action)),
    ];

    private int revision = -1;
    private int read;

    /// <summary>An action's poses, where each without a taught orientation takes that of another journal, if any.</summary>
    public static IReadOnlyList<PoseMeasure> FilledFrom(Journal? other, Skill skill, SensingAction action)
    {
        TaughtPoses taught = new(action);
        foreach (Rollout rollout in other?.Rollouts.Where(rollout => rollout.Skill == skill.Name) ?? [])
        {
            taught.Add(rollout, skill, other!.IsForgotten);
        }

        return taught.Known;
    }

    public TaughtPoses Of(Skill skill, SensingAction action) =>
        entries.Find(entry => entry.Skill.Name == skill.Name && entry.Sensing == action.Name).Poses ?? new(action);

    /// <summary>By sensing action, the poses as a skill reads them.</summary>
    public Dictionary<string, IReadOnlyList<PoseMeasure>> KnownOf(Skill skill) =>
        entries.Where(entry => entry.Skill.Name == skill.Name).ToDictionary(entry => entry.Sensing, entry => entry.Poses.Known);

    /// <summary>Takes in the journal's new rollouts.</summary>
    /// <returns>Whether they have changed an orientation, so that all that was learnt from its turns has to be rebuilt.</returns>
    public bool CatchUp()
    {
        if (entries.Count == 0)
        {
            return false;
        }

        if (revision != journal.Revision)
        {
            revision = journal.Revision;
            read = 0;
            entries.ForEach(entry => entry.Poses.Clear());
        }

        bool hasChanged = false;
        for (; read < journal.Rollouts.Count; read++)
        {
            Rollout rollout = journal.Rollouts[read];
            foreach ((Skill skill, _, TaughtPoses poses) in entries.Where(entry => entry.Skill.Name == rollout.Skill))
            {
                hasChanged |= poses.Add(rollout, skill, journal.IsForgotten);
            }
        }

        entries.ForEach(entry => entry.Poses.Settle());
        return hasChanged;
    }
}
