namespace Knack;

/// <summary>
/// The truth about a project: its rollouts, its haptic database and the user's amendments. All that a learner knows is rebuilt
/// from it. Entries are only ever added. An instance serves one thread at a time.
/// </summary>
public abstract class Journal
{
    private readonly List<Rollout> rollouts = [];
    private readonly Dictionary<string, Amendment> forgotten = [];

    internal Journal()
    {
    }

    /// <summary>The rollouts, oldest first, as amended.</summary>
    public IReadOnlyList<Rollout> Rollouts => rollouts;

    /// <summary>Grows whenever the past changes, so that what was derived from it can be rebuilt.</summary>
    internal int Revision { get; private set; }

    /// <summary>The haptic database, oldest first, with forgotten entries still in place.</summary>
    internal List<HapticEntry> Haptics { get; } = [];

    /// <summary>Strikes a rollout out, or takes that back. It stays in the history, but is not learnt from.</summary>
    /// <exception cref="InputException">There is no such rollout.</exception>
    public void Void(long rollout, bool voided = true) =>
        Amend(new(voided ? AmendmentKind.Void : AmendmentKind.Restore, Find(rollout).Id));

    /// <summary>Sets a rollout's verdict.</summary>
    /// <exception cref="InputException">There is no such rollout, or it never came to a verdict.</exception>
    public void Correct(long rollout, bool success) =>
        Amend(Find(rollout) is { Outcome: not Outcome.Aborted, Steps: [.., { Kind: StepKind.Check }] }
            ? new(success ? AmendmentKind.Success : AmendmentKind.Failure, rollout)
            : throw new InputException(
                $"Rollout {rollout} never came to a verdict, so there is none to correct. It can be voided."));

    /// <summary>
    /// Stops learning from the rollouts so far in which a behaviour, sensing action, check or skill took part, because it has
    /// changed. A sensing action's or skill's recordings are collected anew.
    /// </summary>
    public void Forget(string name)
    {
        Refresh();
        Amend(new(AmendmentKind.Forget, rollouts.Count == 0 ? 0 : rollouts[^1].Id, name, Haptics.Count));
    }

    /// <summary>Adds recordings that were made elsewhere to the haptic database, all or none.</summary>
    public void Import(string skill, string sensing, IEnumerable<LabelledRecording> recordings) =>
        Add([.. recordings.Select(each => new HapticEntry(skill, sensing, each.State, new(each.Recording), default))]);

    /// <summary>The haptic database of one skill and sensing action, oldest first.</summary>
    public IReadOnlyList<LabelledRecording> Recordings(string skill, string sensing) =>
        [.. Entries(skill, sensing).Select(entry => entry.Labelled)];

    internal IEnumerable<HapticEntry> Entries(string skill, string sensing) => Haptics
        .Skip(
            Math.Max(forgotten.GetValueOrDefault(skill)?.Recordings ?? 0, forgotten.GetValueOrDefault(sensing)?.Recordings ?? 0))
        .Where(entry => entry.Skill == skill && entry.Sensing == sensing);

    /// <exception cref="InputException">There is no such rollout.</exception>
    internal Rollout Find(long id) => id >= 1 && id <= rollouts.Count
        ? rollouts[(int)id - 1]
        : throw new InputException(
            $"There is no rollout {id}. " + (rollouts.Count == 0 ? "None has been played." : $"The last is {rollouts.Count}."));

    internal bool IsForgotten(Rollout rollout) => forgotten.Count > 0 && Involves(rollout.Steps, rollout.Id);

    /// <summary>Takes in what other processes have added.</summary>
    internal virtual void Refresh()
    {
    }

    /// <summary>Takes the sole right to drive the robot, and keeps it for as long as the journal is open.</summary>
    /// <exception cref="InputException">Another has it.</exception>
    internal virtual void Claim()
    {
    }

    /// <summary>Notes that the next rollout is about to move the robot, so that a crash leaves it behind as aborted.</summary>
    internal virtual void Begin(Rollout unfinished)
    {
    }

    /// <summary>Keeps a rollout for good, before it returns.</summary>
    internal abstract void Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay);

    internal abstract void Add(IReadOnlyList<HapticEntry> entries);

    internal abstract void Amend(Amendment amendment);

    internal void Append(Rollout rollout) => rollouts.Add(rollout);

    internal void Apply(Amendment amendment)
    {
        Revision++;
        if (amendment is { Kind: AmendmentKind.Forget, Name: { } name })
        {
            forgotten[name] = amendment;
            return;
        }

        Rollout rollout = Find(amendment.Rollout);
        Outcome first = rollout.CorrectedFrom ?? rollout.Outcome;
        Outcome verdict = amendment.Kind == AmendmentKind.Success ? Outcome.Success : Outcome.Failure;
        rollouts[(int)rollout.Id - 1] = amendment.Kind is AmendmentKind.Void or AmendmentKind.Restore
            ? rollout with { Voided = amendment.Kind == AmendmentKind.Void }
            : rollout with { Outcome = verdict, CorrectedFrom = verdict == first ? null : first };
    }

    private bool Involves(IReadOnlyList<Step> steps, long id) =>
        steps.Any(step => forgotten.GetValueOrDefault(step.Name)?.Rollout >= id || Involves(step.Inner, id));
}
