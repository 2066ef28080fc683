namespace Knack;

/// <summary>A file, name or value from the user cannot be used. The message gives the place, the cause and what to do.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes a fault in the input.</summary>
    /// <param name="cause">What is wrong and what to do about it, as whole sentences.</param>
    /// <param name="file">The file at fault, if there is one.</param>
    /// <param name="line">The line in that file, counted from 1.</param>
    /// <param name="inner">The error that revealed the fault.</param>
    public InputException(string cause, string? file = null, int? line = null, Exception? inner = null)
        : base(file is null ? cause : line is null ? $"{file}: {cause}" : $"{file}:{line}: {cause}", inner)
    {
        Cause = cause;
        File = file;
        Line = line;
    }

    /// <summary>The message without its place.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, if there is one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if there is one.</summary>
    public int? Line { get; }
}
