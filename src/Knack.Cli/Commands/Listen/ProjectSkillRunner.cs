using Knack.Control;
using Knack.Hierarchy;
using Knack.Listening;
using Knack.Play;
using Knack.Projects;
using Knack.Reports;

namespace Knack.Cli;

/// <summary>Runs skills as <c>knack run</c> does. The robot is started for the first skill, not before.</summary>
internal sealed class ProjectSkillRunner(Project project, IOperator person, Terminal terminal, bool reset)
    : ISkillRunner, IAsyncDisposable
{
    private readonly Watchdog watchdog = new(project.File.PlayOptions.MaxTrips);
    private readonly AlarmTeller alarms = new(project, terminal);
    private RobotConnection? robot;
    private bool ran;

    public async Task<(Outcome, string)> RunAsync(string skill, IReadOnlyList<string> assignments, CancellationToken cancellation)
    {
        try
        {
            RunCommand.Warn(terminal, project, skill);
            alarms.NoteWarned(skill);
        }
        catch (InputException cannotRun)
        {
            return (Outcome.Aborted, cannotRun.Cause);
        }

        robot ??= await project.ConnectAsync(person, line => terminal.Note($"robot: {line}"), cancellation);

        RunOptions options = new()
        {
            Arguments = ReadArguments(skill, assignments),

            // A simulator starts with an empty table.
            Reset = reset || (!ran && project.File.Robot.IsSimulated),
            Seed = Random.Shared.NextInt64(),
        };
        Rollout run = await project.Agent.RunAsync(robot, skill, options, cancellation);
        ran = true;
        alarms.TellNew(skill);
        watchdog.WatchTrips(run);
        string account = Phrases.Account(run);
        return (run.Outcome, run.Reason is null ? account : $"{account} ({run.Reason})");
    }

    public string? Objection(string skill, IReadOnlyList<string> assignments)
    {
        try
        {
            ReadArguments(skill, assignments);
            return null;
        }
        catch (InputException wrong)
        {
            return wrong.Cause;
        }
    }

    public string Plan(string skill)
    {
        try
        {
            ExecutableSkill executable = project.Agent.ToRun(skill);
            return $"sense with {string.Join(" and ", executable.Policy.Sensing.DefaultIfEmpty("none"))}, prepare, "
                + $"then {executable.Skill.Basic.Name}";
        }
        catch (InputException)
        {
            return project.Store.PinOf(skill) is null ? "it has to be played first" : "its pin cannot be run";
        }
    }

    public async Task HaltAsync()
    {
        if (robot is IRobot started)
        {
            await started.StopAsync(CancellationToken.None);
        }
    }

    public ValueTask DisposeAsync() => robot?.DisposeAsync() ?? ValueTask.CompletedTask;

    private IReadOnlyDictionary<string, ArgumentValue> ReadArguments(string name, IReadOnlyList<string> assignments)
    {
        Skill declared = project.Repertoire.SkillNamed(name);

        // A pin keeps to the ranges that it was proven for.
        Skill skill = declared.Arguments.Count > 0 && project.Agent.IsPinned(name) ? project.Agent.ToRun(name).Skill : declared;
        return TypedArguments.Read(skill, assignments, $"type '{name} {string.Join(' ', TypedArguments.Examples(skill))}'.");
    }
}
