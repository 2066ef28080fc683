using System.Text.Json;
using Knack.Journals;

namespace Knack.Storage;

/// <summary>A rollout as it is stored, with its recordings and its replay. The cell without a name is "".</summary>
internal sealed record RolloutRow(
    string Cell,
    string Skill,
    long Started,
    string Setup,
    bool IsRun,
    string? Outcome,
    string? Reason,
    string Steps,
    string? Invention,
    IReadOnlyList<byte[]> Recordings,
    byte[]? Replay)
{
    public static RolloutRow Of(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay) => new(
        rollout.Cell ?? "",
        rollout.Skill,
        rollout.Started.ToUnixTimeMilliseconds(),
        JsonSerializer.Serialize(rollout.Setup, StoredJson.Default.LearnerSetup),
        rollout.IsRun,
        StoredWords.Outcomes[(int)rollout.Outcome],
        rollout.Reason,
        StepsJson.Write(rollout.AllSteps),
        rollout.Invention is null ? null : JsonSerializer.Serialize(rollout.Invention, StoredJson.Default.Invention),
        [.. recordings.Select(RecordingBlob.Write)],
        replay);
}

/// <summary>An entry of the haptic database as it is stored.</summary>
internal sealed record HapticRow(
    string Skill, string Sensing, string State, int Actions, long Ticks, string? Source, byte[] Recording, int? Resets = null)
{
    public static HapticRow Of(HapticEntry entry) => new(
        entry.Skill, entry.Sensing, entry.State, entry.Cost.Actions, entry.Cost.Time.Ticks, entry.Recording.Value.Source,
        RecordingBlob.Write(entry.Recording.Value), entry.Resets);
}

/// <summary>What one piece of a robot's work, or one import, adds to a store.</summary>
internal sealed record Addition(RolloutRow? Rollout, IReadOnlyList<HapticRow> Haptics)
{
    /// <returns>The rollout's number, or 0.</returns>
    public long InsertInto(Database database)
    {
        foreach (HapticRow row in Haptics)
        {
            new HapticTable(database).Add(row);
        }

        return Rollout is null ? 0 : new RolloutTable(database).Finish(Rollout);
    }
}
