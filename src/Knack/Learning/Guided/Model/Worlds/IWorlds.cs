namespace Knack.Learning.Guided.Model;

/// <summary>A situation with the share of starts that it stands for.</summary>
internal readonly record struct Case(Situation Situation, double Weight);

/// <summary>Simulated worlds that answer as a robot would. The luck of a run says which of them it takes place in.</summary>
internal interface IWorlds
{
    /// <summary>About so many situations that a reset may leave. Their weights sum to 1.</summary>
    IReadOnlyList<Case> Starts(int count, Random random);

    /// <summary>A sensing action's named state, or null if its recording is unfamiliar.</summary>
    string? ReadState(Situation at, int sensor, Luck luck);

    /// <summary>Fills in a sensing action's measures.</summary>
    void ReadNumbers(Situation at, int sensor, Luck luck, Span<double> measures);

    /// <summary>The situation that a sensing action leaves.</summary>
    Situation AfterReading(Situation at, int sensor);

    /// <summary>The situation that a behaviour leaves, or null if the run is lost by it.</summary>
    Situation? Move(Situation at, int action, double[] parameters, Luck luck);

    /// <summary>The chance that the basic behaviour works.</summary>
    double Chance(Situation at, double[] parameters);

    /// <summary>The situation that the basic behaviour leaves when it misses, or null if no further try can succeed.</summary>
    Situation? AfterMiss(Situation at, Luck luck);

    /// <summary>In typical actions.</summary>
    double CostOf(int action, double[] parameters);
}
