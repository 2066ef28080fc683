namespace Knack.Learning.Guided.Model;

/// <summary>One condition on a situation, on the steps that led to it, or on the parameters of what is attempted there.</summary>
internal abstract record Literal
{
    public virtual IEnumerable<int> Variables => [];

    /// <summary>It does not hold if it depends on something unknown.</summary>
    public abstract bool Holds(Situation at, double[] parameters);
}

/// <summary>A variable is in one of some states, which are sorted.</summary>
internal sealed record InStates(int Variable, int[] States) : Literal
{
    public override IEnumerable<int> Variables => [Variable];

    public override bool Holds(Situation at, double[] parameters) =>
        !double.IsNaN(at.Values[Variable]) && States.Contains((int)at.Values[Variable]);

    public bool Equals(InStates? other) => other?.Variable == Variable && States.AsSpan().SequenceEqual(other.States);

    public override int GetHashCode() => States.Aggregate(Variable, HashCode.Combine);
}

/// <summary>How a window's centre follows another number: slope × (partner − origin).</summary>
internal readonly record struct Link(int Partner, double Slope, double Origin, double? Period)
{
    public double FromOrigin(double value) => Common.Period.Wrap(value - Origin, Period);
}

/// <summary>
/// A number lies within a half-width of a centre, which may follow other numbers. A dimension is a variable or, counted on from
/// those, a parameter.
/// </summary>
internal sealed record InWindow(int Dimension, double Centre, double HalfWidth, double? Period) : Literal
{
    public Link[] Links { get; init; } = [];

    public override IEnumerable<int> Variables => [Dimension, .. Links.Select(link => link.Partner)];

    /// <summary>A number that follows an angle comes round with it.</summary>
    public double? Turn => Period ?? (Links is [{ Slope: not 0 } link, ..] ? Math.Abs(link.Slope) * link.Period : null);

    public static double Value(int dimension, double[] values, double[] parameters) => dimension < values.Length
        ? values[dimension]
        : dimension - values.Length < parameters.Length ? parameters[dimension - values.Length] : double.NaN;

    public double CentreAt(double[] values, double[] parameters)
    {
        double centre = Centre;
        foreach (Link link in Links)
        {
            centre += link.Slope * link.FromOrigin(Value(link.Partner, values, parameters));
        }

        return centre;
    }

    /// <summary>How far the number is above the centre.</summary>
    public double Offset(double[] values, double[] parameters) =>
        Common.Period.Wrap(Value(Dimension, values, parameters) - CentreAt(values, parameters), Turn);

    public double Offset(Trial trial) => Offset(trial.At.Values, trial.Parameters);

    public override bool Holds(Situation at, double[] parameters) => Math.Abs(Offset(at.Values, parameters)) <= HalfWidth;
}

/// <summary>A condition on the steps so far. It stands for whatever they did that no reading shows.</summary>
internal abstract record OnHistory(bool Negated) : Literal
{
    /// <summary>The actions that it is about.</summary>
    public abstract IEnumerable<int> Actions { get; }

    /// <summary>How far the steps have come towards it. Histories that agree in this have the same future.</summary>
    public abstract int Progress(Situation at);

    public override bool Holds(Situation at, double[] parameters) => Progress(at) == Goal != Negated;

    protected virtual int Goal => 1;
}

/// <summary>Up to three actions have run in this order, with or without others between them. −1 is none.</summary>
internal sealed record After(int First, int Second = -1, int Third = -1, bool Negated = false) : OnHistory(Negated)
{
    public override IEnumerable<int> Actions => new[] { First, Second, Third }.Take(Goal);

    protected override int Goal => Third >= 0 ? 3 : Second >= 0 ? 2 : 1;

    public override int Progress(Situation at)
    {
        int found = 0;
        foreach (int action in at.Actions)
        {
            found += action == found switch { 0 => First, 1 => Second, 2 => Third, _ => -1 } ? 1 : 0;
        }

        return found;
    }
}

/// <summary>An action has run while a variable was in a state.</summary>
internal sealed record AfterIn(int Action, int Variable, int State, bool Negated = false) : OnHistory(Negated)
{
    public override IEnumerable<int> Actions => [Action];

    public override IEnumerable<int> Variables => [Variable];

    public override int Progress(Situation at)
    {
        for (PastStep? step = at.Last; step is not null; step = step.Before.Last)
        {
            if (step.Action == Action && step.Before.Values[Variable] == State)
            {
                return 1;
            }
        }

        return 0;
    }
}

/// <summary>The latest behaviour was this one.</summary>
internal sealed record JustAfter(int Action, bool Negated = false) : OnHistory(Negated)
{
    public override IEnumerable<int> Actions => [Action];

    public override int Progress(Situation at) => at.LastMove?.Action == Action ? 1 : 0;
}

/// <summary>
/// The state that a variable had before its last change. It tells what a reading hides, as when a lid has been shut over a part.
/// It holds once there has been a change.
/// </summary>
internal sealed record StateBefore(int Variable) : OnHistory(Negated: false)
{
    public override IEnumerable<int> Actions => [];

    public override IEnumerable<int> Variables => [Variable];

    /// <returns>The state's index, counted from 1, or 0 if there has been no change.</returns>
    public override int Progress(Situation at)
    {
        for (PastStep? step = at.Last; step is not null; step = step.Before.Last)
        {
            if (Math.Abs(step.Before.Values[Variable] - at.Values[Variable]) > 0)
            {
                return 1 + (int)step.Before.Values[Variable];
            }
        }

        return 0;
    }

    public override bool Holds(Situation at, double[] parameters) => Progress(at) > 0;
}
