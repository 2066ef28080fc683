namespace Knack;

/// <summary>
/// Ends unattended play when the cell seems jammed or a sensor dead, rather than wear the robot and spoil the evidence.
/// </summary>
internal sealed class Watchdog(int maxTrips)
{
    private const int MaxUnfamiliarStarts = 20;

    private int trips;
    private int unfamiliarStarts;

    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchTrips(Rollout rollout)
    {
        trips = Tripped(rollout.Steps) ? trips + 1 : 0;
        if (trips >= maxTrips)
        {
            throw new RobotFaultException(
                $"Stopped, because the robot cut short {trips} tries in a row ('max-trips'). In the last, {rollout.Reason}. "
                + "Check the cell, and void the rollouts that were not the behaviours' fault.");
        }
    }

    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchReadings(Rollout rollout)
    {
        if (rollout.Steps is [_, { Reading: { } first } sensing, ..])
        {
            unfamiliarStarts = first.Familiar ? 0 : unfamiliarStarts + 1;
            if (unfamiliarStarts >= MaxUnfamiliarStarts)
            {
                throw new RobotFaultException(
                    $"Stopped, because {unfamiliarStarts} rollouts in a row began with an unfamiliar reading. "
                    + $"{first.Unfamiliarity} Check the sensor and the object; "
                    + $"if they were changed on purpose, run 'knack forget {sensing.Name}'.");
            }
        }
    }

    private static bool Tripped(IReadOnlyList<Step> steps) =>
        steps is [.., { Kind: StepKind.Behave or StepKind.Basic, Result: StepResult.Failed } last]
        && (last.Inner.Count == 0 || Tripped(last.Inner));
}
