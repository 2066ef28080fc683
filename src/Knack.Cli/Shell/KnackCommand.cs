using System.CommandLine;

namespace Knack.Cli;

/// <summary>
/// A command of the tool. It reports trouble by throwing; <see cref="Tool"/> turns that into a message and a status.
/// </summary>
/// <param name="name">Its last word on the command line.</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="example">A whole command line for the help.</param>
internal abstract class KnackCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public abstract Task<ExitStatus> RunAsync(Invocation call);
}
