using Knack.Common;
using Knack.Control;
using Knack.Export;
using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Journals;
using Knack.Learning;
using Knack.Pins;
using Knack.Play;
using Knack.Policies;
using Knack.Reports;
using Knack.Skills;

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

    /// <summary>Each measuring action's last reading, so that a sensor which has frozen since is noticed before a move.</summary>
    private readonly Dictionary<string, Reading> latestReadings = [];

    /// <summary>The skills that have reached the limit of the latest play, each with that limit.</summary>
    private readonly Dictionary<string, ReachedLimit> limitsReached = [];

    private readonly Scene scene = new();

    /// <summary>Whether the last rollout or run may have left the object in the hand.</summary>
    private bool holding;

    /// <summary>Checks the repertoire. No robot moves.</summary>
    /// <param name="repertoire">What the robot can do and is to learn.</param>
    /// <param name="journal">Where rollouts and recordings are kept; by default, in memory.</param>
    /// <param name="options">How to learn.</param>
    /// <exception cref="InputException">The repertoire contradicts itself, or written rules have a mistake.</exception>
    public Agent(Repertoire repertoire, Journal? journal = null, AgentOptions? options = null)
    {
        if (RepertoireProblems.Find(repertoire).FirstOrDefault() is { } problem)
        {
            throw new InputException($"{string.Join('.', problem.Path)}: {problem.Cause}");
        }

        (Repertoire, Journal, Options) = (repertoire, journal ?? new MemoryJournal(), options ?? new());
        Database = new(Repertoire, Journal);
        Hierarchy = new(Repertoire, Journal, Database, Options);
        Pins = new(Repertoire, Journal);
    }

    /// <summary>What the robot can do and is to learn.</summary>
    public Repertoire Repertoire { get; }

    /// <summary>The rollouts and recordings so far.</summary>
    public Journal Journal { get; }

    internal AgentOptions Options { get; }

    internal HapticDatabase Database { get; }

    internal SkillHierarchy Hierarchy { get; }

    internal PinCache Pins { get; }

    /// <summary>Whether the latest play left any skill unfinished at <see cref="PlayOptions.MaxResets"/>.</summary>
    internal bool LackedReset => limitsReached.Values.Any(limit => limit.Refused is not null);

    /// <summary>The name that this agent's rollouts are stored under.</summary>
    private string? Cell => Options.Cell ?? Journal.Cell;

    /// <summary>Collects what the haptic database lacks, and plays no rollout.</summary>
    public Task CollectAsync(IRobot robot, PlayOptions? options = null, CancellationToken cancellation = default) =>
        new PlaySession(this, Drive(robot, cancellation), options ?? new(), cancellation).CollectAsync();

    /// <summary>Collects what the haptic database lacks, then plays.</summary>
    /// <exception cref="InputException">The options contradict each other, or there is no policy to prove.</exception>
    public Task PlayAsync(IRobot robot, PlayOptions? options = null, CancellationToken cancellation = default)
    {
        limitsReached.Clear();
        ForgetScene();
        return new PlaySession(this, Drive(robot, cancellation), options ?? new(), cancellation).PlayAsync();
    }

    /// <summary>
    /// Performs a skill as it is pinned, or else the best known way. Nothing is learnt or stored, unless the options ask for it.
    /// </summary>
    /// <returns>
    /// What happened, with the number 0 unless it was stored. It is aborted if an unfamiliar reading kept the robot from moving.
    /// </returns>
    /// <exception cref="InputException">
    /// The skill is unknown or never played, the project contradicts its pin, or an argument is missing or wrong.
    /// </exception>
    public async Task<Rollout> RunAsync(
        IRobot robot, string skill, RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        if (options is { BasicOnly: true, Record: true })
        {
            throw new InputException(
                "A run of the basic behaviour alone is no evidence for the policy, so it cannot be recorded.");
        }

        ExecutableSkill executable = options.BasicOnly ? Learnt(skill).Executable : ToRun(skill);
        RulePolicy policy = options.BasicOnly ? RulePolicy.BasicOnly : executable.Policy;
        IReadOnlyDictionary<string, ArgumentValue> arguments = SkillArguments.Checked(executable.Skill, options.Arguments);
        RobotDriver driver = Drive(robot, cancellation);
        if (options.Seed is { } seed)
        {
            driver.Reseed(seed);
        }

        RolloutInProgress progress = new() { Policy = (policy, true), Arguments = arguments };

        // A simulator gives the same readings again for the same seed.
        Dictionary<string, Reading> latest = driver.Simulator is null ? latestReadings : [];
        Execution execution = new(driver, cautious: true, latest) { Holding = options.Holding ?? holding };
        StartRequest? start = options.Reset ? StartRequest.Reset(cause: null) : null;
        return await AttemptAsync(driver, executable, execution, progress, new(IsRun: true, options.Record, start),
            () => execution.FollowAsync(executable, policy, progress));
    }

    /// <summary>What has been learnt of a skill, and what it cost.</summary>
    /// <exception cref="InputException">There is no such skill.</exception>
    public SkillReport Report(string skill)
    {
        LearntSkill learnt = Learnt(skill);
        PinReport? pin = PinReport.Of(Pins, learnt, Repertoire);
        UseReport? inUse = pin?.Since is null
            ? UseReports.Of(learnt)
            : UseReports.Of(Pins.Of(skill)!, learnt.History, Repertoire.Sensing);
        ReachedLimit? limit = limitsReached.GetValueOrDefault(skill);
        return new(learnt, Database.CostOf(learnt.Skill), Database.ResetsOf(learnt.Skill), inUse, limit) { Pin = pin };
    }

    /// <summary>Makes the skill's reports say what it still lacked, until the next play.</summary>
    internal void NoteLimitReached(Skill skill, ReachedLimit limit) => limitsReached[skill.Name] = limit;

    /// <summary>What runs and exports use: the skill's pin, or else what has been learnt.</summary>
    /// <exception cref="InputException">The skill is unknown or never played, or the project contradicts its pin.</exception>
    internal ExecutableSkill ToRun(string skill) => Pins.ToRun(skill) ?? Played(skill).Executable;

    /// <summary>What to know before relying on that. For a pinned skill, no history is read.</summary>
    internal IReadOnlyList<string> WarningsToRun(string skill) => Pins.Warnings(skill) ?? Report(skill).Warnings;

    /// <summary>Freezes what has been learnt of a skill, in place of any earlier pin.</summary>
    /// <exception cref="InputException">There is no such skill, it was never played, or it needs a user's classifier.</exception>
    /// <returns>The report that the pin was made from.</returns>
    internal SkillReport Pin(string skill)
    {
        LearntSkill learnt = Played(skill);
        SkillReport report = Report(skill);

        // The alarms of an earlier pin say nothing of the new one.
        IEnumerable<string> stale = report.Pin is null ? [] : report.InUse?.Alarms.Select(alarm => alarm.Text) ?? [];
        Pin pin = PinMaker.Of(learnt, [.. report.Warnings.Except(stale)], Options.Clock.GetUtcNow(), Journal.Rollouts.Count,
            report.Assessment.Success.Mean);
        Assessment assessment = report.Assessment;
        PinnedEvidence evidence = new(assessment.HasFigure, assessment.Refused, report.StartsCovered, assessment.Origins);
        Journal.SavePin(skill, (pin with { Evidence = evidence }).ToBytes());
        return report;
    }

    /// <exception cref="InputException">The skill is unknown or cannot be run, or it reads discovered measures.</exception>
    internal PolicyExport Export(string skill) => new(ToRun(skill), Repertoire.Timeout);

    /// <summary>What a run would do, in the form that <see cref="Skill.Rules"/> reads.</summary>
    /// <exception cref="InputException">The skill is unknown or cannot be run, or it reads discovered states.</exception>
    internal string ExportRules(string skill) => EditableRules.Write(ToRun(skill), Repertoire);

    /// <summary>The senses by which a run of the skill would read: its pin's, or else today's.</summary>
    internal IReadOnlyList<Sense> SensesToRun(string skill) => (Pins.ToRun(skill) ?? Learnt(skill).Executable).Senses;

    internal bool IsPinned(string skill) => Pins.Of(skill) is not null;

    /// <summary>The skill's report together with what it rests on, for pages and commands that show more.</summary>
    internal SkillView View(string skill) => new(Learnt(skill), () => Report(skill));

    /// <summary>The skill as it was last played.</summary>
    /// <exception cref="InputException">There is no such skill.</exception>
    internal LearntSkill Learnt(string skill) => Hierarchy.Settled(Repertoire.SkillNamed(skill));

    internal ILearner LearnerOf(string skill) => Learnt(skill).Learner;

    internal ValueTask<Rollout> RolloutAsync(IRobot robot, string skill, CancellationToken cancellation) =>
        RolloutAsync(Drive(robot, cancellation), Repertoire.SkillNamed(skill));

    /// <summary>How the skill's next rollout of play will begin.</summary>
    internal StartRequest NextStart(Skill skill) => Hierarchy.Playing(skill).NextStart(Cell, scene.ObstacleTo(skill));

    /// <summary>Makes the next rollout begin with a reset, because the robot is used for something else in between.</summary>
    internal void ForgetScene() => scene.Forget();

    /// <summary>
    /// The play loop's body: the start, the learner's moves, the basic behaviour, the check, the undoing, and the journal.
    /// </summary>
    /// <param name="driver">The robot.</param>
    /// <param name="skill">The skill to play.</param>
    /// <param name="agreed">The start that has been announced. It holds even if another cell has stored a rollout since.</param>
    internal async ValueTask<Rollout> RolloutAsync(RobotDriver driver, Skill skill, StartRequest? agreed = null)
    {
        await driver.StopIfAskedAsync();
        LearntSkill learnt = Hierarchy.Playing(skill);
        Execution execution = new(driver, cautious: false, latestReadings) { Holding = holding };
        ReseedForNextRollout(driver);
        StartRequest start = agreed ?? NextStart(skill);
        RolloutInProgress progress = new()
        {
            TieBreak = CellNames.Seed(0, Cell),
            Arguments = SkillArguments.Draw(skill, isTaught: start.State is not null, random),
        };
        Attempt attempt = new(IsRun: false, Stored: true, start);
        return await AttemptAsync(driver, learnt.Executable, execution, progress, attempt, PerformAsync, learnt.History);

        async ValueTask<bool> PerformAsync() => (start.IsReset || await execution.MakeStartAsync(learnt, Cell, progress, random))
            && await execution.ExploreAsync(learnt, progress, random);
    }

    /// <summary>A trial of an acceptance test. It is performed as a run is, and stored as a rollout of play.</summary>
    internal async ValueTask<Rollout> TrialAsync(RobotDriver driver, LearntSkill learnt, AcceptanceTest test)
    {
        await driver.StopIfAskedAsync();
        Execution execution = new(driver, cautious: true, latestReadings) { Holding = holding, IsTest = true };
        ReseedForNextRollout(driver);
        RolloutInProgress progress = new()
        {
            Policy = (test.Policy, true),
            Test = test.Number,
            Arguments = SkillArguments.Draw(learnt.Skill, isTaught: false, random),
        };
        Attempt attempt = new(IsRun: false, Stored: true, StartRequest.Reset(cause: null));
        return await AttemptAsync(driver, learnt.Executable, execution, progress, attempt,
            () => execution.FollowAsync(learnt.Executable, test.Policy, progress), learnt.History);
    }

    /// <exception cref="InputException">The learner cannot honour a key that the skill uses.</exception>
    internal void RequireSupport(Skill skill)
    {
        LearnerKind kind = Options.Learner;
        if ((kind.Unsupported(Repertoire, skill) ?? (Options.Prior is null || kind.TakesPrior ? null : "prior")) is { } key)
        {
            throw new InputException(
                $"The {kind.Name} learner cannot honour '{key}', which the skill '{skill.Name}' uses. Nothing was moved. "
                + $"Play with the {Learners.Default.Name} learner, or remove '{key}'.");
        }
    }

    /// <summary>Tells the robot to stop if its last request may still be under way.</summary>
    internal async ValueTask SettleAsync(RobotDriver driver)
    {
        if (Journal.TakeUnsettled())
        {
            await driver.StopAsync();
        }
    }

    private void ReseedForNextRollout(RobotDriver driver)
    {
        long seed = SeededRandom.Derive(CellNames.Seed(Options.Seed, Cell), Journal.Rollouts.Count + 1);
        random.Reseed(seed);
        driver.Reseed(SeededRandom.Derive(seed, 0));
    }

    private async ValueTask<Rollout> AttemptAsync(
        RobotDriver driver,
        ExecutableSkill skill,
        Execution execution,
        RolloutInProgress progress,
        Attempt attempt,
        Func<ValueTask<bool>> perform,
        SkillHistory? history = null)
    {
        await SettleAsync(driver);
        long number = attempt.IsRun ? 0 : Journal.Rollouts.Count + 1;
        Rollout rollout = new(number, skill.Skill.Name, progress.Steps, Outcome.Aborted)
        {
            Setup = skill.Setup,
            Cell = Options.Cell,
            IsRun = attempt.IsRun,
            Started = Options.Clock.GetUtcNow(),
        };
        if (attempt.Stored)
        {
            Journal.Begin(rollout);
        }

        scene.Forget();
        List<Step> undoing = [];
        bool hasOutcome = false;
        try
        {
            if (attempt.Start is { IsReset: true } start)
            {
                await driver.ResetAsync(new(skill.Skill.Name, start.State, progress.Arguments, start.Cause), progress.Taken);
                execution.Holding = false;
            }

            rollout = rollout with
            {
                Outcome = await perform() ? Outcome.Success
                    : attempt.IsRun && execution.MetUnfamiliar ? Outcome.Aborted
                    : Outcome.Failure,
                Reason = execution.Reason,
                Invention = progress.Invention,
            };
            hasOutcome = true;
            if (!attempt.IsRun && skill.Skill.Undo is { } undo)
            {
                scene.Leave(skill.Skill, await Undoing.PerformAsync(execution, skill, undo, rollout, undoing));
            }
        }
        catch (Exception error)
        {
            // A fault while things are put back takes nothing from the verdict.
            string reason = driver.IsStopped && error is OperationCanceledException ? "Play was stopped." : error.Message;
            rollout = hasOutcome ? rollout with { Undo = Undoing.AsStep(skill, undoing) } : rollout with { Reason = reason };
            Journal.IsUnsettled = rollout.EndedUnsettled;
            throw;
        }
        finally
        {
            holding = execution.Holding;
            progress.RestoreWildNumbers();
            progress.NoteArguments();
            rollout = rollout with { Undo = Undoing.AsStep(skill, undoing) };
            if (attempt.Stored)
            {
                Annotate(progress, skill, history);
                rollout = Journal.Finish(rollout, execution.Recordings, driver.Simulator?.TakeReplay());
            }
        }

        return rollout;
    }

    /// <summary>Notes what the names stood for, and the policy. A run cannot know whether its policy is stored already.</summary>
    private static void Annotate(RolloutInProgress progress, ExecutableSkill skill, SkillHistory? history)
    {
        skill.Versions.Stamp(progress.Taken);
        if (progress is { Policy: ({ } policy, bool followed), Taken: [Step first, ..] })
        {
            string? json = history?.HasPolicy(policy.Id) == true ? null : policy.Json;
            progress.Taken[0] = first with { Policy = new(policy.Id, followed, json) { Test = progress.Test } };
        }
    }

    private LearntSkill Played(string skill) => Learnt(skill) is { HasPolicy: true } learnt
        ? learnt
        : throw new InputException($"Nothing has been learnt of '{skill}' yet. Play it first: knack play {skill}");

    private RobotDriver Drive(IRobot robot, CancellationToken cancellation)
    {
        Journal.Claim(Options.Cell, cancellation);
        return new(robot, Repertoire, Journal.Requests, cancellation);
    }

    /// <param name="IsRun">Whether it is a run, and no part of play.</param>
    /// <param name="Stored">Whether it goes into the journal.</param>
    /// <param name="Start">How it begins, or null for a run that takes things as they are.</param>
    private readonly record struct Attempt(bool IsRun, bool Stored, StartRequest? Start);
}
