namespace Knack;

/// <summary>A policy as a person has written it, in the language that <c>knack show</c> prints.</summary>
/// <param name="text">The rules and notes, one to a line.</param>
/// <param name="source">Where the text comes from, such as a file's path. Messages about mistakes name it.</param>
public sealed class WrittenRules(string text, string source = WrittenRules.Unnamed)
{
    internal const string Unnamed = "rules";

    /// <summary>The rules and notes, one to a line.</summary>
    public string Text => text;

    /// <summary>Where the text comes from.</summary>
    public string Source => source;
}
