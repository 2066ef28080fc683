using System.CommandLine;
using Knack.Projects;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class VoidCommand : KnackCommand
{
    private readonly Argument<string[]> rollouts = Symbols.RefusingFlags(
        new("ROLLOUT") { Description = "Numbers as history prints them, or ranges.", Arity = ArgumentArity.OneOrMore });

    private readonly Option<bool> undo = new("--undo") { Description = "Learn from them again." };

    public VoidCommand()
        : base("void", "Strike rollouts out. They stay in the history, but are not learnt from.", "knack void 17 30-34")
    {
        Add(rollouts);
        Add(undo);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Store store = Project.OpenStore(call.ProjectFolder);

        // All are looked up first, so that one wrong number changes nothing.
        List<long> ids = [.. call.Get(rollouts).SelectMany(text => Numbers(text, store)).Distinct()];
        ids.ForEach(id => store.Void(id, !call.Get(undo)));
        HistoryText.Print(call, ids.Select(store.Find));
        return Task.FromResult(ExitStatus.Done);
    }

    private static IEnumerable<long> Numbers(string text, Store store) =>
        text.Split('-', 2) is var ends && long.TryParse(ends[0], out long first) && long.TryParse(ends[^1], out long last)
            && first <= last
            ? Enumerable.Sequence(store.Find(first).Id, store.Find(last).Id, 1)
            : throw new InputException($"'{text}' is no rollout number such as 17, and no range such as 30-34.");
}
