namespace Knack.Learning.Guided.Model;

/// <summary>How the values that are said to work in the taught situation have fared there.</summary>
internal sealed class TaughtValues
{
    /// <summary>They are given up once their misses lead their successes by so many.</summary>
    private const int MissesToRefute = 3;

    /// <summary>Each parameter without a taught value has to be searched for, which excuses so many further misses.</summary>
    private const int MissesPerUntaught = 9;

    private readonly IReadOnlyList<Dial> declared;

    public TaughtValues(WorldModel model)
    {
        declared = model.Words.ParametersOf(model.Words.Basic);
        List<Trial> tries = [.. model.Goal.Trials.Where(trial => trial.IsTaught && WereSentIn(trial))];
        Successes = tries.Count(trial => trial.Hit);
        Misses = tries.Count - Successes;
    }

    public int Successes { get; }

    public int Misses { get; }

    /// <summary>That is known only if no parameter without a taught value can be to blame.</summary>
    public bool AreRefuted => declared.Count > 0 && Untaught == 0 && AreDoubted;

    private int Untaught => declared.Count(each => each.Taught is null);

    private bool AreDoubted => Misses - Successes >= MissesToRefute + MissesPerUntaught * Untaught;

    /// <summary>Some values for the taught situation, with the taught ones in their place while those are believed.</summary>
    public double[] Into(double[] values) =>
        AreDoubted ? values : [.. values.Zip(declared, (value, parameter) => parameter.Taught ?? value)];

    private bool WereSentIn(Trial trial) =>
        trial.Parameters.Zip(declared).All(pair => pair.Second.Taught is not { } taught || pair.First == taught);
}
