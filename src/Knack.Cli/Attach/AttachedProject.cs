using System.Diagnostics;
using Knack.Common;
using Knack.Haptics;
using Knack.Perception;
using Knack.Play;
using Knack.Projects;
using Knack.Robots;
using Knack.Skills;

namespace Knack.Cli;

/// <summary>Answers the caller of <c>knack attach</c>, with one agent and one robot for the whole connection.</summary>
internal sealed class AttachedProject : IAsyncDisposable
{
    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(1);

    private readonly Project project;
    private readonly CallerConnection caller;
    private readonly Terminal terminal;
    private readonly Watchdog watchdog;
    private readonly AlarmTeller alarms;
    private readonly OpenedFile projectFile;
    private readonly List<OpenedFile> ruleFiles;
    private readonly Dictionary<string, long> warnedAt = [];
    private RobotConnection? robot;
    private bool hasSituation;

    public AttachedProject(Invocation call, CallerConnection caller)
    {
        projectFile = new(ProjectFile.Find(call.ProjectFolder));
        (project, this.caller, terminal) = (Driver.AsCell(call, Project.Load(call.ProjectFolder)), caller, call.Terminal);
        ruleFiles = [.. project.RuleFiles.Select(path => new OpenedFile(path))];
        project.File.Robot.Substitute = caller.CallerIsRobot ? caller.Robot : null;
        watchdog = new(project.File.PlayOptions.MaxTrips);
        alarms = new(project, terminal);
    }

    public bool CallerIsOperator { get; init; }

    public async Task<object> AnswerAsync(CallerRequest request, CancellationToken cancellation)
    {
        // Otherwise a prohibition that was added meanwhile would not bind.
        projectFile.RequireUnchanged();
        return request.Method switch
        {
            "describe" => Describe(request),
            "show" => Show(request),
            "read" => Read(request),
            "play" => await PlayAsync(request, cancellation),
            "run" => await RunAsync(request, cancellation),
            _ => throw new RpcException(Replies.MethodNotFound, "Method not found. Use describe, play, run, show or read."),
        };
    }

    public async ValueTask DisposeAsync()
    {
        await (robot?.DisposeAsync() ?? ValueTask.CompletedTask);
        project.Dispose();
    }

    private object Describe(CallerRequest request)
    {
        request.Only();
        return new
        {
            Version = typeof(Agent).Assembly.GetName().Version!.ToString(3),
            Skills = project.Repertoire.Skills.Select(skill => skill.Name),
            Arguments = project.Repertoire.Skills.ToDictionary(skill => skill.Name, SkillJson.ArgumentsOf),
        };
    }

    private object Show(CallerRequest request)
    {
        request.Only("skills");
        RequireUnchangedRules();
        return Report(request.Names("skills"));
    }

    private object Report(IReadOnlyList<string> skills) => SkillJson.Of(
        [.. (skills.Count > 0 ? skills : project.Repertoire.Skills.Select(skill => skill.Name)).Select(project.Agent.Report)],
        project);

    private object Read(CallerRequest request)
    {
        request.Only("skill", "sensing", "recording", "previous");
        (Skill skill, string name) = (project.Repertoire.SkillNamed(request.Text("skill")), request.Text("sensing"));
        Recording recording = request.Recording("recording") ?? throw request.Wrong("recording", "a recording");
        List<Sense> senses = [.. project.Agent.SensesToRun(skill.Name).Where(each => each.Action.Records)];
        Sense sense = senses.Find(each => each.Action.Name == name) ?? throw new InputException(
            $"'{skill.Name}' has no classifier for '{name}'. " + (senses.Count == 0
                ? "It has none at all: it classifies no recordings, has not collected them yet, or is pinned without them."
                : Spelling.Suggest(name, senses.Select(each => each.Action.Name))));
        try
        {
            Reading reading = sense.Read(new(recording));
            if (request.Recording("previous") is { } previous)
            {
                reading = Readings.Combine(sense.Read(new(previous)), reading);
            }

            return new
            {
                reading.State,
                reading.Confidence,
                reading.Familiar,
                Sure = !Readings.IsUnsure(reading),
                Reason = reading.Unfamiliarity,
            };
        }
        catch (RobotFaultException unfit)
        {
            throw new InputException(unfit.Message, inner: unfit);
        }
    }

