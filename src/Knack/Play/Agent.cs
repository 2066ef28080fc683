namespace Knack;

/// <summary>
/// Learns a repertoire's skills by playing with a robot, and performs them. It keeps nothing that the journal does not hold, so a
/// new agent goes on where the last one stopped. An instance serves one call at a time.
/// </summary>
/// <remarks>
/// On a fault, a time-out or a cancellation, the rollout under way is stored as aborted, and a <see cref="RobotFaultException"/>
/// or an <see cref="OperationCanceledException"/> follows.
/// </remarks>
public sealed class Agent
{
    private readonly SeededRandom random = new(0);

    /// <summary>Checks the repertoire. No robot moves.</summary>
    /// <param name="repertoire">What the robot can do and is to learn.</param>
    /// <param name="journal">Where rollouts and recordings are kept; by default, in memory.</param>
    /// <param name="options">How to learn.</param>
    /// <exception cref="InputException">The repertoire contradicts itself.</exception>
    public Agent(Repertoire repertoire, Journal? journal = null, AgentOptions? options = null)
    {
        if (RepertoireProblems.Find(repertoire).FirstOrDefault() is { } problem)
        {
            throw new InputException($"{string.Join('.', problem.Path)}: {problem.Cause}");
        }

        (Repertoire, Journal, Options) = (repertoire, journal ?? new MemoryJournal(), options ?? new());
        Database = new(Repertoire, Journal);
        Curriculum = new(Repertoire, Journal, Database, Options);
    }

    /// <summary>What the robot can do and is to learn.</summary>
    public Repertoire Repertoire { get; }

    /// <summary>The rollouts and recordings so far.</summary>
    public Journal Journal { get; }

    internal AgentOptions Options { get; }

    internal HapticDatabase Database { get; }

    internal Curriculum Curriculum { get; }

    /// <summary>Collects what the haptic database lacks, and plays no rollout.</summary>
    public Task CollectAsync(IRobot robot, PlayOptions? options = null, CancellationToken cancellation = default) =>
        new PlaySession(this, Drive(robot, cancellation), options ?? new(), cancellation).CollectAsync();

    /// <summary>Collects what the haptic database lacks, then plays.</summary>
    public Task PlayAsync(IRobot robot, PlayOptions? options = null, CancellationToken cancellation = default) =>
        new PlaySession(this, Drive(robot, cancellation), options ?? new(), cancellation).PlayAsync();

    /// <summary>Performs a skill the best known way, with one try of the basic behaviour. Nothing is learnt or stored.</summary>
    /// <returns>What happened, with the number 0. It is aborted if an unfamiliar reading kept the robot from moving.</returns>
    /// <exception cref="InputException">There is no such skill, or it has never been played.</exception>
    public async Task<Rollout> RunAsync(
        IRobot robot, string skill, RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        Pupil pupil = Curriculum.Settled(Repertoire.SkillNamed(skill));
        Policy policy = options.BasicOnly ? Policy.BasicOnly : PolicyToRun(pupil);
        (Rig rig, List<Step> steps, DateTimeOffset started) = (Drive(robot, cancellation), [], Options.Clock.GetUtcNow());
        if (options.Seed is { } seed)
        {
            rig.Reseed(seed);
        }

        if (options.Reset)
        {
            await rig.ResetAsync(skill, null, steps);
        }

        Performance performance = new(rig, cautious: true);
        bool success = await performance.FollowAsync(pupil, policy, steps) && await rig.CheckAsync(pupil.Skill.Success, steps);
        Outcome outcome = success ? Outcome.Success : performance.Declined ? Outcome.Aborted : Outcome.Failure;
        return new(0, skill, steps, outcome) { Setup = pupil.Setup, Started = started, Reason = performance.Reason };
    }

    /// <summary>What has been learnt of a skill, and what it cost.</summary>
    /// <exception cref="InputException">There is no such skill.</exception>
    public SkillReport Report(string skill)
    {
        Pupil pupil = Curriculum.Settled(Repertoire.SkillNamed(skill));
        return new(pupil, Database.CostOf(pupil.Skill));
    }

    /// <exception cref="InputException">The skill has never been played.</exception>
    internal static Policy PolicyToRun(Pupil pupil) => pupil.History.Evidence.Count > 0
        ? pupil.Learner.Policy
        : throw new InputException(
            $"Nothing has been learnt of '{pupil.Skill.Name}' yet. Play it first: knack play {pupil.Skill.Name}");

    internal ILearner LearnerOf(string skill) => Curriculum.Settled(Repertoire.SkillNamed(skill)).Learner;

    internal ValueTask<Rollout> RolloutAsync(IRobot robot, string skill, CancellationToken cancellation) =>
        RolloutAsync(Drive(robot, cancellation), Repertoire.SkillNamed(skill));

    /// <summary>The play loop's body: reset, the learner's moves, the basic behaviour, the check, and the journal.</summary>
    internal async ValueTask<Rollout> RolloutAsync(Rig rig, Skill skill)
    {
        await rig.StopIfAskedAsync();
        Pupil pupil = Curriculum.Playing(skill);
        RolloutInProgress progress = new();
        Performance performance = new(rig, cautious: false);
        Rollout rollout = new(Journal.Rollouts.Count + 1, skill.Name, progress.Steps, Outcome.Aborted)
        {
            Setup = pupil.Setup,
            Started = Options.Clock.GetUtcNow(),
        };
        long seed = SeededRandom.Derive(Options.Seed, rollout.Id);
        random.Reseed(seed);
        rig.Reseed(SeededRandom.Derive(seed, 0));
        Journal.Begin(rollout);
        try
        {
            await rig.ResetAsync(skill.Name, null, progress.Taken);
            bool success = await performance.ExploreAsync(pupil, progress, random)
                && await rig.CheckAsync(skill.Success, progress.Taken);
            rollout = rollout with
            {
                Outcome = success ? Outcome.Success : Outcome.Failure,
                Reason = performance.Reason,
                Invention = progress.Invention,
            };
            return rollout;
        }
        catch (Exception error)
        {
            rollout = rollout with
            {
                Reason = rig.IsStopped && error is OperationCanceledException ? "Play was stopped." : error.Message,
            };
            throw;
        }
        finally
        {
            Journal.Finish(rollout, performance.Recordings, rig.Simulator?.TakeReplay());
        }
    }

    private Rig Drive(IRobot robot, CancellationToken cancellation)
    {
        Journal.Claim();
        return new(robot, Repertoire, cancellation);
    }
}
