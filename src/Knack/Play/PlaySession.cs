using Knack.Control;
using Knack.Journals;

namespace Knack.Play;

/// <summary>
/// Decides what is played next and when to end: the order of skills, collection first, budgets, and the watchdog.
/// </summary>
internal sealed class PlaySession(Agent agent, RobotDriver driver, PlayOptions options, CancellationToken cancellation)
{
    private readonly long start = agent.Options.Clock.GetTimestamp();
    private readonly Watchdog watchdog = new(options.MaxTrips);
    private readonly SilenceWatch silence = new();
    private readonly Dictionary<string, int> spent = [];

    private bool HasBudget => options.Rollouts is not null || options.Actions is not null;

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
        Skills.ForEach(agent.RequireSupport);
        if (Skills.Find(skill => skill.RulesFault is not null) is { RulesFault: { } fault })
        {
            throw fault;
        }

        await agent.SettleAsync(driver);

        // A skill that is stuck may come free once a later one is well-trained, so the list is gone through until nothing moves.
        for (bool again = true; again;)
        {
            again = false;
            foreach (Skill skill in Skills)
            {
                await CollectAsync(skill);
                again |= await PlayAsync(skill) > 0 && !HasBudget;
            }
        }
    }

    private async Task CollectAsync(Skill skill)
    {
        if (!CanSpend(skill))
        {
            return;
        }

        Collector collector = new(agent.Database, agent.Journal, driver, agent.Options);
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
        while (CanSpend(skill) && (HasBudget ? rollouts < (options.Rollouts ?? int.MaxValue) : NeedsPlay(skill)))
        {
            Rollout rollout = await agent.RolloutAsync(driver, skill);
            rollouts++;
            await AccountAsync(skill, rollout.Actions, rollout);
            watchdog.WatchTrips(rollout);
            watchdog.WatchReadings(rollout, agent.Journal);
            silence.Watch(rollout, () => agent.Hierarchy.Playing(skill).Executable);
        }

        return rollouts;
    }

    /// <summary>
    /// A well-trained skill is left alone, even if other skills have come on offer since. Another learner takes over with at
    /// least one rollout, because reports and runs follow the one that played last.
    /// </summary>
    private bool NeedsPlay(Skill skill) => agent.Hierarchy.Settled(skill) is var settled
        && (settled.History.LastPlayed?.Learner != agent.Options.Learner.Name
            || (settled.Status != SkillStatus.WellTrained && agent.Hierarchy.Playing(skill).Status == SkillStatus.Learning));

    private bool CanSpend(Skill skill) =>
        !(spent.GetValueOrDefault(skill.Name) >= options.Actions)
            && !(agent.Options.Clock.GetElapsedTime(start) >= options.TimeBudget);

    private async ValueTask AccountAsync(Skill skill, int actions, Rollout? rollout)
    {
        spent[skill.Name] = spent.GetValueOrDefault(skill.Name) + actions;
        options.Progress?.Invoke(new(skill.Name, spent[skill.Name], rollout));
        await (options.Gate?.Invoke(cancellation) ?? ValueTask.CompletedTask);
    }
}
