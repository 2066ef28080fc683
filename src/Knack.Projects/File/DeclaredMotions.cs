using Knack.Files;
using Knack.Motion;
using Knack.Robots.Yaml;
using Knack.Skills;

namespace Knack.Projects;

/// <summary>
/// The <c>motions</c> of a project file on their own, since motions are taught before the rest of the file is finished.
/// </summary>
internal static class DeclaredMotions
{
    private static readonly string[] Keys =
        ["demonstrations", BagTopics.Key, "time", "time-unit", "channels", "orientation", "angle-unit", "force", VaryReader.Key];

    /// <summary>The names of those with demonstrations; none if there is no project file.</summary>
    /// <exception cref="InputException">The file is no YAML.</exception>
    public static IEnumerable<string> Names(string folder) =>
        Entries(folder).Where(entry => !IsStored(entry.Value)).Select(entry => entry.Key.Text());

    /// <summary>Whether the file can be read and declares the motion.</summary>
    public static bool Has(string folder, string name) => IsSo(() => Names(folder).Contains(name));

    /// <summary>Whether the file can be read and gives the motion a <c>vary</c>.</summary>
    public static bool Varies(string folder, string name) =>
        IsSo(() => Entries(folder).Any(entry => entry.Key.Text() == name && entry.Value[VaryReader.Key] is not null));

    /// <summary>A behaviour with the taught motion of its name, if there is one.</summary>
    /// <param name="behaviour">It may have its motion already, from its entry under <c>behaviours</c>.</param>
    /// <param name="motion">Null also if motions are not loaded, as for running a pin.</param>
    /// <param name="root">The project file.</param>
    public static Behaviour Attach(Behaviour behaviour, MovementPrimitive? motion, YamlValue root)
    {
        YamlValue? vary = root["motions"]?[behaviour.Name]?[VaryReader.Key];
        MotionLeeway? leeway = VaryReader.Read(vary);
        return motion is null || leeway is null
            ? behaviour with { Trajectory = behaviour.Trajectory ?? motion?.Generate(), Leeway = leeway }
            : behaviour.WithLeeway(motion, leeway, (parameter, cause) => VaryReader.KeyOf(vary!, parameter).Error(cause));
    }

    /// <summary>Teaches those that have demonstrations.</summary>
    public static Dictionary<string, Teaching> TeachAll(YamlValue root)
    {
        IReadOnlyList<(YamlValue Key, YamlValue Value)> entries = root["motions"]?.Entries() ?? [];
        foreach ((_, YamlValue motion) in entries)
        {
            // A mistake is told even if no behaviour has the motion yet.
            _ = VaryReader.Read(motion[VaryReader.Key]);
        }

        return entries.Where(entry => !IsStored(entry.Value))
            .ToDictionary(entry => entry.Key.Text(), entry => Teach(entry.Value));
    }

    /// <exception cref="InputException">The file varies a motion that is not among these.</exception>
    public static void RequireTaught(YamlValue root, IReadOnlyDictionary<string, MovementPrimitive> motions)
    {
        if (root["motions"]?.Entries().FirstOrDefault(entry => !motions.ContainsKey(entry.Key.Text())).Key is { } key)
        {
            throw key.Error(
                $"There is no motion '{key.Text()}' to vary. List its 'demonstrations' here, "
                + $"or teach it first: knack teach {key.Text()} FILE...");
        }
    }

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

    /// <summary>Whether the entry only varies a motion that <c>knack teach</c> keeps in the store.</summary>
    private static bool IsStored(YamlValue motion) => motion.Mapping is [{ Key.Scalar: VaryReader.Key }];

    private static bool IsSo(Func<bool> question)
    {
        try
        {
            return question();
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static IEnumerable<(YamlValue Key, YamlValue Value)> Entries(string folder) =>
        ProjectFile.PathIn(folder, ProjectFile.Name) is var path && File.Exists(path)
            ? YamlFile.Read(path)["motions"]?.Entries() ?? []
            : [];
}
