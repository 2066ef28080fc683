using Knack.Robots;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>The top level of <c>knack.yaml</c>. docs/project-file.md gives the format.</summary>
internal sealed class ProjectFile
{
    public const string Name = "knack.yaml";

    private readonly YamlValue root;

    private ProjectFile(YamlValue root)
    {
        this.root = root.Only(Keys);
        Robot = new(root);
        Duties = OperatorDuties.Read(root["operator"]);
        AgentOptions = new()
        {
            Learner = root["learner"] is { } learner
                ? Learners.Named(learner.OneOf("learner", Learners.All.Select(kind => kind.Name)))!
                : Learners.Default,
            Seed = root["seed"]?.Whole(int.MinValue, int.MaxValue) ?? 0,
        };
        PlayOptions = new() { MaxTrips = root["max-trips"]?.Whole(1, int.MaxValue) ?? new PlayOptions().MaxTrips };
    }

    public static IReadOnlyList<string> Keys { get; } =
        ["robot", "behaviours", "sensing", "skills", "motions", "operator", "timeout", "max-trips", "learner", "seed", "paper"];

    public RobotSection Robot { get; }

    public OperatorDuties Duties { get; }

    public AgentOptions AgentOptions { get; }

    public PlayOptions PlayOptions { get; }

    public static ProjectFile Read(string folder) => new(YamlFile.Read(Find(folder)));

    /// <exception cref="InputException">The folder is no project.</exception>
    public static string Find(string folder) => PathIn(folder, Name) is var path && File.Exists(path)
        ? path
        : throw new InputException(
            $"There is no {Name} in {Path.GetFullPath(folder)}. "
            + "Name the project with --project, or start one with 'knack init python'.");

    /// <summary>A file's path as the user would write it.</summary>
    public static string PathIn(string folder, string name) => folder is "." ? name : Path.Combine(folder, name);

    /// <summary>The motions that the file declares, taught afresh from their demonstrations.</summary>
    public Dictionary<string, MovementPrimitive> Motions() =>
        (root["motions"]?.Entries() ?? [])
            .ToDictionary(entry => entry.Key.Text(), entry => Teach(entry.Value.Only("demonstrations")));

    public Repertoire Repertoire(IReadOnlyDictionary<string, MovementPrimitive> motions) =>
        new RepertoireReader(root, motions).Read();

    public static MovementPrimitive Teach(YamlValue motion)
    {
        YamlValue files = motion.Required("demonstrations", "the files to teach the motion from");
        try
        {
            return MovementPrimitive.Teach([.. files.OneOrMore().Select(file => File.Exists(file.FullPath())
                ? RecordingFile.Read(file.FullPath())
                : throw file.Error($"There is no file '{file.Text()}'. Paths are taken from the project folder."))]);
        }
        catch (InputException error) when (error.File is null)
        {
            throw files.Error(error.Cause);
        }
    }
}
