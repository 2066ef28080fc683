using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Knack.Control;
using Knack.Storage;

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
                terminal.Note($"knack: {PostgresAddress.Hide(error.Message, args)}");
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
        ProjectOption, JsonOption, Driver.CellOption, new HelpOption(), new VersionOption(),
        new DemoCommand(), new InitCommand(), new CheckCommand(), new CollectCommand(), new PlayCommand(), new RunCommand(),
        new ShowCommand(), new HistoryCommand(), new ServeCommand(), new ListenCommand(), new AttachCommand(),
        new PinCommand(), new ExportCommand(),
        new ReplayCommand(), new CorrectCommand(), new VoidCommand(), new ForgetCommand(), new CopyCommand(),
        new Command("sense", "Evaluate, classify, import and export recordings.")
        {
            new SenseEvaluateCommand(), new SenseClassifyCommand(), new SenseImportCommand(), new SenseExportCommand(),
        },
        new InspectCommand(), new TeachCommand(), new MotionCommand(), new LocateCommand(),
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
        catch (Exception error) when (Failure.Of(error, call.Cancellation) is { } failure)
        {
            bool stopFailed = call.Robots.LastOrDefault()?.LastStop is { Result: StopResult.Failed };
            string message = stopFailed && failure.Status == ExitStatus.Interrupted
                ? "Interrupted, but the robot was not seen to stop. It may still be moving."
                : failure.Message;
            call.Terminal.Note($"knack: {message}");
            return failure.Status;
        }
    }
}
