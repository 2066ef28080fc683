using System.CommandLine;
using Knack.Common;
using Knack.Hierarchy;
using Knack.Play;
using Knack.Projects;
using Knack.Reports;

namespace Knack.Cli;

internal sealed class RunCommand : KnackCommand
{
    private readonly Argument<string> skill = new("SKILL") { Description = "The skill to perform." };
    private readonly Option<string[]> with = new("--with")
    {
        Description = "Give one of the skill's arguments. Repeat it for each. They hold for all runs.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<bool> reset = new("--reset") { Description = "Ask the robot for a fresh situation before each run." };
    private readonly Option<int?> times = Symbols.Count("--times", "Run it so many times.");
    private readonly Option<bool> basicOnly =
        new("--basic-only") { Description = "Try the basic behaviour alone, for comparison." };
    private readonly Option<bool> record = new("--record") { Description = "Store the runs, so that they count as evidence." };
    private readonly Option<long?> seed = new("--seed") { Description = "Fixes a simulator's luck.", HelpName = "N" };

    public RunCommand()
        : base(
            "run",
            "Perform a skill as it is pinned, or else the best known way, without exploring.",
            "knack run book-grasping --reset --times 10")
    {
        Add(skill);
        Array.ForEach<Option>([with, reset, times, basicOnly, record, seed], Add);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        using Project project = call.Get(basicOnly)
            ? Project.Load(call.ProjectFolder)
            : Project.LoadToRun(call.ProjectFolder, call.Get(skill));
        RunOptions options = new()
        {
            Arguments = ReadArguments(call, project),
            BasicOnly = call.Get(basicOnly),
            Record = call.Get(record),
        };
        AlarmTeller alarms = new(project, call.Terminal);
        if (!call.Get(basicOnly))
        {
            Warn(call.Terminal, project, call.Get(skill));
            alarms.NoteWarned(call.Get(skill));
        }

        List<Rollout> runs = [];
        try
        {
            await PerformAsync(call, project, options, alarms, runs);
        }
        catch (Exception error) when (runs.Count > 0 && error is RobotFaultException or OperationCanceledException)
        {
            Tally(call, runs);
            throw;
        }

        Tally(call, runs);
        return runs.TrueForAll(run => run.Outcome == Outcome.Success) ? ExitStatus.Done : ExitStatus.Failed;
    }

    /// <summary>Says what to know before a skill is run.</summary>
    /// <exception cref="InputException">It cannot be run at all.</exception>
    public static void Warn(Terminal terminal, Project project, string skill)
    {
        ExecutableSkill executable = project.Agent.ToRun(skill);
        if (!project.Agent.IsPinned(skill))
        {
            SkillText.NoteChanges(terminal, project);
        }
        else if (project.Store.StrandedWork is { } stranded)
        {
            terminal.Note($"warning: {stranded}");
        }

        if (!executable.IsWellTrained())
        {
            terminal.Note($"warning: '{skill}' is not well-trained.");
        }

        foreach (string warning in project.Agent.WarningsToRun(skill))
        {
            terminal.Note($"warning: {skill}: {warning}");
        }
    }

    /// <summary>A run checks them too, but by then the robot has been started.</summary>
    private IReadOnlyDictionary<string, ArgumentValue> ReadArguments(Invocation call, Project project)
    {
        Skill declared = project.Repertoire.SkillNamed(call.Get(skill));
        Skill toRun = call.Get(basicOnly) ? declared : project.Agent.ToRun(declared.Name).Skill;
        return TypedArguments.Read(toRun, call.Get(with) ?? [], Phrases.RunCommand(toRun));
    }

    private async Task PerformAsync(Invocation call, Project project, RunOptions each, AlarmTeller alarms, List<Rollout> runs)
    {
        await using RobotConnection robot = await Driver.ConnectAsync(call, project);
        Watchdog watchdog = new(project.File.PlayOptions.MaxTrips);
        long luck = call.Get(seed) ?? Random.Shared.NextInt64();

        // An unfamiliar reading may be a person's hand or a dead sensor, so not even a reset follows it.
        // Without a reset, a situation in which the run did not try would only be probed again and again.
        while (runs.Count < (call.Get(times) ?? 1)
            && (runs is not [.., Rollout last] || (last.Outcome != Outcome.Aborted && (call.Get(reset) || !last.Declined))))
        {
            RunOptions options = each with
            {
                // A simulator starts with an empty table.
                Reset = call.Get(reset) || (runs.Count == 0 && project.File.Robot.IsSimulated),
                Seed = SeededRandom.Derive(luck, long.MinValue + runs.Count),
            };
            Rollout run = await project.Agent.RunAsync(robot, call.Get(skill), options, call.Cancellation);
            runs.Add(run);
            Report(call, run);
            if (options.Record)
            {
                alarms.TellNew(call.Get(skill));
            }

            watchdog.WatchTrips(run);
        }
    }

    private void Tally(Invocation call, List<Rollout> runs)
    {
        int successes = runs.Count(run => run.Outcome == Outcome.Success), left = (call.Get(times) ?? 1) - runs.Count;
        if (call.Json)
        {
            call.Terminal.Json(new
            {
                Runs = runs.Count,
                Successes = successes,
                Unfamiliar = runs.Count(run => run.Outcome == Outcome.Aborted),
                Declined = runs.Count(run => run is { Outcome: Outcome.Failure, Declined: true }),
            });
        }
        else if (runs.Count + left > 1)
        {
            call.Terminal.Line(
                $"{successes} of {runs.Count} runs succeeded." + (left > 0 ? $" The other {left} were not made." : ""));
        }
    }

    private static void Report(Invocation call, Rollout run)
    {
        if (!call.Json)
        {
            call.Terminal.Line(Phrases.Account(run));
        }

        if (run.Reason is { } reason)
        {
            call.Terminal.Note(reason);
        }
    }
}
