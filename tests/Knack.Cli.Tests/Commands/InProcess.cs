namespace Knack.Cli.Tests;

/// <summary>Runs the tool within the test's process, which is much quicker where signals and streams do not matter.</summary>
internal static class InProcess
{
    public static async Task<ToolResult> KnackAsync(this TempFolder project, params string[] args)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var terminal = new Terminal(TextReader.Null, output, TextWriter.Synchronized(error));
        var status = await Tool.RunAsync([.. args, "--project", project.Path], terminal, TestContext.Current.CancellationToken);
        return new ToolResult(status, output.ToString(), error.ToString());
    }
}
