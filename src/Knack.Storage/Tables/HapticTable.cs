using Knack.Journals;

namespace Knack.Storage;

/// <summary>The rows of the haptic database. A recording is fetched when it is first needed.</summary>
internal sealed class HapticTable(Database database)
{
    public void Add(HapticRow row) => database.Append(
        "haptic_database",
        "skill, sensing, state, actions, ticks, source, recording, resets",
        row.Skill, row.Sensing, row.State, row.Actions, row.Ticks, row.Source, row.Recording, row.Resets);

    public List<HapticEntry> Between(long after, long last) => after >= last ? [] : database.Query(
        $"SELECT id, skill, sensing, state, actions, ticks, {(database.Format < Schema.WithResets ? "NULL" : "resets")} "
            + "FROM haptic_database WHERE id > $1 AND id <= $2 ORDER BY id",
        row => new HapticEntry(
            row.GetString(1), row.GetString(2), row.GetString(3), Later(row.GetInt64(0)),
            new(row.GetInt32(4), new(row.GetInt64(5))))
        {
            Resets = row.IsDBNull(6) ? null : row.GetInt32(6),
        },
        after, last);

    /// <summary>In this mode a failure is not remembered, so the recording can be had once the database is back.</summary>
    private Lazy<Recording> Later(long id) => new(
        () => database.QuerySince(
            1,
            "SELECT recording, source FROM haptic_database WHERE id = $1",
            row => RecordingBlob.Read((byte[])row[0], row[1] as string),
            id)[0],
        LazyThreadSafetyMode.PublicationOnly);
}
