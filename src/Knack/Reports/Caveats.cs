using Knack.Common;
using Knack.Hierarchy;
using Knack.Monitoring;

namespace Knack.Reports;

/// <summary>What a user should know before relying on a skill's policy, beyond what its success rate says.</summary>
internal static class Caveats
{
    private const int Recent = 20;
    private const int FewestUnfamiliar = 3;

    /// <summary>
    /// Trips are looked for in so many of the latest rollouts, so that a mended fault is not reported for ever.
    /// </summary>
    private const int TripWindow = 200;

    public static IEnumerable<string> Of(LearntSkill learnt, Assessment assessment, List<MeasureFault> faults)
    {
        IEnumerable<string> waiting = learnt.RulesAwait.Except(learnt.Senses.Select(sense => sense.Action.Name)).Select(name =>
            $"Its written rules call '{name}', which is not well-trained. Until it is, play goes on without them.");
        if (learnt.History.Evidence.Count == 0)
        {
            return waiting;
        }

        // A measure that is in too large a unit makes all starts look alike.
        IEnumerable<string> reset = faults.Exists(fault => fault.HidesChange) ? [] : IdleReset(learnt);
        return
        [
            .. StandIn(learnt), .. reset, .. Untried(learnt, assessment), .. WeakSubskills(learnt), .. Trips(learnt),
            .. Unfamiliar(learnt), .. waiting,
        ];
    }

    /// <summary>Why the learner does not go by the skill's written rules yet, or null if it does or there are none.</summary>
    public static string? UnusedRules(LearntSkill learnt)
    {
        if (learnt.RulesAwait.Count > 0)
        {
            return $"The written rules are not in use yet. They wait until {Words.List(learnt.RulesAwait)} can be used.";
        }

        return learnt.Skill.Rules is not null && learnt.Kind.Name != Learners.Guided.Name
            ? $"The written rules are not in use, since the {learnt.Kind.Name} learner played last."
            : null;
    }

    private static IEnumerable<string> IdleReset(LearntSkill learnt) =>
        ResetWatch.Warning(learnt.History.Screened.Rollouts, learnt.Task.Sensing) is { } warning ? [warning] : [];

    private static IEnumerable<string> StandIn(LearntSkill learnt) =>
        learnt.History.LastPlayed?.Learner is { } last && last != learnt.Setup.Name
            ? [$"It was last played by the learner '{last}', which is not built in. This is what the {learnt.Setup.Name} learner "
                + "makes of those rollouts."]
            : [];

    private static IEnumerable<string> Untried(LearntSkill learnt, Assessment assessment)
    {
        if (learnt.AwaitsNewStates)
        {
            yield return "It has new states, which the success rate does not yet cover. Play it again.";
        }

        Policy table = learnt.Table;
        List<string> states = [.. assessment.States
            .Where(each => each.Trials == 0 && table.Preparations.GetValueOrDefault(each.State) is [_, ..])
            .Select(each => each.State)];
        if (states.Count > 0)
        {
            yield return $"The preparation for {Words.List(states)} is a prediction; it has never been tried from there.";
        }
    }

    private static IEnumerable<string> WeakSubskills(LearntSkill learnt) =>
        from name in learnt.Policy.Preparing
        where learnt.Subskills.GetValueOrDefault(name) is { Status: not SkillStatus.WellTrained }
        select $"It relies on '{name}', which is no longer well-trained, so its own success rate may be out of date.";

    private static IEnumerable<string> Trips(LearntSkill learnt)
    {
        List<Rollout> followed =
            [.. learnt.History.Evidence.TakeLast(TripWindow).Where(rollout => Trials.Followed(rollout, learnt.Policy))];
        List<Rollout> tripped = followed.FindAll(rollout => rollout.Tripped);
        return tripped.Count > 1
            ? [$"The robot cut short {tripped.Count} of the last {followed.Count} rollouts that followed this policy. "
                + $"In the last, {tripped[^1].Reason}."]
            : [];
    }

    private static IEnumerable<string> Unfamiliar(LearntSkill learnt) =>
        learnt.History.Screened.Rollouts.TakeLast(Recent)
            .Count(rollout => rollout.Steps is [_, { Reading: { Familiar: false, IsWild: false } }, ..])
            is >= FewestUnfamiliar and int count
            ? [$"{count} of the latest rollouts began with an unfamiliar reading, where a run would decline. "
                + "Check the sensor, and that every state has recordings. 'knack history' marks those rollouts."]
            : [];
}
