using Knack.Motion;
using Knack.Robots;
using Knack.Robots.Yaml;
using Knack.Storage;

namespace Knack.Projects;

/// <summary>The top level of <c>knack.yaml</c>. docs/project-file.md gives the format.</summary>
internal sealed class ProjectFile
{
    public const string Name = "knack.yaml";

    private readonly YamlValue root;

    public ProjectFile(YamlValue root, string folder)
    {
        this.root = root.Only(Keys);
        Robot = new(root);
        Store = StoreKey.Read(root["store"], folder);
        _ = Prior?.FullPath();
        Duties = OperatorDuties.Read(root["operator"]);
        AgentOptions = new()
        {
            Learner = root["learner"] is { } learner
                ? Learners.Named(learner.OneOf("learner", Learners.All.Select(kind => kind.Name)))!
                : Learners.Default,
            Seed = root["seed"]?.Whole(int.MinValue, int.MaxValue) ?? 0,
        };
        PlayOptions = new()
        {
            MaxTrips = root["max-trips"]?.Whole(1, int.MaxValue) ?? new PlayOptions().MaxTrips,
            IsAttended = Duties.Attends,
        };
    }

    public static IReadOnlyList<string> Keys { get; } =
    [
        "robot", "behaviours", "sensing", "skills", "motions", "operator", "timeout", "max-trips", "learner", "seed", "paper",
        "store", "prior",
    ];

    public RobotSection Robot { get; }

    public StoreAddress Store { get; }

    /// <summary>The folder of another project, whose experience informs this one.</summary>
    public YamlValue? Prior => root["prior"];

    public OperatorDuties Duties { get; }

    public AgentOptions AgentOptions { get; }

    public PlayOptions PlayOptions { get; }

    /// <summary>What <see cref="Motions"/> found doubtful, such as a demonstration that is cut off.</summary>
    public IReadOnlyList<string> MotionWarnings { get; private set; } = [];

    public static ProjectFile Read(string folder) => new(YamlFile.Read(Find(folder)), folder);

    /// <exception cref="InputException">The folder is no project.</exception>
    public static string Find(string folder) => PathIn(folder, Name) is var path && File.Exists(path)
        ? path
        : throw new InputException(
            $"There is no {Name} in {Path.GetFullPath(folder)}. "
            + "Name the project with --project, or start one with 'knack init python'.");

    /// <summary>A file's path as the user would write it.</summary>
    public static string PathIn(string folder, string name) => folder is "." ? name : Path.Combine(folder, name);

    /// <summary>The motions that the file declares, taught afresh from their demonstrations.</summary>
    public Dictionary<string, MovementPrimitive> Motions()
    {
        Dictionary<string, Teaching> taught = DeclaredMotions.TeachAll(root);
        MotionWarnings = [.. taught.Values.SelectMany(teaching => teaching.Warnings)];
        return taught.ToDictionary(each => each.Key, each => each.Value.Motion);
    }

    public Repertoire Repertoire(IReadOnlyDictionary<string, MovementPrimitive> motions, Func<string, bool>? isPinned = null)
    {
        DeclaredMotions.RequireTaught(root, motions);
        return new RepertoireReader(root, motions) { IsPinned = isPinned }.Read();
    }

    /// <summary>The repertoire without its recordings and rules, which is enough to run a pin.</summary>
    public Repertoire BareRepertoire(IReadOnlyDictionary<string, MovementPrimitive> motions) =>
        new RepertoireReader(root, motions) { WithFiles = false }.Read();

    public Dictionary<string, string> CellSetup(Repertoire repertoire, AgentOptions? options) =>
        Projects.CellSetup.Of(root, repertoire, options);
}
