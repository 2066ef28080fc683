namespace Knack;

/// <summary>Ends unattended play when the cell seems jammed or a sensor dead, rather than wear the robot and spoil the evidence.</summary>
internal sealed class Watchdog(int maxTrips)
{
    /// <summary>Exploring trips some behaviours often. When none at all gets through, the cell is jammed.</summary>
    private const int MaxTripsWithoutAnyMove = 10;
    private const int MaxUnfamiliarStarts = 20;

    private int trippedRollouts;
    private int trippedMoves;
    private int unfamiliarStarts;

    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void WatchTrips(Rollout rollout)
    {
        List<Step> moves = [.. Moves(rollout.Steps)];
        bool tripped = moves is [.., { Result: StepResult.Failed }];
        trippedRollouts = tripped ? trippedRollouts + 1 : 0;
        trippedMoves = !tripped ? 0 : moves.Count == 1 ? trippedMoves + 1 : 1;
        if (trippedRollouts >= maxTrips || trippedMoves >= MaxTripsWithoutAnyMove)
        {
            throw new RobotFaultException(
                $"Knack stopped because the robot cut short {trippedRollouts} rollouts in a row. In the last, {rollout.Reason}. "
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
                    $"Play was stopped because {unfamiliarStarts} rollouts in a row began with an unfamiliar reading. {first.Unfamiliarity} "
                    + $"Check the sensor and the object; if they were changed on purpose, run 'knack forget {sensing.Name}'.");
            }
        }
    }

    private static IEnumerable<Step> Moves(IReadOnlyList<Step> steps) => steps
        .Where(step => step is { Kind: StepKind.Behave or StepKind.Basic, Result: not StepResult.Forbidden })
        .SelectMany(step => step.Inner.Count > 0 ? Moves(step.Inner) : [step]);
}
