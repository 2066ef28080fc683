namespace Knack.Storage;

/// <summary>
/// The words that stand for enumerations in a store, by value. They are spelt out so that no renaming can change the format.
/// </summary>
internal static class StoredWords
{
    public static string[] Outcomes { get; } = ["success", "failure", "aborted"];

    public static string[] Amendments { get; } = ["void", "restore", "success", "failure", "forget"];

    public static string[] Kinds { get; } = ["reset", "sense", "behave", "basic", "check", "start", "undo"];

    public static string[] Causes { get; } =
        ["beginning", "taught", "survey", "not-undone", "dead-end", "unreachable", "variety", "check"];

    public static string[] Purposes { get; } = ["preparation", "detour", "guard"];

    public static string[] Results { get; } = ["done", "failed", "forbidden", "unknown"];

    public static int ValueOf(this string[] words, string word) =>
        Array.IndexOf(words, word) is >= 0 and int value
            ? value
            : throw new InvalidDataException($"it holds the unknown word '{word}'");
}
