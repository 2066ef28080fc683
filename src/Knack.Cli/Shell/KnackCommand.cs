using System.CommandLine;

namespace Knack.Cli;

/// <summary>A command of the tool. It reports trouble by throwing; <see cref="Tool"/> turns that into a message and a status.</summary>
/// <param name="path">Its words after <c>knack</c>, such as "sense evaluate".</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="example">A whole command line for the help.</param>
internal abstract class KnackCommand(string path, string description, string example) : Command(path.Split(' ')[^1], description)
{
    public string? Group => path.Split(' ') is [string group, _] ? group : null;

    public string Example => example;

    public abstract Task<ExitStatus> RunAsync(Invocation call);
}
