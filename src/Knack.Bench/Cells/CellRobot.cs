using Knack.Control;

namespace Knack.Bench.Cells;

/// <summary>A robot in a coded cell. Its calls end at once, and take their time on a simulated clock.</summary>
/// <param name="cell">The cell, which nothing else may step meanwhile.</param>
internal sealed class CellRobot(CodedCell cell) : ISimulatedRobot
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1);

    private readonly SimulatedClock clock = new();
    private int readings;
    private int behaviours;
    private int tries;
    private double[] tried = [];

    /// <summary>If it is set, the check fails in a run that has gone beyond this skill's limits. Play has no limits.</summary>
    public Skill? Limits { get; init; }

    public bool GivesScore { get; init; }

    public TimeProvider Clock => clock;

    private bool IsWithinLimits =>
        Limits is null || (readings <= Limits.MaxReadings && behaviours <= Skill.MaxBehaviours && tries <= Limits.MaxTries);

    public void Reseed(long seed) => cell.Reseed(seed);

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation)
    {
        readings = behaviours = tries = 0;
        clock.Advance(Duration);
        cell.Reset(state);
        return ValueTask.CompletedTask;
    }

    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        cell.Told = arguments;
        return ResetAsync(skill, state, cancellation);
    }

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation)
    {
        readings++;
        clock.Advance(Duration);
        return new(cell.Sense(name));
    }

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
    {
        double[] values = [.. behaviour.Parameters.Select(each => behaviour.Values.GetValueOrDefault(each.Name, double.NaN))];
        if (behaviour.Name == CodedCell.Basic)
        {
            tries++;
            tried = values;
            cell.Try(values);
        }
        else if (behaviour.Name == CodedCell.PutBack)
        {
            cell.Undo();
        }
        else
        {
            behaviours++;
            cell.Act(behaviour.Name, values);
        }

        clock.Advance(TimeSpan.FromSeconds(cell.SecondsOf(behaviour.Name)));
        return new(BehaviourResult.Done);
    }

    /// <summary>Without a reset, only the check hears the arguments. So a cell that has some judges its try anew.</summary>
    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation)
    {
        if (arguments.Count > 0)
        {
            cell.Told = arguments;
            cell.Try(tried);
        }

        return CheckWithScoreAsync(name, cancellation);
    }

    public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(cell.Done && IsWithinLimits);

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        new(new CheckResult(cell.Done && IsWithinLimits, GivesScore ? cell.Score : null));
}
