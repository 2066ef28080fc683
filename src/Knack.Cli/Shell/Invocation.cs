using System.CommandLine;

namespace Knack.Cli;

/// <summary>One call of a command: its arguments, its terminal, and the token that Ctrl-C cancels.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, CancellationToken Cancellation)
{
    public bool Json => Get(Tool.JsonOption);

    /// <summary>The folder given with <c>--project</c>, or else the current one.</summary>
    public string ProjectFolder => Get(Tool.ProjectOption) ?? ".";

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => Arguments.GetValue(argument)!;
}
