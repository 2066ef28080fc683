using Knack.Motion;

namespace Knack.Skills;

/// <summary>A taught motion whose start, goal and duration are parameters of its behaviour.</summary>
/// <param name="Primitive">The motion as it was taught.</param>
/// <param name="Parameters">They have passed <see cref="VariationProblems"/>.</param>
internal sealed record VariedMotion(MovementPrimitive Primitive, IReadOnlyList<Parameter> Parameters)
{
    public bool Has(string parameter) => Parameters.Any(each => each.Name == parameter);

    /// <param name="values">The values by parameter. One that is missing is neutral.</param>
    public Trajectory Generate(IReadOnlyDictionary<string, double> values) =>
        Primitive.Sample(EndAt(MotionAspect.Start, values), EndAt(MotionAspect.Goal, values), SecondsAt(values));

    public double SecondsAt(IReadOnlyDictionary<string, double> values) =>
        Parameters.FirstOrDefault(each => each.Name == MotionAspect.Duration)?.ChosenFrom(values) ?? Primitive.Seconds;

    /// <summary>The first or last row of the path.</summary>
    public double[] EndAt(string end, IReadOnlyDictionary<string, double> values)
    {
        double[] row = [.. end == MotionAspect.Start ? Primitive.Start : Primitive.Goal];
        double[] degrees = new double[MotionAspect.Turns.Count];
        foreach (Parameter parameter in Parameters)
        {
            if (MotionAspect.Of(parameter.Name) is not { } aspect || aspect.End != end)
            {
                continue;
            }

            if (aspect.ColumnIn(Primitive) is { } column)
            {
                row[column] += parameter.ChosenFrom(values);
            }
            else
            {
                degrees[MotionAspect.Turns.ToList().IndexOf(aspect.Part)] = parameter.ChosenFrom(values);
            }
        }

        return Array.TrueForAll(degrees, angle => angle == 0) ? row : Turned(row, degrees);
    }

    private double[] Turned(double[] row, double[] degrees)
    {
        MotionColumns columns = Primitive.Columns;
        QuaternionColumns orientation = columns.Orientations[0];
        Rotation turn = new AngleColumns([0, 1, 2], AngleForm.Rpy, Turn: 360).Read(degrees);
        double[] state = columns.ToState(row);
        orientation.Write(state, turn * orientation.Read(state));
        return columns.ToRow(state, row);
    }
}
