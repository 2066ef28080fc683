using Knack.Control;
using Knack.Hierarchy;
using Knack.Journals;
using Knack.Learning;
using Knack.Rollouts;

namespace Knack.Play;

/// <summary>
/// Decides what is played next and when to end: the order of skills, collection first, budgets, and the watchdog.
/// </summary>
internal sealed class PlaySession(Agent agent, RobotDriver driver, PlayOptions options, CancellationToken cancellation)
{
    /// <summary>A policy whose true rate is near its target could be tested for thousands of trials.</summary>
    private const int MostTrialsWithoutLimit = 300;

    private readonly long start = agent.Options.Clock.GetTimestamp();
    private readonly Watchdog watchdog = new(options.MaxTrips);
    private readonly SilenceWatch silence = new();
    private readonly NoticeFeed notices = new(options);
    private readonly Dictionary<string, int> spent = [];
    private readonly Dictionary<string, int> resets = [];

    /// <summary>The skills that needed more resets than were allowed, each with the one that it did not get.</summary>
    private readonly Dictionary<string, ResetPurpose> refused = [];

    private List<Skill> Skills => [.. agent.Hierarchy.InOrder(
        options.Skills.Count == 0
            ? agent.Repertoire.Skills
            : [.. options.Skills.Distinct().Select(agent.Repertoire.SkillNamed)])];

    public async Task CollectAsync()
    {
        Skills.ForEach(agent.RequireSupport);
        await agent.SettleAsync(driver);
        foreach (Skill skill in Skills)
        {
            await CollectAsync(skill);
        }
    }

    public async Task PlayAsync()
    {
        options.RequireConsistent();
        Skills.ForEach(RequirePlayable);
        await agent.SettleAsync(driver);
        await (options.Prove ? ProveAsync() : LearnAsync());
        foreach (Skill skill in Skills.Where(skill => HasReachedLimit(skill) && !OnlyLacksSpeed(skill)))
        {
            ResetPurpose? need = refused.GetValueOrDefault(skill.Name);
            int? limit = need is null ? options.MaxActions : options.MaxResets;
            agent.NoteLimitReached(skill, new(limit!.Value, need));
        }
    }

    private void RequirePlayable(Skill skill)
    {
        agent.RequireSupport(skill);
        if (skill.RulesFault is { } fault)
        {
            throw fault;
        }

        if (options.Prove)
        {
            TestSetup.RequirePolicy(agent, skill);
        }
    }

    private async Task LearnAsync()
    {
        // A skill that is stuck may come free once a later one is well-trained, so the list is gone through until nothing moves.
        for (bool again = true; again;)
        {
            again = false;
            foreach (Skill skill in Skills)
            {
                await CollectAsync(skill);
                again |= await PlayAsync(skill) > 0 && !options.HasBudget;
            }
        }
    }

    private async Task ProveAsync()
    {
        foreach (Skill skill in Skills)
        {
            // A learnt policy has its classifiers already, and more recordings would change them.
            if (skill.Rules is not null)
            {
                await CollectAsync(skill);
            }

            if (CanSpend(skill))
            {
                await ProveAsync(skill);
            }
        }
    }

    private async Task CollectAsync(Skill skill)
    {
        if (!CanSpend(skill))
        {
            return;
        }

        Collector collector = new(agent.Database, agent.Journal, driver, agent.Options)
        {
            AdmitsReset = () => AdmitReset(skill, ResetPurpose.Recording),
        };
        Behaviour? cycle = agent.Repertoire.Behaviours.FirstOrDefault(each => each.Name == skill.Cycle);
        await foreach (HapticEntry entry in collector.CollectAsync(skill, cycle))
        {
            await AccountAsync(skill, entry.Cost.Actions, null);
            if (!CanSpend(skill))
            {
                return;
            }
        }
    }

    private async Task<int> PlayAsync(Skill skill)
    {
        int rollouts = 0;
        while (CanSpend(skill) && (options.HasBudget ? rollouts < (options.Rollouts ?? int.MaxValue) : NeedsPlay(skill)))
        {
            StartRequest next = agent.NextStart(skill);
            if (!Admit(skill, next))
            {
                break;
            }

            await WatchAsync(skill, await agent.RolloutAsync(driver, skill, next));
            rollouts++;
        }

        return rollouts;
    }

