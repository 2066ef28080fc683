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
            int status = await parsed.InvokeAsync(
                new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error }, cancellation);
            if (parsed.Action is HelpAction)
            {
                terminal.Line($"Example:\n  {FirstExample(command)}");
            }

            return status;
        }

        return (int)await RunAsync(chosen, new Invocation(parsed, terminal, cancellation));
    }

    /// <summary>All commands, in the order in which a new user meets them.</summary>
    public static Command Root() => new("knack", "Teaches a robot, by playing, to make a narrow skill work from everywhere.")
    {
        ProjectOption, JsonOption, new HelpOption(), new VersionOption(),
        new DemoCommand(), new InitCommand(), new CheckCommand(), new CollectCommand(), new PlayCommand(), new RunCommand(),
        new ShowCommand(), new HistoryCommand(), new ServeCommand(), new ListenCommand(), new ExportCommand(),
        new ReplayCommand(), new CorrectCommand(), new VoidCommand(), new ForgetCommand(),
        new Command("sense", "Evaluate, classify, import and export recordings.")
        {
            new SenseEvaluateCommand(), new SenseClassifyCommand(), new SenseImportCommand(), new SenseExportCommand(),
        },
        new TeachCommand(), new MotionCommand(), new LocateCommand(),
        new Command("bench", "Measure the learners in simulated worlds.") { new BenchPaperCommand(), new BenchWorldsCommand() },
    };

    private static string FirstExample(Command command) =>
        command is KnackCommand known ? known.Example : FirstExample(command.Subcommands[0]);

    private static async Task<ExitStatus> RunAsync(KnackCommand command, Invocation call)
    {
        try
        {
            return await command.RunAsync(call);
        }
        catch (OperationCanceledException error)
        {
            // An operator's refusal comes without a token, and has its own words.
            bool worded = !error.CancellationToken.CanBeCanceled && !call.Cancellation.IsCancellationRequested;
            call.Terminal.Note($"knack: {(worded ? error.Message : "Stopped.")}");
            return ExitStatus.Interrupted;
        }
        catch (Exception error)
            when (error is InputException or RobotFaultException or IOException or UnauthorizedAccessException)
        {
            call.Terminal.Note($"knack: {error.Message}");
            return error is RobotFaultException ? ExitStatus.RobotFault : ExitStatus.BadInput;
        }
        catch (Exception error) when (Environment.GetEnvironmentVariable("KNACK_TRACE") is null)
        {
            // Left unhandled, it would end the process without closing the robot and the store.
            call.Terminal.Note($"knack: This is a fault in Knack itself: {error.Message} Set KNACK_TRACE=1 to see where.");
            return ExitStatus.InternalFault;
        }
    }
}
