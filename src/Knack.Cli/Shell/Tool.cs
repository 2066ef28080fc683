using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace Knack.Cli;

/// <summary>Parses a command line, runs the command, and maps what it throws to a message and an exit status.</summary>
internal static class Tool
{
    public static Option<string?> ProjectOption { get; } = new("--project")
    {
        Description = "The project folder. Default: the current folder.",
        HelpName = "DIR",
        Recursive = true,
    };

    public static Option<bool> JsonOption { get; } = new("--json")
    {
        Description = "Put one JSON document, and nothing else, on standard output.",
        Recursive = true,
    };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        ParseResult parsed = Root().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Command command = parsed.CommandResult.Command;
        if (parsed.Errors.Count > 0)
        {
            foreach (ParseError error in parsed.Errors)
            {
                terminal.Note($"knack: {error.Message}");
            }

            terminal.Note(command is KnackCommand known ? $"Example: {known.Example}" : "'knack --help' lists the commands.");
            return (int)ExitStatus.BadInput;
        }

        if (parsed.Action is not null || command is not KnackCommand chosen)
        {
            int status = await parsed.InvokeAsync(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error }, cancellation);
            if (parsed.Action is HelpAction)
            {
                terminal.Line($"Example:\n  {FirstExample(command)}");
            }

            return status;
        }

        return (int)await RunAsync(chosen, new Invocation(parsed, terminal, cancellation));
    }

    public static Command Root()
    {
        Command root = new("knack", "Teaches a robot, by playing, to make a narrow skill work from everywhere.")
        {
            ProjectOption, JsonOption, new HelpOption(), new VersionOption(),
        };
        IEnumerable<KnackCommand> commands = typeof(Tool).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(KnackCommand)) && !type.IsAbstract)
            .Select(type => (KnackCommand)Activator.CreateInstance(type)!);
        foreach (IGrouping<string?, KnackCommand> group in commands.GroupBy(command => command.Group))
        {
            Command parent = group.Key is null ? root : new Command(group.Key, string.Join(", ", group.Select(command => command.Name)));
            group.ToList().ForEach(parent.Add);
            if (parent != root)
            {
                root.Add(parent);
            }
        }

        return root;
    }

    private static string FirstExample(Command command) => command is KnackCommand known ? known.Example : FirstExample(command.Subcommands[0]);

    private static async Task<ExitStatus> RunAsync(KnackCommand command, Invocation call)
    {
        try
        {
            return await command.RunAsync(call);
        }
        catch (OperationCanceledException error)
        {
            call.Terminal.Note(error.CancellationToken.CanBeCanceled || call.Cancellation.IsCancellationRequested ? "knack: Stopped." : $"knack: {error.Message}");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (error is InputException or RobotFaultException or IOException or UnauthorizedAccessException)
        {
            call.Terminal.Note($"knack: {error.Message}");
            return error is RobotFaultException ? ExitStatus.RobotFault : ExitStatus.BadInput;
        }
    }
}
