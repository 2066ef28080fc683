using System.CommandLine;
using Knack.Control;
using Knack.Dashboard;
using Knack.Journals;

namespace Knack.Cli;

/// <summary>One call of a command: its arguments, its terminal, and the token that Ctrl-C cancels.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>The dashboard that pauses and stops this call's play and answers its questions, with <c>--serve</c>.</summary>
    public PlayControl? Dashboard { get; init; }

    /// <summary>The robots that this call has connected to, so that its last words can say whether they stopped.</summary>
    public List<IReportsStops> Robots { get; } = [];

    public bool Json => Get(Tool.JsonOption);

    /// <summary>The folder given with <c>--project</c>, or else the current one.</summary>
    public string ProjectFolder => Get(Tool.ProjectOption) is { Length: > 0 } folder ? folder : ".";

    /// <summary>The robot's name, given with <c>--cell</c> or else for the whole machine.</summary>
    public string? Cell => Get(Driver.CellOption) is { } given ? CellNames.Checked(given)
        : Environment.GetEnvironmentVariable("KNACK_CELL") is { Length: > 0 } usual ? CellNames.Checked(usual)
        : null;

    /// <summary>What to append to a suggested command so that it means the same project.</summary>
    public string ProjectFlag => Flag(ProjectFolder);

    public static string Flag(string folder) => folder == "." ? ""
        : folder.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c, StringComparison.Ordinal)) ? $" --project {folder}"
        : $" --project '{folder.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => Arguments.GetValue(argument)!;
}
