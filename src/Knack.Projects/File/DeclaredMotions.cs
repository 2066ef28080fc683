using Knack.Files;
using Knack.Motion;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>
/// The <c>motions</c> of a project file on their own, since motions are taught before the rest of the file is finished.
/// </summary>
internal static class DeclaredMotions
{
    private static readonly string[] Keys =
        ["demonstrations", BagTopics.Key, "time", "time-unit", "channels", "orientation", "angle-unit", "force"];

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

    /// <summary>A behaviour with the taught motion of its name, if there is one.</summary>
    public static Behaviour Attach(Behaviour behaviour, MovementPrimitive? motion, YamlValue root) =>
        root is null ? behaviour : behaviour with { Trajectory = behaviour.Trajectory ?? motion?.Generate() };

    public static Teaching Teach(string folder, string name) =>
        Teach(Entries(folder).First(entry => entry.Key.Text() == name).Value);

    /// <summary>The keys beside <c>demonstrations</c> are the options of <c>knack teach</c>.</summary>
    public static Teaching Teach(YamlValue motion)
    {
        YamlValue files = motion.Only(Keys).Required("demonstrations", "the files to teach the motion from");
        ReadOptions reading = new()
        {
            Bags = BagTopics.Reader(motion, asMotion: true),
            Time = motion["time"]?.Text(),
            TimeUnit = motion["time-unit"]?.OneOf("unit", TimeColumn.UnitNames),
            Channels = motion["channels"]?.Names(),
        };
        TeachOptions options = new()
        {
            Force = motion["force"]?.Flag() ?? false,
            Orientation = motion["orientation"]?.OneOf("orientation", TeachOptions.Orientations),
            AngleUnit = motion["angle-unit"]?.OneOf("unit", TeachOptions.AngleUnits),
        };
        try
        {
            return new([.. files.OneOrMore().Select(file => Path.Exists(file.FullPath())
                ? RecordingFile.Read(file.FullPath(), reading)
                : throw file.Error($"There is no file '{file.Text()}'. Paths are taken from the project folder."))], options);
        }
        catch (InputException error) when (error.File is null)
        {
            throw files.Error(error.Cause);
        }
    }

    private static IEnumerable<(YamlValue Key, YamlValue Value)> Entries(string folder) =>
        ProjectFile.PathIn(folder, ProjectFile.Name) is var path && File.Exists(path)
            ? YamlFile.Read(path)["motions"]?.Entries() ?? []
            : [];
}
