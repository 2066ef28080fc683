namespace Knack.Learning.Guided.Model;

/// <summary>How things stand at one moment of a rollout, and how they came to. Instances never change.</summary>
/// <param name="Values">Each variable's number or the index of its state; NaN if it is not known.</param>
/// <param name="Last">The latest action, or null straight after the reset.</param>
/// <param name="Holding">Whether a behaviour has grasped.</param>
internal sealed record Situation(double[] Values, PastStep? Last = null, bool Holding = false)
{
    /// <summary>The actions so far, sensing included, oldest first.</summary>
    public int[] Actions
    {
        get
        {
            if (Last is null)
            {
                return [];
            }

            return Last.Actions ??= [.. Last.Before.Actions, Last.Action];
        }
    }

    /// <summary>The steps so far, latest first.</summary>
    public IEnumerable<PastStep> Steps
    {
        get
        {
            for (PastStep? step = Last; step is not null; step = step.Before.Last)
            {
                yield return step;
            }
        }
    }

    /// <summary>The latest behaviour, or null if there has been none.</summary>
    public PastStep? LastMove
    {
        get
        {
            PastStep? step = Last;
            while (step is { IsReading: true })
            {
                step = step.Before.Last;
            }

            return step;
        }
    }

    public Situation AfterReading(int action) => this with { Last = new(action, [], this) { IsReading = true } };

    public Situation After(int action, double[] parameters, double[] values, bool grasps = false) =>
        new(values, new(action, parameters, this), Holding || grasps);

    public Situation With(int variable, double value)
    {
        double[] values = [.. Values];
        values[variable] = value;
        return this with { Values = values };
    }

    /// <summary>Whether the two agree on these variables, wherever both know them.</summary>
    public bool Agrees(Situation other, int[] variables)
    {
        foreach (int v in variables)
        {
            if (Math.Abs(Values[v] - other.Values[v]) > 0)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>An action with the situation that it began in.</summary>
internal sealed class PastStep(int action, double[] parameters, Situation before)
{
    public int Action => action;

    public double[] Parameters => parameters;

    public Situation Before => before;

    public bool IsReading { get; init; }

    public int[]? Actions { get; set; }
}

/// <summary>Something that was attempted in a situation, and whether it came off.</summary>
internal sealed record Trial(Situation At, double[] Parameters, bool Hit)
{
    /// <summary>Whether its states were only expected, and a slip on the way may well be why it missed.</summary>
    public bool IsExcused { get; init; }

    /// <summary>Whether it was made in the taught situation, straight after the reset.</summary>
    public bool IsTaught { get; init; }

    /// <summary>Whether it was made after a miss in the same rollout.</summary>
    public bool IsRetry { get; init; }

    /// <summary>How near to success the check found it, if it said so.</summary>
    public double? Score { get; init; }

    /// <summary>The value of a variable or, counted on from those, of a parameter.</summary>
    public double this[int dimension] => InWindow.Value(dimension, At.Values, Parameters);
}

/// <summary>One use of a behaviour.</summary>
/// <param name="Before">The situation as far as it was read.</param>
/// <param name="Parameters">The values that were sent.</param>
/// <param name="After">What the readings straight afterwards said of each variable, or NaN.</param>
/// <param name="Completed">Whether the robot carried it out to its end.</param>
internal sealed record Use(Situation Before, double[] Parameters, double[] After, bool Completed)
{
    /// <summary>The named variables whose state before rests on an unwatched move, which may have slipped.</summary>
    public int[] Assumed { get; init; } = [];

    /// <summary>Whether it was carried out and watched, and what was seen cannot be put down to an earlier move.</summary>
    public bool IsTelling => Completed && Assumed.Length == 0 && After.Any(double.IsFinite);
}
