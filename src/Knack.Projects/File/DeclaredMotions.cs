using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>
/// The <c>motions</c> of a project file on their own, since motions are taught before the rest of the file is finished.
/// </summary>
internal static class DeclaredMotions
{
    /// <summary>Their names; none if there is no project file.</summary>
    /// <exception cref="InputException">The file is no YAML.</exception>
    public static IEnumerable<string> Names(string folder) => Entries(folder).Select(entry => entry.Key.Text());

    /// <summary>Whether the file can be read and declares the motion.</summary>
    public static bool Has(string folder, string name)
    {
        try
        {
            return Names(folder).Contains(name);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static MovementPrimitive Teach(string folder, string name) =>
        ProjectFile.Teach(Entries(folder).First(entry => entry.Key.Text() == name).Value.Only("demonstrations"));

    private static IEnumerable<(YamlValue Key, YamlValue Value)> Entries(string folder) =>
        ProjectFile.PathIn(folder, ProjectFile.Name) is var path && File.Exists(path)
            ? YamlFile.Read(path)["motions"]?.Entries() ?? []
            : [];
}
