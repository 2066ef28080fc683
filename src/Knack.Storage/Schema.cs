namespace Knack.Storage;

/// <summary>The store's format, as docs/store.md describes it. A released script never changes; a new format adds one.</summary>
internal static class Schema
{
    /// <summary>"Knak", in SQLite's header field for the application.</summary>
    public const int ApplicationId = 0x4B6E616B;

    /// <summary>The format that brought cells, runs and pins.</summary>
    public const int WithCells = 2;

    /// <summary>The format that counts the resets of collection.</summary>
    public const int WithResets = 3;

    /// <summary>The script at index n takes a store from format n to format n + 1. A new store runs them all.</summary>
    public static IReadOnlyList<string> Migrations { get; } =
    [
        """
        CREATE TABLE rollouts (
            id INTEGER PRIMARY KEY,
            skill TEXT NOT NULL,
            started INTEGER NOT NULL,
            setup TEXT NOT NULL,
            outcome TEXT CHECK (outcome IN ('success', 'failure', 'aborted')),
            reason TEXT,
            steps TEXT NOT NULL,
            invention TEXT
        ) STRICT;
        CREATE TABLE rollout_recordings (
            rollout INTEGER NOT NULL REFERENCES rollouts,
            number INTEGER NOT NULL,
            recording BLOB NOT NULL,
            PRIMARY KEY (rollout, number)
        ) STRICT;
        CREATE TABLE replays (rollout INTEGER PRIMARY KEY REFERENCES rollouts, replay BLOB NOT NULL) STRICT;
        CREATE TABLE haptic_database (
            id INTEGER PRIMARY KEY,
            skill TEXT NOT NULL,
            sensing TEXT NOT NULL,
            state TEXT NOT NULL,
            actions INTEGER NOT NULL,
            ticks INTEGER NOT NULL,
            source TEXT,
            recording BLOB NOT NULL
        ) STRICT;
        CREATE TABLE amendments (
            id INTEGER PRIMARY KEY,
            kind TEXT NOT NULL CHECK (kind IN ('void', 'restore', 'success', 'failure', 'forget')),
            rollout INTEGER NOT NULL,
            name TEXT,
            recordings INTEGER NOT NULL
        ) STRICT;
        CREATE TABLE motions (id INTEGER PRIMARY KEY, name TEXT NOT NULL, motion TEXT NOT NULL) STRICT;
        CREATE TABLE outlines (id INTEGER PRIMARY KEY, rollout INTEGER NOT NULL, outline TEXT NOT NULL) STRICT;
        """,
        """
        ALTER TABLE rollouts ADD COLUMN cell TEXT NOT NULL DEFAULT '';
        ALTER TABLE rollouts ADD COLUMN is_run INTEGER NOT NULL DEFAULT 0;
        CREATE INDEX rollouts_by_cell ON rollouts (cell, id);
        CREATE TABLE pins (id INTEGER PRIMARY KEY, skill TEXT NOT NULL, rollout INTEGER NOT NULL, pin BLOB) STRICT;
        CREATE TABLE in_flight (
            cell TEXT PRIMARY KEY,
            skill TEXT NOT NULL,
            started INTEGER NOT NULL,
            setup TEXT NOT NULL,
            is_run INTEGER NOT NULL
        ) STRICT;
        CREATE TABLE cells (cell TEXT PRIMARY KEY, outline TEXT NOT NULL) STRICT;
        """,

        // The number of format 3 also keeps earlier releases away from JSON that they cannot read.
        "ALTER TABLE haptic_database ADD COLUMN resets INTEGER;",
    ];
}
