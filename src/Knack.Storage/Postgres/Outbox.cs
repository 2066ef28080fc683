using System.Text.Json;
using System.Text.Json.Serialization;

namespace Knack.Storage;

/// <summary>An addition on its way to a server.</summary>
/// <param name="Store">The identity of the store that it is for, which outlasts a move to another server.</param>
/// <param name="Token">Its own identity, by which the server takes it only once.</param>
/// <param name="Addition">What it adds.</param>
/// <param name="Address">Where that store was, without a password. Release 1.1.0 did not note it.</param>
internal sealed record Delivery(Guid Store, Guid Token, Addition Addition, string? Address = null);

/// <summary>Keeps finished work in the project's folder, a file each, from before it is sent until it has arrived.</summary>
/// <param name="store">The path that the files' names begin with.</param>
internal sealed partial class Outbox(string store)
{
    /// <summary>Returns whether it has reached the disk. If not, the server may still take it.</summary>
    public bool TryPut(Delivery delivery)
    {
        try
        {
            using FileStream file = new(PathOf(delivery), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            file.Write(JsonSerializer.SerializeToUtf8Bytes(delivery, Json.Default.Delivery));
            file.Flush(flushToDisk: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>What waits, oldest first. A file that is still being written, or never was to its end, is passed over.</summary>
    public List<Delivery> Waiting() => new FileInfo($"{store}-unsent-*") is { Directory: { Exists: true } folder } pattern
        ? [.. folder.EnumerateFiles(pattern.Name).OrderBy(file => file.LastWriteTimeUtc).Select(Read).OfType<Delivery>()]
        : [];

    /// <summary>A sentence about what waits for another store than the one in use, or null if nothing does.</summary>
    /// <param name="inUse">The identity of the store in use, or null if that is a file.</param>
    public string? Stranded(Guid? inUse)
    {
        List<Delivery> stranded = Waiting().FindAll(delivery => delivery.Store != inUse);
        if (stranded.Count == 0)
        {
            return null;
        }

        string count = stranded.Count == 1
            ? "1 finished rollout or recording"
            : $"{stranded.Count} finished rollouts or recordings";
        IEnumerable<string> places = stranded.Select(delivery => delivery.Address ?? "a PostgreSQL database").Distinct();
        return $"{store}-unsent-*: {count} never reached an earlier store, at {string.Join(" and ", places)}. "
            + "Name that store under 'store' again and run any command to send what waits, or delete the files to give it up.";
    }

    public void Remove(Delivery delivery)
    {
        try
        {
            File.Delete(PathOf(delivery));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Sending it again adds nothing.
        }
    }

    public string PathOf(Delivery delivery) => $"{store}-unsent-{delivery.Token:N}";

    private static Delivery? Read(FileInfo file)
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(file.FullName), Json.Default.Delivery);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    [JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Delivery))]
    private sealed partial class Json : JsonSerializerContext;
}
