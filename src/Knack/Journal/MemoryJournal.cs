namespace Knack;

/// <summary>
/// A journal that lasts as long as the process. It keeps the haptic database, but not the rollouts' own recordings.
/// </summary>
public sealed class MemoryJournal : Journal
{
    internal override void Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay) => Append(rollout);

    internal override void Add(IReadOnlyList<HapticEntry> entries) => Haptics.AddRange(entries);

    internal override void Amend(Amendment amendment) => Apply(amendment);
}
