using Knack.Robots;
using Knack.Robots.Yaml;
using Knack.Tabletop;

namespace Knack.Projects;

/// <summary>
/// The project file's <c>robot:</c>. Its details are read only when needed, so reports do not depend on a robot's files.
/// </summary>
internal sealed class RobotSection
{
    private readonly YamlValue root;
    private readonly (YamlValue Kind, YamlValue Details)? given;

    public RobotSection(YamlValue root)
    {
        this.root = root;
        given = root["robot"]?.Only(Kinds).Entries() switch
        {
            null or [] => null,
            [var only] => only,
            [_, var second, ..] => throw second.Key.Error("A project has one robot. Remove this one, or the one before it."),
        };
    }

    /// <summary>Starts or reaches the robot, with somewhere to send its log.</summary>
    public delegate Task<IRobot> Starter(Action<string>? log, CancellationToken cancellation);

    public static IReadOnlyList<string> Kinds { get; } = ["process", "model", "tabletop", "rosbridge"];

    /// <summary>A robot that takes the place of whatever the section names, as the caller of <c>attach</c> does.</summary>
    public IRobot? Substitute { get; set; }

    public bool IsGiven => given is not null;

    public bool IsSimulated => Substitute is null && given?.Kind.Scalar is "model" or "tabletop";

    /// <summary>Whether reading it takes the taught motions, to hold their columns against its settings.</summary>
    public bool ChecksMotions => Substitute is null && given?.Kind.Scalar is "rosbridge";

    /// <summary>The world file, if the robot is a described world.</summary>
    public string? WorldPath => given is ({ Scalar: "model" }, { } details) ? details.FullPath() : null;

    private string Folder => Path.GetDirectoryName(Path.GetFullPath(root.File))!;

    /// <summary>Validates the details against the repertoire. Nothing starts until the result is called.</summary>
    public Starter Read(Repertoire repertoire)
    {
        if (Substitute is { } substitute)
        {
            return (_, _) => Task.FromResult(substitute);
        }

        (YamlValue kind, YamlValue details) = given ?? throw root.Error(
            "'robot' is missing. Add one, such as robot: {process: [python3, robot.py]}, "
            + "or pass your own robot from Python or through 'knack attach'.");
        switch (kind.Text())
        {
            case "process":
                List<string> command = Words(details);
                return command is [{ Length: > 0 }, ..]
                    ? (log, _) => Task.FromResult<IRobot>(ProcessRobot.Start(command, Folder, log))
                    : throw details.Error("Give the program and its arguments, such as [python3, robot.py].");
            case "model":
                World world = ReadWorld(details, repertoire);
                return (_, _) => Task.FromResult<IRobot>(new DescribedRobot(world));
            case "rosbridge":
                RosbridgeSettings settings = RosbridgeSettings.Read(details, repertoire) with { Folder = Folder };
                return async (log, cancellation) => await RosbridgeRobot.ConnectAsync(settings, cancellation, log);
            default:
                details.Only();
                return (_, _) => Task.FromResult<IRobot>(new TabletopRobot());
        }
    }

    /// <summary>
    /// What would keep a process from starting here. It is no error, since the robot may run on another machine.
    /// </summary>
    public IEnumerable<string> Doubts()
    {
        if (given is null)
        {
            return ["There is no 'robot', so only a program that brings its own can play and run, as through 'knack attach'."];
        }

        if (given is not ({ Scalar: "process" }, { } details) || Words(details) is not [string program, .. var arguments])
        {
            return [];
        }

        IEnumerable<string> scripts = arguments.Where(word => word.EndsWith(".py", StringComparison.Ordinal)
            && !Path.Exists(Path.Combine(Folder, word))
            && Path.GetFileName(program).StartsWith("python", StringComparison.Ordinal));
        IEnumerable<string> causes = ChildProcess.Locate(program, Folder) is null && !OperatingSystem.IsWindows()
            ? [$"There is no program '{program}'. Put commas between it and its arguments, as in [python3, robot.py]."]
            : scripts.Select(script => $"There is no file '{script}' in the project folder.");
        return causes.Select(cause => details.Error(cause).Message);
    }

    private static List<string> Words(YamlValue command) => [.. command.Items().Select(word => word.Scalar ?? word.Text())];

    private static World ReadWorld(YamlValue details, Repertoire repertoire)
    {
        World world = File.Exists(details.FullPath())
            ? WorldFile.Read(details.FullPath())
            : throw details.Error($"There is no file '{details.Text()}'. Paths are taken from the project folder.");
        return world.Problems(repertoire) is [_, ..] problems ? throw details.Error(string.Join('\n', problems)) : world;
    }
}
