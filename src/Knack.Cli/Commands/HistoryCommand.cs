using System.CommandLine;
using Knack.Common;
using Knack.Projects;
using Knack.Reports;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class HistoryCommand : KnackCommand
{
    private readonly Option<string?> skill = new("--skill") { Description = "Only this skill's.", HelpName = "NAME" };
    private readonly Option<string?> state = new("--state")
    {
        Description = "Only those prepared from this perceptual state.",
        HelpName = "NAME",
    };
    private readonly Option<string?> behaviour = new("--behaviour")
    {
        Description = "Only those in which this ran.",
        HelpName = "NAME",
    };
    private readonly Option<string?> outcome = new Option<string?>("--outcome") { Description = "Only those that ended so." }
        .AcceptOnlyFromAmong([.. Enum.GetValues<Outcome>().Select(Phrases.Outcome)]);

    private readonly Option<DateTimeOffset?> since = new("--since")
    {
        Description = "Only from this local time on, such as 2026-03-01T22:00.",
        HelpName = "DATE",
    };
    private readonly Option<long?> id = new("--id") { Description = "Only this rollout, with its steps.", HelpName = "N" };
    private readonly Option<int?> last = Symbols.Count("--last", "Only the latest of those that match.");
    private readonly Option<bool> steps = new("--steps") { Description = "Add each rollout's date and steps." };
    private readonly Option<bool> csv = new("--csv") { Description = "Print CSV that is safe to open in a spreadsheet." };

    public HistoryCommand()
        : base("history", "List the rollouts, oldest first.", "knack history --outcome failure --last 20") =>
        Array.ForEach<Option>([skill, state, behaviour, outcome, since, id, last, steps, csv], Add);

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        if (call.Json && call.Get(csv))
        {
            throw new InputException("Give either --json or --csv.");
        }

        using Store store = Project.OpenStore(call.ProjectFolder);
        if (store.StrandedWork is { } stranded)
        {
            call.Terminal.Note($"warning: {stranded}");
        }

        RolloutFilter filter = new()
        {
            Skill = call.Get(skill),
            State = call.Get(state),
            Behaviour = call.Get(behaviour),
            Outcome = call.Get(outcome) is { } word ? Enum.Parse<Outcome>(word, ignoreCase: true) : null,
            Since = call.Get(since),
        };
        List<Rollout> rollouts =
            [.. (call.Get(id) is { } only ? [store.Find(only)] : store.Rollouts).Where(filter.Matches)
                .Where(rollout => call.Get(Driver.CellOption) is not { } cell || rollout.Cell == cell)
                .TakeLast(call.Get(last) ?? int.MaxValue)];
        bool withSteps = call.Get(steps) || call.Get(id) is not null;
        if (call.Json)
        {
            call.Terminal.Json(rollouts.Select(rollout => HistoryText.Json(rollout, withSteps)));
        }
        else if (call.Get(csv))
        {
            HistoryText.Csv(call.Terminal.Out, rollouts);
        }
        else if (rollouts.Count == 0)
        {
            call.Terminal.Line(store.Rollouts.Count == 0
                ? "No rollout has been played yet. Next: knack play"
                : $"No rollout matches. {Hint(filter.Skill, store.Rollouts.Select(rollout => rollout.Skill))}"
                    + Hint(call.Get(Driver.CellOption), store.Rollouts.Select(rollout => rollout.Cell).OfType<string>())
                    + Hint(filter.State, store.Rollouts.Select(rollout => rollout.State))
                    + Hint(filter.Behaviour, store.Rollouts.SelectMany(rollout => rollout.Preparation)));
        }
        else if (withSteps)
        {
            rollouts.ForEach(rollout => HistoryText.Steps(call.Terminal, rollout));
        }
        else
        {
            HistoryText.Table(call.Terminal, rollouts);
        }

        return Task.FromResult(ExitStatus.Done);
    }

    private static string Hint(string? wanted, IEnumerable<string> seen) =>
        wanted is null || seen.Contains(wanted) ? "" : $"{Spelling.Suggest(wanted, seen.Distinct())} ";
}
