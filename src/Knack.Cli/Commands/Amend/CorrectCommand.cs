using System.CommandLine;
using Knack.Projects;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class CorrectCommand : KnackCommand
{
    private readonly Argument<long> rollout = new("ROLLOUT") { Description = "Its number, as history prints it." };
    private readonly Argument<string> verdict = new Argument<string>("VERDICT") { Description = "What really happened." }
        .AcceptOnlyFromAmong("success", "failure");

    public CorrectCommand()
        : base(
            "correct",
            "Correct a rollout's verdict. The learner then knows what it would have from the right one.",
            "knack correct 17 failure")
    {
        Add(rollout);
        Add(verdict);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        using Store store = Project.OpenStore(call.ProjectFolder);
        store.Correct(call.Get(rollout), call.Get(verdict) == "success");
        HistoryText.Print(call, [store.Find(call.Get(rollout))]);
        return Task.FromResult(ExitStatus.Done);
    }
}
