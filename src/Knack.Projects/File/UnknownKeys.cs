using Knack.Robots;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Lists the unknown keys of a project file and of its world file, however many other faults they have.</summary>
internal static class UnknownKeys
{
    /// <returns>A message for each, with its line and a suggestion. A file that is no YAML has none.</returns>
    public static List<string> In(string folder)
    {
        if (SurveyOf(ProjectFile.Find(folder)) is not { } project)
        {
            return [];
        }

        project.Read(root => new ProjectFile(root, folder));
        Dictionary<string, MovementPrimitive> motions = project.Read(root => new ProjectFile(root, folder).Motions()) ?? [];
        Repertoire repertoire = project.Read(root => new RepertoireReader(root, motions).Read()) ?? new();

        KeySurvey? world = null;
        if (project.Read(root => new RobotSection(root).WorldPath ?? "") is { Length: > 0 } path)
        {
            world = SurveyOf(path);
            world?.Read(WorldFile.Read);
        }
        else
        {
            project.Read(root => new RobotSection(root).Read(repertoire));
        }

        return [.. project.Found.Concat(world?.Found ?? []).Select(error => error.Message)];
    }

    private static KeySurvey? SurveyOf(string path)
    {
        try
        {
            return new(YamlFile.Read(path));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
