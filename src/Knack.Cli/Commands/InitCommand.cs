using System.CommandLine;

namespace Knack.Cli;

internal sealed class InitCommand : KnackCommand
{
    private readonly Argument<string> template =
        new("TEMPLATE") { Description = $"One of: {string.Join(", ", Templates.Names)}." };

    public InitCommand()
        : base(
            "init",
            "Write a working project into the project folder. Nothing is overwritten.",
            "knack init python --project my-cell") => Add(template);

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        List<string> files = Templates.Write(call.Get(template), call.ProjectFolder);
        if (call.Json)
        {
            call.Terminal.Json(new { Files = files });
        }
        else
        {
            files.ForEach(file => call.Terminal.Line($"Wrote {file}"));
            call.Terminal.Line(
                $"Next: read knack.yaml, then 'knack check{call.ProjectFlag}' and 'knack play{call.ProjectFlag}'.");
        }

        return Task.FromResult(ExitStatus.Done);
    }
}
