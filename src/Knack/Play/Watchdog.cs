namespace Knack.Play;

/// <summary>
/// Ends unattended play when the cell seems jammed or a sensor dead, rather than wear the robot and spoil the evidence.
/// </summary>
internal sealed class Watchdog(int maxTrips)
{
    private const int MaxOddReadings = 10;

    /// <summary>By sensing action, because a learner turns to the others when one fails it.</summary>
    private readonly Dictionary<string, List<long>> oddReadings = [];
    private readonly List<long> tripped = [];

    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchTrips(Rollout rollout)
    {
        if (!rollout.Tripped)
        {
            tripped.Clear();
            return;
        }

        tripped.Add(rollout.Id);
        if (tripped.Count >= maxTrips)
        {
            // Other cells' rollouts may lie in between.
            string ids = rollout.Id - tripped[0] < tripped.Count ? $"{tripped[0]}-{rollout.Id}" : string.Join(' ', tripped);

            // Runs that were not recorded have no number.
            string advice = rollout.Id == 0 || rollout.IsRun
                ? ""
                : $" If the behaviours were not at fault, strike these out: knack void {ids}";
            throw new RobotFaultException(
                $"Stopped, because the robot cut short {tripped.Count} tries in a row ('max-trips'). "
                + $"In the last, {rollout.Reason}. "
                + $"Check the cell.{advice}");
        }
    }

    /// <summary>
    /// Voids the rollouts of a sensor that seems dead, since the states that they were played from are guesses.
    /// </summary>
    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchReadings(Rollout rollout, Journal journal)
    {
        Step? odd = rollout.LostReading ?? (rollout.BeganUnfamiliar ? rollout.Steps[1] : null);
        IEnumerable<Step> sound = Step.Flatten(rollout.Steps).Where(step => step.Reading is { Familiar: true, IsEmpty: false });
        foreach (Step step in sound.Where(step => step.Name != odd?.Name))
        {
            oddReadings.Remove(step.Name);
        }

        if (odd is null)
        {
            return;
        }

        List<long> ids = oddReadings[odd.Name] = [.. oddReadings.GetValueOrDefault(odd.Name, []), rollout.Id];
        if (ids.Count >= MaxOddReadings)
        {
            ids.ForEach(id => journal.Void(id));
            string finding = odd.Reading!.Familiar
                ? $"lacked numbers. {rollout.Reason}"
                : $"were unfamiliar. {odd.Reading.Unfamiliarity}";

            // A reset that leaves the part where an experiment put it gives unfamiliar starts with a sound sensor.
            string suspects = rollout.BeganUnfamiliar ? "the sensor and the reset" : "the sensor";
            throw new RobotFaultException(
                $"Stopped, because {ids.Count} readings of '{odd.Name}' in a row {finding} "
                + $"Their rollouts were voided ({string.Join(' ', ids)}). Check {suspects}. "
                + (rollout.BeganUnfamiliar && rollout.WasReset ? "If the reset leaves the part where it is, use 'undo'. " : "")
                + $"If the sensor or the object was changed on purpose, run 'knack forget {odd.Name}'.");
        }
    }
}
