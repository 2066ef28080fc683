using System.CommandLine;
using Knack.Projects;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class VoidCommand : KnackCommand
{
    private readonly Argument<long[]> rollouts = Symbols.Rollouts();
    private readonly Option<bool> undo = new("--undo") { Description = "Learn from them again." };

    public VoidCommand()
        : base("void", "Strike rollouts out. They stay in the history, but are not learnt from.", "knack void 17 18")
    {
        Add(rollouts);
        Add(undo);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Store store = Project.OpenStore(call.ProjectFolder);

        // All are looked up first, so that one wrong number changes nothing.
        List<long> ids = [.. call.Get(rollouts).Distinct().Select(id => store.Find(id).Id)];
        ids.ForEach(id => store.Void(id, !call.Get(undo)));
        HistoryText.Print(call, ids.Select(store.Find));
        return Task.FromResult(ExitStatus.Done);
    }
}
