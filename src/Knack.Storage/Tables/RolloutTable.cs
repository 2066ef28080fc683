using System.Data.Common;
using System.Text.Json;
using Knack.Rollouts;

namespace Knack.Storage;

/// <summary>
/// The rows of rollouts, with their recordings and replays. A driver that has the store to itself writes a rollout's row first,
/// without an outcome. One among several notes it in <c>in_flight</c>, and the rollout gets its row and number when it ends.
/// </summary>
internal sealed class RolloutTable(Database database)
{
    private const string Lost = "Knack ended during this rollout, so its outcome is unknown.";

    /// <summary>The SQL for the number of the last rollout with an outcome, or 0. Only the very last row can lack one.</summary>
    public const string LastFinished =
        "coalesce((SELECT id FROM rollouts WHERE outcome IS NOT NULL ORDER BY id DESC LIMIT 1), 0)";

    private readonly StepsJson steps = new();
    private readonly Dictionary<string, LearnerSetup> setups = [];

    public long Finished => database.Number($"SELECT {LastFinished}");

    private bool HasCells => database.Format >= Schema.WithCells;

    private string Select => "SELECT id, skill, started, setup, outcome, reason, steps, invention, "
        + $"{(HasCells ? "cell, is_run" : "'', 0")} FROM rollouts";

    public void Begin(RolloutRow row, bool alone)
    {
        if (alone)
        {
            Insert(row with { Outcome = null, Reason = null });
            return;
        }

        database.Execute("DELETE FROM in_flight WHERE cell = $1", row.Cell);
        database.Execute(
            "INSERT INTO in_flight (cell, skill, started, setup, is_run) VALUES ($1, $2, $3, $4, $5)",
            row.Cell, row.Skill, row.Started, row.Setup, row.IsRun ? 1 : 0);
    }

    /// <returns>Its number.</returns>
    public long Finish(RolloutRow row)
    {
        // A rollout that arrives late leaves the note of a later one alone.
        database.Execute("DELETE FROM in_flight WHERE cell = $1 AND started <= $2", row.Cell, row.Started);
        long id = Insert(row);
        foreach ((int number, byte[] recording) in row.Recordings.Index())
        {
            database.Execute("INSERT INTO rollout_recordings VALUES ($1, $2, $3)", id, number, recording);
        }

        if (row.Replay is not null)
        {
            database.Execute("INSERT INTO replays VALUES ($1, $2)", id, row.Replay);
        }

        return id;
    }

    /// <summary>Keeps as aborted what the cell's last driver left in flight. Only the holder of the cell's lock may.</summary>
    public void Abandon(string cell)
    {
        if (database.Format > 0 && database.Number($"SELECT {Database.LastId("rollouts")} - {LastFinished}") > 0)
        {
            database.Write(AbortUnfinished);
        }

        if (InFlight(cell).Count > 0)
        {
            database.Write(() => InFlight(cell).ForEach(row => Finish(row)));
        }
    }

    public void AbortUnfinished() =>
        database.Execute($"UPDATE rollouts SET outcome = 'aborted', reason = $1 WHERE id > {LastFinished}", Lost);

    /// <summary>The rollouts after one number, up to another. One without an outcome comes as aborted.</summary>
    public List<Rollout> Between(long after, long last) => after >= last ? []
        : database.Query($"{Select} WHERE id > $1 AND id <= $2 ORDER BY id", Read, after, last) is var rollouts
            && rollouts.Count == last - after
            ? rollouts
            : throw database.Damaged("rollouts are missing", null);

    public Rollout? LastOf(string cell) => database
        .QuerySince(1, $"{Select} WHERE {(HasCells ? "cell" : "''")} = $1 ORDER BY id DESC LIMIT 1", Read, cell)
        .FirstOrDefault();

    public List<Recording> Recordings(long rollout) => database.QuerySince(
        1,
        "SELECT recording FROM rollout_recordings WHERE rollout = $1 ORDER BY number",
        row => RecordingBlob.Read((byte[])row[0]),
        rollout);

    public byte[]? Replay(long rollout) =>
        database.QuerySince(1, "SELECT replay FROM replays WHERE rollout = $1", row => (byte[])row[0], rollout).FirstOrDefault();

    private List<RolloutRow> InFlight(string cell) => database.QuerySince(
        Schema.WithCells,
        "SELECT skill, started, setup, is_run FROM in_flight WHERE cell = $1",
        row => new RolloutRow(
            cell, row.GetString(0), row.GetInt64(1), row.GetString(2), row.GetInt64(3) != 0,
            "aborted", Lost, "[]", null, [], null),
        cell);

    /// <summary>Takes the place of the row without an outcome, if there is one.</summary>
    private long Insert(RolloutRow row)
    {
        long id = Finished + 1;
        database.Execute("DELETE FROM rollouts WHERE id = $1", id);
        database.Execute(
            "INSERT INTO rollouts (id, cell, skill, started, setup, is_run, outcome, reason, steps, invention) "
            + $"VALUES ({Database.Parameters(10)})",
            id, row.Cell, row.Skill, row.Started, row.Setup, row.IsRun ? 1 : 0,
            row.Outcome, row.Reason, row.Steps, row.Invention);
        return id;
    }

    private Rollout Read(DbDataReader row)
    {
        string setup = row.GetString(3);
        Outcome outcome = row.IsDBNull(4) ? Outcome.Aborted : (Outcome)StoredWords.Outcomes.ValueOf(row.GetString(4));
        IReadOnlyList<Step> all = steps.Read(row.GetFieldValue<byte[]>(6));
        Step? undo = all is [.., { Kind: StepKind.Undo } last] ? last : null;
        return new(row.GetInt64(0), string.Intern(row.GetString(1)), undo is null ? all : [.. all.SkipLast(1)], outcome)
        {
            Undo = undo,
            Started = DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)),
            Setup = setups.GetValueOrDefault(setup)
                ?? (setups[setup] = JsonSerializer.Deserialize(setup, StoredJson.Default.LearnerSetup)!),
            Reason = row.IsDBNull(4) ? Lost : row.IsDBNull(5) ? null : row.GetString(5),
            Invention = row.IsDBNull(7) ? null : JsonSerializer.Deserialize(row.GetString(7), StoredJson.Default.Invention),
            Cell = row.GetString(8) is { Length: > 0 } cell ? string.Intern(cell) : null,
            IsRun = row.GetInt64(9) != 0,
        };
    }
}
