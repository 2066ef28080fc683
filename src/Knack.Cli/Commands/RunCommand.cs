using System.CommandLine;
using Knack.Projects;

namespace Knack.Cli;

internal sealed class RunCommand : KnackCommand
{
    private readonly Argument<string> skill = new("SKILL") { Description = "The skill to perform." };
    private readonly Option<bool> reset = new("--reset") { Description = "Ask the robot for a fresh situation before each run." };
    private readonly Option<int?> times = Symbols.Count("--times", "Run it so many times.");
    private readonly Option<bool> basicOnly =
        new("--basic-only") { Description = "Try the basic behaviour alone, for comparison." };
    private readonly Option<long?> seed = new("--seed") { Description = "Fixes a simulator's luck.", HelpName = "N" };

    public RunCommand()
        : base(
            "run",
            "Perform a skill the best known way, without exploring or learning.",
            "knack run book-grasping --reset --times 10")
    {
        Add(skill);
        Array.ForEach<Option>([reset, times, basicOnly, seed], Add);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        using Project project = Project.Load(call.ProjectFolder);
        Pupil pupil = project.Agent.Curriculum.Settled(project.Repertoire.SkillNamed(call.Get(skill)));
        if (!call.Get(basicOnly))
        {
            Agent.PolicyToRun(pupil);
            SkillText.NoteChanges(call.Terminal, project);
            if (pupil.Status != SkillStatus.WellTrained)
            {
                call.Terminal.Note($"warning: '{pupil.Skill.Name}' is not well-trained.");
            }

            foreach (string warning in project.Agent.Report(pupil.Skill.Name).Warnings)
            {
                call.Terminal.Note($"warning: {pupil.Skill.Name}: {warning}");
            }
        }

        List<Rollout> runs = await PerformAsync(call, project);
        int successes = runs.Count(run => run.Outcome == Outcome.Success);
        if (call.Json)
        {
            call.Terminal.Json(
                new { Runs = runs.Count, Successes = successes, Unfamiliar = runs.Count(run => run.Outcome == Outcome.Aborted) });
        }
        else if (runs.Count > 1)
        {
            call.Terminal.Line($"{successes} of {runs.Count} runs succeeded.");
        }

        return successes == runs.Count ? ExitStatus.Done : ExitStatus.Failed;
    }

    private async Task<List<Rollout>> PerformAsync(Invocation call, Project project)
    {
        await using RobotConnection robot = await Driver.ConnectAsync(call, project);
        Watchdog watchdog = new(project.File.PlayOptions.MaxTrips);
        long luck = call.Get(seed) ?? Random.Shared.NextInt64();
        List<Rollout> runs = [];

        // Without a reset, an unfamiliar situation would only be probed again and again.
        while (runs.Count < (call.Get(times) ?? 1) && (call.Get(reset) || runs is not [.., { Outcome: Outcome.Aborted }]))
        {
            RunOptions options = new()
            {
                // A simulator starts with an empty table.
                Reset = call.Get(reset) || (runs.Count == 0 && project.File.Robot.IsSimulated),
                BasicOnly = call.Get(basicOnly),
                Seed = SeededRandom.Derive(luck, long.MinValue + runs.Count),
            };
            Rollout run = await project.Agent.RunAsync(robot, call.Get(skill), options, call.Cancellation);
            runs.Add(run);
            Report(call, run);
            watchdog.WatchTrips(run);
        }

        return runs;
    }

    private static void Report(Invocation call, Rollout run)
    {
        if (!call.Json)
        {
            call.Terminal.Line(
                $"{run.Sensing}: {run.State} -> {Phrases.Preparation(run.Preparation)} -> {Phrases.Outcome(run.Outcome)}");
        }

        if (run.Reason is { } reason)
        {
            call.Terminal.Note(reason);
        }
    }
}
