namespace Knack;

/// <summary>
/// Ends unattended play when the cell seems jammed or a sensor dead, rather than wear the robot and spoil the evidence.
/// </summary>
internal sealed class Watchdog(int maxTrips)
{
    private const int MaxUnfamiliarStarts = 10;

    /// <summary>By sensing action, because a learner turns to the others when one fails it.</summary>
    private readonly Dictionary<string, List<long>> unfamiliarStarts = [];
    private int trips;

    /// <summary>Whether the robot cut its last move short.</summary>
    public static bool Tripped(Rollout rollout) => Tripped(rollout.Steps);

    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchTrips(Rollout rollout)
    {
        trips = Tripped(rollout) ? trips + 1 : 0;
        if (trips >= maxTrips)
        {
            // Runs have no number, and are not learnt from.
            string advice = rollout.Id == 0
                ? ""
                : $" If the behaviours were not at fault, strike these out: knack void {rollout.Id - trips + 1}-{rollout.Id}";
            throw new RobotFaultException(
                $"Stopped, because the robot cut short {trips} tries in a row ('max-trips'). In the last, {rollout.Reason}. "
                + $"Check the cell.{advice}");
        }
    }

    /// <summary>
    /// Voids the rollouts of a sensor that seems dead, since the states that they were played from are guesses.
    /// </summary>
    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchReadings(Rollout rollout, Journal journal)
    {
        if (rollout.Steps is not [_, { Reading: { } first } sensing, ..])
        {
            return;
        }

        if (first.Familiar)
        {
            unfamiliarStarts.Remove(sensing.Name);
            return;
        }

        List<long> ids = unfamiliarStarts[sensing.Name] = [.. unfamiliarStarts.GetValueOrDefault(sensing.Name, []), rollout.Id];
        if (ids.Count >= MaxUnfamiliarStarts)
        {
            ids.ForEach(id => journal.Void(id));
            throw new RobotFaultException(
                $"Stopped, because {ids.Count} readings of '{sensing.Name}' in a row were unfamiliar. {first.Unfamiliarity} "
                + $"Their rollouts were voided ({string.Join(' ', ids)}). "
                + $"If the sensor or the object was changed on purpose, run 'knack forget {sensing.Name}'.");
        }
    }

    private static bool Tripped(IReadOnlyList<Step> steps) =>
        steps is [.., { Kind: StepKind.Behave or StepKind.Basic, Result: StepResult.Failed } last]
        && (last.Inner.Count == 0 || Tripped(last.Inner));
}