    private async Task<object> PlayAsync(CallerRequest request, CancellationToken cancellation)
    {
        request.Only("skills", "rollouts", "actions", "maxActions", "maxResets", "prove", "seconds", "progress", "notices");
        RequireUnchangedRules();
        PlayTally tally = new(project.Agent);
        PlayOptions options = project.File.PlayOptions with
        {
            Skills = [.. request.Names("skills").Select(name => project.Repertoire.SkillNamed(name).Name)],
            Rollouts = request.Count("rollouts"),
            Actions = request.Count("actions"),
            MaxActions = request.Count("maxActions"),
            MaxResets = request.Count("maxResets"),
            Prove = request.Flag("prove"),
            TimeBudget = request.Seconds("seconds"),
            Progress = request.Flag("progress") ? Notify : null,

            // A caller that has not asked for these notifications may not expect any.
            Notice = request.Flag("notices") ? notice => caller.Notify("notice", notice) : notice => terminal.Note(notice.Text),
        };
        options.RequireConsistent();
        RobotConnection connected = await ConnectAsync(cancellation);
        project.Join(project.Agent.Options, cancellation);
        SkillText.NoteChanges(terminal, project);
        project.AcceptChanges();
        warnedAt.Clear();
        await project.Agent.PlayAsync(connected, options, cancellation);
        return Report(options.Skills);

        void Notify(PlayProgress progress)
        {
            tally.Add(progress);
            caller.Notify(
                "progress", new { progress.Skill, progress.Actions, tally.Rollouts, tally.Recordings, tally.Resets, tally.Text });
        }
    }

    private async Task<object> RunAsync(CallerRequest request, CancellationToken cancellation)
    {
        request.Only("skill", "arguments", "reset", "basicOnly", "record", "holding", "seed");
        Skill skill = project.Repertoire.SkillNamed(request.Text("skill"));
        if (ruleFiles.Count > 0 && !project.Agent.IsPinned(skill.Name))
        {
            RequireUnchangedRules();
        }

        RunOptions options = new()
        {
            Arguments = request.Arguments("arguments"),

            // A simulator starts with an empty table.
            Reset = request.Flag("reset") || (!hasSituation && project.File.Robot.IsSimulated),
            BasicOnly = request.Flag("basicOnly"),
            Record = request.Flag("record"),
            Holding = request.OptionalFlag("holding"),
            Seed = request.Whole("seed") ?? Random.Shared.NextInt64(),
        };

        // The run checks them too, but by then the project's robot has been started.
        SkillArguments.Checked(options.BasicOnly ? skill : project.Agent.ToRun(skill.Name).Skill, options.Arguments);
        if (!options.BasicOnly)
        {
            Warn(skill.Name, options.Record);
        }

        Rollout run = await project.Agent.RunAsync(await ConnectAsync(cancellation), skill.Name, options, cancellation);
        hasSituation = true;
        if (options.Record)
        {
            alarms.TellNew(skill.Name);
        }

        watchdog.WatchTrips(run);
        Dictionary<string, object?> json = HistoryText.Json(run, steps: true);
        json["success"] = run.Outcome == Outcome.Success;
        return json;
    }

    /// <summary>Otherwise the user would take the results of the old rules for those of the edited ones.</summary>
    private void RequireUnchangedRules() => ruleFiles.ForEach(file => file.RequireUnchanged());

    /// <summary>
    /// Finding a skill's warnings takes longer than a run. So it is done once after each play, and now and then while recorded
    /// runs may be changing them.
    /// </summary>
    private void Warn(string skill, bool recording)
    {
        if (!warnedAt.TryGetValue(skill, out long last) || (recording && Stopwatch.GetElapsedTime(last) > WarningInterval))
        {
            RunCommand.Warn(terminal, project, skill);
            alarms.NoteWarned(skill);
            warnedAt[skill] = Stopwatch.GetTimestamp();
        }
    }

    private async Task<RobotConnection> ConnectAsync(CancellationToken cancellation) => robot ??=
        project.NeedsOperator && !CallerIsOperator
            ? throw new InputException(
                "This project needs an operator, but nobody can be asked. "
                + "In Python, give the project an 'operator'; otherwise start 'knack attach' with --operator and answer 'ask'.")
            : await project.ConnectAsync(caller.Robot, line => terminal.Note($"robot: {line}"), cancellation);
}