    private async Task ProveAsync(Skill skill)
    {
        LearntSkill subject = TestSetup.Subject(agent, skill);
        AcceptanceTest test = TestSetup.TestOf(subject);
        int most = options is { MaxActions: null, MaxResets: null, TimeBudget: null } ? MostTrialsWithoutLimit : int.MaxValue;
        for (int trials = 0; trials < most && test.Verdict == ProofVerdict.Undecided && CanSpend(skill); trials++)
        {
            if (!AdmitReset(skill, ResetPurpose.Trial))
            {
                return;
            }

            await WatchAsync(skill, await agent.TrialAsync(driver, subject, test));
            LearntSkill now = agent.Learnt(skill.Name);

            // Another process has changed a classifier or a called skill, so further trials would count for nothing.
            if (now.Setup.Parts != subject.Setup.Parts)
            {
                return;
            }

            test.CatchUp(now);
        }
    }

    /// <summary>Whether a rollout may begin so. If it may, the person is told what that means for them.</summary>
    private bool Admit(Skill skill, StartRequest next)
    {
        if (next.IsReset)
        {
            return AdmitReset(skill, ResetPurpose.Of(next.Cause));
        }

        if (!next.IsBrief)
        {
            notices.BeforeOwnStarts(skill, next.ResetsToCome, WaitingAfter(skill));
        }

        return true;
    }

    /// <summary>Counts and announces a reset that is about to be made, unless the limit forbids it.</summary>
    private bool AdmitReset(Skill skill, ResetPurpose need)
    {
        int made = resets.GetValueOrDefault(skill.Name);
        if (made >= options.MaxResets)
        {
            refused[skill.Name] = need;
            return false;
        }

        resets[skill.Name] = made + 1;
        agent.ForgetScene();
        notices.BeforeReset(skill, need);
        return true;
    }

    private IEnumerable<Skill> WaitingAfter(Skill skill) => Skills
        .SkipWhile(each => each.Name != skill.Name)
        .Skip(1)
        .Where(each => CanSpend(each) && (options.HasBudget || NeedsPlay(each)));

    private async ValueTask WatchAsync(Skill skill, Rollout rollout)
    {
        await AccountAsync(skill, rollout.Actions, rollout);
        watchdog.WatchTrips(rollout);
        watchdog.WatchReadings(rollout, agent.Journal);
        silence.Watch(rollout, () => agent.Hierarchy.Playing(skill).Executable);
    }

    /// <summary>
    /// A well-trained skill is left alone unless it may get quicker, even if other skills have come on offer since. Another
    /// learner takes over with at least one rollout, because reports and runs follow the one that played last.
    /// </summary>
    private bool NeedsPlay(Skill skill) => agent.Hierarchy.Settled(skill) is var settled
        && (settled.History.LastPlayed?.Learner != agent.Options.Learner.Name
            || (settled.Status != SkillStatus.WellTrained && agent.Hierarchy.Playing(skill).Status == SkillStatus.Learning)
            || (skill.Minimise != PlayObjective.None && agent.Hierarchy.Playing(skill).MayGetQuicker));

    private bool CanSpend(Skill skill) =>
        !(spent.GetValueOrDefault(skill.Name) >= options.Actions)
            && !HasReachedLimit(skill)
            && !(agent.Options.Clock.GetElapsedTime(start) >= options.TimeBudget);

    /// <summary>A skill that is cut off while it is made quicker is well-trained all the same.</summary>
    private bool OnlyLacksSpeed(Skill skill) => skill.Minimise != PlayObjective.None
        && !options.Prove
        && agent.Hierarchy.Settled(skill).Status == SkillStatus.WellTrained;

    private bool HasReachedLimit(Skill skill) =>
        refused.ContainsKey(skill.Name) || spent.GetValueOrDefault(skill.Name) >= options.MaxActions;

    private async ValueTask AccountAsync(Skill skill, int actions, Rollout? rollout)
    {
        spent[skill.Name] = spent.GetValueOrDefault(skill.Name) + actions;
        options.Progress?.Invoke(new(skill.Name, spent[skill.Name], rollout) { Resets = resets.GetValueOrDefault(skill.Name) });
        await (options.Gate?.Invoke(cancellation) ?? ValueTask.CompletedTask);
    }
}
