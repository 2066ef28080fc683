using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Monitoring;

/// <summary>
/// Watches a skill's recorded runs for a falling success rate and for drifting sensors. Play sets the standard for both. It knows
/// no learner. docs/safety.md gives the rates of false alarms.
/// </summary>
/// <param name="sensing">The project's sensing actions.</param>
/// <param name="storedPolicy">Finds a policy by the id in a run's note.</param>
internal sealed class UseWatch(IReadOnlyList<SensingAction> sensing, Func<string, RulePolicy?> storedPolicy)
{
    /// <summary>After an alarm, a learner's verdict is believed again once it has played so many rollouts.</summary>
    public const int RolloutsToRepair = 20;

    /// <summary>A policy's trials are looked for in so many of the latest rollouts of play.</summary>
    private const int LatestPlayed = 200;

    /// <summary>The least fall of the success rate that is called a slump.</summary>
    private const double SlumpFall = 0.25;

    private readonly List<Rollout> rollouts = [];
    private readonly List<Rollout> played = [];
    private readonly List<Rollout> runs = [];
    private readonly Dictionary<(string Name, string? Version), SensorWatch> sensors = [];
    private RateAlarm failures = new();
    private RulePolicy? policy;
    private int read, playedAtAlarm;
    private bool hasRuns;

    /// <summary>Whether an alarm stands that play has not yet looked into.</summary>
    public bool AwaitsPlay => CatchUp() && played.Count < playedAtAlarm + RolloutsToRepair && Rises.Any();

    private IEnumerable<Rise> Rises =>
        sensors.Values.SelectMany(sensor => sensor.Rises, (_, each) => each.Rise).Append(failures.Rise).OfType<Rise>();

    private bool PlayedSinceRun => played.Count > 0 && runs.Count > 0 && played[^1].Id > runs[^1].Id;

    public void Add(Rollout rollout)
    {
        if (rollout.IsEvidence || rollout is { IsRun: true, Voided: false, EndedUnfamiliar: true })
        {
            rollouts.Add(rollout);
            hasRuns |= rollout.IsRun;
        }
    }

    /// <summary>
    /// Whether success has fallen and play has not yet shown a policy to meet the target since. A learner that knows nothing of
    /// changes goes on trusting its old successes, so it is not believed until then, or until it has had long to unlearn them.
    /// </summary>
    public bool Doubts(RulePolicy now, double target)
    {
        if (!CatchUp() || failures.Rise is null || played.Count >= playedAtAlarm + LatestPlayed)
        {
            return false;
        }

        List<Rollout> trials = [.. played.Skip(playedAtAlarm).Where(rollout => Trials.Followed(rollout, now))];
        return trials.Count < RolloutsToRepair || trials.Count(trial => trial.Outcome == Outcome.Success) < target * trials.Count;
    }

    /// <param name="now">The policy that a run would follow now.</param>
    /// <param name="versions">The parts that it would use.</param>
    /// <param name="isProven">Whether that policy is well-trained, which settles a fall under an earlier one.</param>
    /// <param name="cure">The commands that repair the skill.</param>
    /// <returns>Null if no run was recorded.</returns>
    public UseReport? Report(RulePolicy now, PartVersions versions, bool isProven, string cure)
    {
        if (!CatchUp())
        {
            return null;
        }

        bool isCurrent = !PlayedSinceRun || now.Id == policy?.Id;
        IEnumerable<UseAlarm> drifts =
            from sensor in sensors
            where sensor.Key.Version == versions.Of((StepKind.Sense, sensor.Key.Name))
            from each in sensor.Value.Rises
            select Drift(sensor.Key.Name, each.What, each.Rise, cure);
        return new(runs.Count, runs.Count(run => run.Outcome == Outcome.Success))
        {
            Unfamiliar = runs.Count(run => run.Outcome == Outcome.Aborted),
            IsCurrent = isCurrent,
            Alarms = failures.Rise is { } rise && (isCurrent || !isProven) ? [Fall(rise, cure), .. drifts] : [.. drifts],
            Rollouts = [.. runs],
        };
    }

    private static UseAlarm Fall(Rise rise, string cure)
    {
        static string Record(Tally failed) => $"{failed.Trials - failed.Events} of {failed.Trials}";
        bool isSlump = rise.After.Rate - rise.Before.Rate >= SlumpFall;
        return new(isSlump ? UseAlarmKind.Slump : UseAlarmKind.Wear, rise.Since,
            $"Its success in use {(isSlump ? "has slumped" : "is wearing down")}: {Record(rise.After)} "
            + $"since rollout {rise.Since}, against {Record(rise.Before)} before. Check the cell, then: {cure}");
    }

    private UseAlarm Drift(string name, string what, Rise rise, string cure) => new(UseAlarmKind.Drift, rise.Since,
        $"The sensing action '{name}' may be drifting: {what} at {rise.After.Events} of {rise.After.Trials} starts since rollout "
        + $"{rise.Since}, against {rise.Before.Events} of {rise.Before.Trials} before. "
        + $"Check the sensor and the starts, then: {cure}"
        + (sensing.Any(action => action.Name == name && action.Records)
            ? $". If the sensor has changed for good, first: knack forget {name}"
            : ""));

    /// <returns>Whether there is a run. Until there is, nothing is computed.</returns>
    private bool CatchUp()
    {
        while (hasRuns && read < rollouts.Count)
        {
            Rollout rollout = rollouts[read++];
            WatchOutcome(rollout);
            WatchReadings(rollout);
            playedAtAlarm = rollout.IsRun && Rises.Any(rise => rise.Noticed == rollout.Id) ? played.Count : playedAtAlarm;
        }

        return hasRuns;
    }

    private void WatchOutcome(Rollout rollout)
    {
        if (rollout is { IsRun: true, Policy: { } note } && note.Id != policy?.Id)
        {
            // Failed runs can turn a learner to another policy. Only a change by play begins the record anew.
            bool isNew = policy is null || PlayedSinceRun;
            policy = storedPolicy(note.Id);
            if (isNew)
            {
                runs.Clear();
                failures = new();
                played.TakeLast(LatestPlayed).Where(IsTrial).ToList().ForEach(Count);
            }
        }

        (rollout.IsRun ? runs : played).Add(rollout);
        if (rollout.IsRun ? rollout.IsEvidence : IsTrial(rollout))
        {
            Count(rollout);
        }
    }

    private void Count(Rollout rollout) => failures.Add(rollout, rollout.Outcome != Outcome.Success);

    private bool IsTrial(Rollout rollout) => policy is not null && rollout.BeganOrdinary && Trials.Followed(rollout, policy);

    private void WatchReadings(Rollout rollout)
    {
        IEnumerable<Step> opening = rollout.Opening.Where(step => step.Reading is not null).DistinctBy(step => step.Name);
        foreach (Step step in !rollout.BeganOrdinary ? [] : opening)
        {
            if (sensing.FirstOrDefault(each => each.Name == step.Name) is { Reports: null } action)
            {
                (string, string?) key = (step.Name, step.Version);
                (sensors[key] = sensors.GetValueOrDefault(key) ?? new(action)).Add(rollout, step.Reading!);
            }
        }
    }
}
