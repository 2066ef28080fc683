using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Knack.Storage;

/// <summary>
/// The rows of rollouts, with their recordings and replays. A row without an outcome is in flight, or was when its writer died.
/// </summary>
internal sealed class RolloutTable(Database database)
{
    private const string Lost = "Knack ended during this rollout, so its outcome is unknown.";

    private readonly StepsJson steps = new();
    private readonly Dictionary<string, LearnerSetup> setups = [];

    public void Begin(Rollout rollout)
    {
        Abandon();
        database.Execute(
            "INSERT INTO rollouts (id, skill, started, setup, steps) VALUES ($1, $2, $3, $4, '[]')",
            rollout.Id, rollout.Skill, rollout.Started.ToUnixTimeMilliseconds(),
            JsonSerializer.Serialize(rollout.Setup, StoredJson.Default.LearnerSetup));
    }

    public void Finish(Rollout rollout, IReadOnlyList<Recording> recordings, byte[]? replay)
    {
        database.Execute(
            "UPDATE rollouts SET outcome = $2, reason = $3, steps = $4, invention = $5 WHERE id = $1",
            rollout.Id, StoredWords.Outcomes[(int)rollout.Outcome], rollout.Reason, StepsJson.Write(rollout.Steps),
            rollout.Invention is null ? null : JsonSerializer.Serialize(rollout.Invention, StoredJson.Default.Invention));
        for (int i = 0; i < recordings.Count; i++)
        {
            database.Execute(
                "INSERT INTO rollout_recordings VALUES ($1, $2, $3)", rollout.Id, i, RecordingBlob.Write(recordings[i]));
        }

        if (replay is not null)
        {
            database.Execute("INSERT INTO replays VALUES ($1, $2)", rollout.Id, replay);
        }
    }

    /// <summary>Marks the last rollout as aborted if it has no outcome. Only the holder of the lock may.</summary>
    public void Abandon() => database.Execute(
        "UPDATE rollouts SET outcome = 'aborted', reason = $1 WHERE id = (SELECT max(id) FROM rollouts) AND outcome IS NULL",
        Lost);

    /// <summary>
    /// The rollouts after a number. One without an outcome comes as aborted, or not at all while it is being played.
    /// </summary>
    public List<Rollout> After(long id, bool playing)
    {
        List<Rollout> rollouts = database.Query(
            "SELECT id, skill, started, setup, outcome, reason, steps, invention FROM rollouts "
            + "WHERE id > $1 AND NOT ($2 AND outcome IS NULL) ORDER BY id", Read, id, playing);
        return rollouts.Count == 0 || rollouts[^1].Id == id + rollouts.Count
            ? rollouts
            : throw database.Damaged("rollouts are missing", null);
    }

    public List<Recording> Recordings(long rollout) => database.Query(
        "SELECT recording FROM rollout_recordings WHERE rollout = $1 ORDER BY number",
        row => RecordingBlob.Read((byte[])row[0]),
        rollout);

    public byte[]? Replay(long rollout) =>
        database.Query("SELECT replay FROM replays WHERE rollout = $1", row => (byte[])row[0], rollout).FirstOrDefault();

    private Rollout Read(SqliteDataReader row)
    {
        string setup = row.GetString(3);
        Outcome outcome = row.IsDBNull(4) ? Outcome.Aborted : (Outcome)StoredWords.Outcomes.ValueOf(row.GetString(4));
        return new(row.GetInt64(0), string.Intern(row.GetString(1)), steps.Read(row.GetFieldValue<byte[]>(6)), outcome)
        {
            Started = DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)),
            Setup = setups.GetValueOrDefault(setup)
                ?? (setups[setup] = JsonSerializer.Deserialize(setup, StoredJson.Default.LearnerSetup)!),
            Reason = row.IsDBNull(4) ? Lost : row.IsDBNull(5) ? null : row.GetString(5),
            Invention = row.IsDBNull(7) ? null : JsonSerializer.Deserialize(row.GetString(7), StoredJson.Default.Invention),
        };
    }
}
