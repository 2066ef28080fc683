using Knack.Files;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Loads the text that a skill's <c>rules</c> names. What the text means is for the rule language to say.</summary>
internal static class RulesFile
{
    private const int MostBytes = 1 << 20;

    /// <exception cref="InputException">It cannot be read. The message has the line that names it.</exception>
    public static WrittenRules Read(YamlValue key)
    {
        string name = NameIn(key);
        FileInfo file = new(key.FullPath());
        if (!file.Exists)
        {
            throw key.Error(Directory.Exists(file.FullName)
                ? $"'{name}' is a folder. Name the file of rules in it."
                : $"There is no file '{name}'. Paths are taken from the project folder.");
        }

        if (file.Length > MostBytes)
        {
            throw key.Error($"'{name}' is larger than the limit of {MostBytes >> 20} MB for a file of rules.");
        }

        string path = Path.Combine(Path.GetDirectoryName(key.File) ?? "", name);
        return new(TextOf(file, key).ReplaceLineEndings("\n"), path);
    }

    private static string NameIn(YamlValue key) => key.Scalar is { } name && !name.Contains('\n', StringComparison.Ordinal)
        ? key.Text()
        : throw key.Error("'rules' names a file, such as pick.rules. Put the rules themselves into that file.");

    private static string TextOf(FileInfo file, YamlValue key)
    {
        try
        {
            return TextFile.Read(file.FullName);
        }
        catch (InputException error)
        {
            // The reader's own advice is about tables of numbers.
            throw key.Error(error.InnerException is { } cause
                ? $"'{key.Text()}' cannot be read: {cause.Message}"
                : $"'{key.Text()}' is not a text file. Save the rules as plain text.");
        }
    }
}
