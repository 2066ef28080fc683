using Knack.Control;
using Knack.Journals;

namespace Knack;

/// <summary>
/// The truth about a project: its rollouts, its haptic database and the user's amendments. All that a learner knows is rebuilt
/// from it. Entries are only ever added, and the history is read when it is first needed. An instance serves one thread
/// at a time.
/// </summary>
public abstract class Journal
{
    private readonly List<Rollout> rollouts = [];
    private readonly List<HapticEntry> haptics = [];
    private readonly Dictionary<string, Amendment> forgotten = [];
    private int revision;

    internal Journal()
    {
    }

    /// <summary>The rollouts, oldest first, as amended.</summary>
    public IReadOnlyList<Rollout> Rollouts => Read().rollouts;

    /// <summary>Grows whenever the past changes, so that what was derived from it can be rebuilt.</summary>
    internal int Revision => Read().revision;

    /// <summary>The haptic database, oldest first, with forgotten entries still in place.</summary>
    internal List<HapticEntry> Haptics => Read().haptics;

    /// <summary>The cell whose robot this journal has the right to drive, or null if that has no name.</summary>
    internal string? Cell { get; private protected set; }

    /// <summary>Whether the history is in memory. Pins, claiming, beginning, finishing and the last rollout do without.</summary>
    internal bool IsRead { get; private set; }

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
    internal Rollout Find(long id) => id >= 1 && id <= Rollouts.Count
        ? rollouts[(int)id - 1]
        : throw new InputException(
            $"There is no rollout {id}. " + (rollouts.Count == 0 ? "None has been played." : $"The last is {rollouts.Count}."));

    internal bool IsForgotten(Rollout rollout) => Read().forgotten.Count > 0 && Involves(rollout.AllSteps, rollout.Id);

    /// <summary>Takes in what other processes have added.</summary>
    internal void Refresh()
    {
        bool wasRead = IsRead;
        IsRead = true;
        try
        {
            CatchUp();
        }
        catch
        {
            IsRead = wasRead;
            throw;
        }
    }

    /// <summary>The recordings that a rollout's sensing actions made, in the order of their steps' indices.</summary>
    /// <exception cref="InputException">There is no such rollout.</exception>
    internal IReadOnlyList<Recording> RecordingsOf(long rollout) => ReadRecordings(Find(rollout).Id);

    /// <summary>Takes the sole right to drive a cell's robot, and keeps it for as long as the journal is open.</summary>
    /// <param name="cell">The cell's name. With null, a store keeps the cell that it has claimed already.</param>
    /// <param name="cancellation">From now on, ends any wait for a database that has gone away.</param>
    /// <exception cref="InputException">Another has it.</exception>
    internal virtual void Claim(string? cell = null, CancellationToken cancellation = default) => Cell = cell;

    /// <summary>
    /// The claimed cell's last rollout, or null if it has none. Amendments may not be applied to it. One during which the cell's
    /// last driver died is aborted and has no steps.
    /// </summary>
    internal abstract Rollout? LastOfCell();

    /// <summary>The project's parts with their fingerprints as each play found them, and the last rollout before that.</summary>
    internal virtual IReadOnlyList<(long Rollout, Dictionary<string, string> Parts)> Outlines() => [];

    /// <summary>Whether the robot may still be moving, or null if the journal has not been asked since it was opened.</summary>
    internal bool? IsUnsettled { get; set; }

    /// <summary>Follows the requests to the claimed cell's robot, also those that are no part of a stored rollout.</summary>
    internal RequestTrail Requests { get; private protected set; } = new();

    /// <summary>Whether the robot must be told to stop before anything else. Whoever gets true has to tell it.</summary>
    internal bool TakeUnsettled()
    {
        bool afterRequest = Requests.TakeOwedStop();
        bool afterRollout = IsUnsettled ?? LastOfCell()?.EndedUnsettled ?? false;
        IsUnsettled = false;
        return afterRequest || afterRollout;
    }

    /// <summary>Freezes what a skill is run with, or with null takes that back. Only its writer knows what a pin means.</summary>
    internal abstract void SavePin(string skill, byte[]? pin);

    /// <summary>The skill's latest pin, or null if it is not pinned.</summary>
    internal abstract byte[]? PinOf(string skill);

    /// <summary>Notes that the next rollout is about to move the robot, so that a crash leaves it behind as aborted.</summary>
    internal virtual void Begin(Rollout unfinished)
    {
    }

    /// <summary>Keeps a rollout for good, before it returns. It need not have been begun.</summary>
    /// <returns>The rollout with its number, which is given only now: other cells may have finished theirs.</returns>
    internal abstract Rollout Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay);

    internal abstract void Add(IReadOnlyList<HapticEntry> entries);

    internal abstract void Amend(Amendment amendment);

    private protected abstract IReadOnlyList<Recording> ReadRecordings(long rollout);

    /// <summary>Appends and applies whatever is stored and not yet in memory.</summary>
    private protected virtual void CatchUp()
    {
    }

    private protected void Append(Rollout rollout) => rollouts.Add(rollout);

    private protected void Apply(Amendment amendment)
    {
        revision++;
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

    private Journal Read()
    {
        if (!IsRead)
        {
            Refresh();
        }

        return this;
    }

    private bool Involves(IReadOnlyList<Step> steps, long id) =>
        steps.Any(step => forgotten.GetValueOrDefault(step.Name)?.Rollout >= id || Involves(step.Inner, id));
}
