using Knack.Projects;

namespace Knack.Cli;

/// <summary>Runs skills as <c>knack run</c> does. The robot is started for the first skill, not before.</summary>
internal sealed class ProjectPerformer(Project project, IOperator person, Terminal terminal, bool reset)
    : IPerformer, IAsyncDisposable
{
    private readonly Watchdog watchdog = new(project.File.PlayOptions.MaxTrips);
    private RobotConnection? robot;
    private bool ran;

    public async Task<(Outcome, string)> RunAsync(string skill, CancellationToken cancellation)
    {
        Pupil pupil = PupilOf(skill);
        if (pupil.History.Evidence.Count == 0)
        {
            return (Outcome.Aborted, $"Nothing has been learnt of it yet. Play it first: knack play {skill}");
        }

        if (pupil.Learner.Status != SkillStatus.WellTrained)
        {
            terminal.Note($"warning: '{skill}' is not well-trained.");
        }

        robot ??= await project.ConnectAsync(person, line => terminal.Note($"robot: {line}"), cancellation);

        // A simulator starts with an empty table.
        RunOptions options =
            new() { Reset = reset || (!ran && project.File.Robot.IsSimulated), Seed = Random.Shared.NextInt64() };
        Rollout run = await project.Agent.RunAsync(robot, skill, options, cancellation);
        ran = true;
        watchdog.WatchTrips(run);
        string account =
            $"{run.Sensing}: {run.State} -> {Phrases.Preparation(run.Preparation)} -> {Phrases.Outcome(run.Outcome)}";
        return (run.Outcome, run.Reason is null ? account : $"{account} ({run.Reason})");
    }

    public string Plan(string skill)
    {
        Pupil pupil = PupilOf(skill);
        return pupil.History.Evidence.Count == 0
            ? "it has to be played first"
            : $"sense with {pupil.Learner.Policy.Sensing}, prepare, then {pupil.Skill.Basic.Name}";
    }

    public async Task HaltAsync()
    {
        if (robot is IRobot started)
        {
            await started.StopAsync(CancellationToken.None);
        }
    }

    public ValueTask DisposeAsync() => robot?.DisposeAsync() ?? ValueTask.CompletedTask;

    private Pupil PupilOf(string skill) => project.Agent.Curriculum.Settled(project.Repertoire.SkillNamed(skill));
}
