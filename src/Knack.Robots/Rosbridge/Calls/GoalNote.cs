using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// A file in the project folder that names the goal under way, so that the next command can cancel it if this one is killed.
/// It stays locked meanwhile, so that no other command takes a living one's goal for abandoned.
/// </summary>
internal sealed class GoalNote(string? folder, Action<string>? log) : IDisposable
{
    /// <summary>The templates keep every name that starts with "knack.db-" out of git.</summary>
    public const string FileName = "knack.db-ros-goal";

    private readonly string? path = folder is null ? null : Path.Combine(folder, FileName);
    private readonly Lock gate = new();
    private FileStream? file;
    private string? notedId;
    private bool warned;

    /// <summary>The goal that an earlier command left without an ending, if any.</summary>
    public AbandonedGoal? TakeOver()
    {
        lock (gate)
        {
            if (path is null || !File.Exists(path) || ReadAndLock(path) is not { } note)
            {
                return null;
            }

            // A note that is cut short was being written, so its goal had not been sent.
            if (note.Field("id")?.AsText() is not { } id || note.Field("action")?.AsText() is not { } action
                || note.Field("type")?.AsText() is not { } type)
            {
                return null;
            }

            notedId = id;
            return new(new(EndpointKind.Action, action) { Type = type }, id, IsRos1: note.Field("ros")?.AsNumber() == 1);
        }
    }

    /// <summary>Call it before the goal is sent.</summary>
    public void Write(BridgeCall goal)
    {
        if (path is null)
        {
            return;
        }

        JsonObject note = new()
        {
            ["action"] = goal.Endpoint.Name,
            ["type"] = goal.Endpoint.Type,
            ["id"] = goal.Id,
            ["ros"] = goal is ActionlibGoal ? 1 : 2,
        };
        lock (gate)
        {
            try
            {
                Dispose();
                file = new(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
                file.Write(JsonSerializer.SerializeToUtf8Bytes(note));
                notedId = goal.Id;
            }
            catch (Exception error) when (IsFileError(error))
            {
                WarnOnce(error);
            }
        }
    }

    /// <summary>Says that a goal has ended. A later goal's note stays.</summary>
    public void Erase(string id)
    {
        lock (gate)
        {
            if (path is null || id != notedId)
            {
                return;
            }

            try
            {
                Dispose();
                File.Delete(path);
            }
            catch (Exception error) when (IsFileError(error))
            {
                WarnOnce(error);
            }
        }
    }

    /// <summary>Leaves the note, if there is one, to the next command.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            file?.Dispose();
            file = null;
            notedId = null;
        }
    }

    private static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Null if it is unreadable, or locked by a command that still runs.</summary>
    private JsonElement? ReadAndLock(string from)
    {
        try
        {
            file = new(from, FileMode.Open, FileAccess.Read, FileShare.None);
            byte[] text = new byte[Math.Min(file.Length, 1 << 16)];
            file.ReadExactly(text);
            return LenientJson.Parse(text);
        }
        catch (Exception error) when (IsFileError(error))
        {
            return null;
        }
    }

    private void WarnOnce(Exception error)
    {
        if (!warned)
        {
            log?.Invoke($"If Knack is killed, the next command may not cancel its goal: {error.Message}");
        }

        warned = true;
    }
}
