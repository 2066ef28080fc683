using System.CommandLine;
using Knack.Projects;
using Knack.Storage;
using Knack.Tabletop;

namespace Knack.Cli;

internal sealed class ReplayCommand : KnackCommand
{
    private readonly Argument<long> rollout = new("ROLLOUT") { Description = "Its number, as knack history lists it." };

    private readonly Option<string?> output = new("--out")
    {
        Description = "The file to write, or - for standard output. Default: rollout-N.svg in the project folder.",
        HelpName = "FILE",
    };

    public ReplayCommand()
        : base("replay", "Draw a rollout on the simulated tabletop as an animated SVG.", "knack replay 12 --out lift.svg")
    {
        Add(rollout);
        Add(output);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        long id = call.Get(rollout);
        string path = call.Get(output) is { Length: > 0 } given ? given : Path.Combine(call.ProjectFolder, $"rollout-{id}.svg");
        if (path == "-" && call.Json)
        {
            throw new InputException("Give either --json or --out -.");
        }

        // Only a drawing is ever overwritten, so that a slip of the hand cannot cost the project file or the store.
        if (File.Exists(path) && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("This file exists, and is no drawing. Choose a name that ends in .svg.", path);
        }

        using Store store = Project.OpenStore(call.ProjectFolder);
        Rollout played = store.Find(id);
        string svg = ReplaySvg.Render(store.ReplayOf(id) ?? throw new InputException(
            $"Rollout {id} has no replay: only the simulated tabletop records them. 'knack history --id {id}' lists its steps."));
        if (path == "-")
        {
            await call.Terminal.Out.WriteLineAsync(svg);
            return ExitStatus.Done;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        await File.WriteAllTextAsync(path, svg + "\n", call.Cancellation);
        if (call.Json)
        {
            call.Terminal.Json(new { Rollout = id, File = Path.GetFullPath(path) });
        }
        else
        {
            call.Terminal.Line($"Rollout {id} of {played.Skill} is in {path}. Open it in a browser.");
        }

        return ExitStatus.Done;
    }
}
