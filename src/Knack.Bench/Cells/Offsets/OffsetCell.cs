namespace Knack.Bench.Cells.Offsets;

/// <summary>
/// A part and a goal lie anywhere on a table, and a blind motion was taught with both in the middle. The motion takes offsets,
/// which have to follow what a camera sees. The sizes are those measured on Meta-World's Sawyer arm, in metres.
/// </summary>
internal abstract class OffsetCell : CodedCell
{
    protected const int X = 0, Y = 1, Z = 2;
    protected const string Part = "part", Goal = "goal";

    private const double CameraNoise = 0.003;

    /// <summary>How far the part may be from the gripper's middle along the fingers, and across them.</summary>
    private const double AlongFingers = 0.015, AcrossFingers = 0.025;

    private readonly double[] goalReach;

    /// <param name="seed">Fixes the laws.</param>
    /// <param name="goalReach">How far the goal may lie from the taught one, along two axes or three.</param>
    /// <param name="mount">Draws the camera's mount, or is null for one that is aligned with the robot.</param>
    protected OffsetCell(long seed, double[] goalReach, Func<Random, CameraMount>? mount = null)
        : base(seed)
    {
        this.goalReach = goalReach;
        Idle = 2;
        Fault = 0;
        Miss = 0;
        MaxReadings = 3;
        TargetSuccess = 0.8;
        WorksIn = Taught;
        Mount = mount?.Invoke(Laws) ?? CameraMount.Aligned;
        TaughtPart = [Laws.Uniform(-0.3, 0.3), Laws.Uniform(0.4, 0.7)];
        TaughtGoal = [TaughtPart[X], TaughtPart[Y] + 0.2, .. goalReach.Length > Z ? [0.175] : Array.Empty<double>()];
        PartAt = [.. TaughtPart];
        GoalAt = [.. TaughtGoal];
        IEnumerable<Measure> MeasuresOf(string thing, int axes) => "xyz"[..axes].Select(axis => new Measure($"{thing}_{axis}"));
        AddMeasures("camera", [.. MeasuresOf(Part, 2), .. MeasuresOf(Goal, goalReach.Length), new("brightness")], ReadCamera);
    }

    /// <summary>For each of the basic behaviour's parameters, the measure that it has to follow.</summary>
    public abstract IReadOnlyList<string> Sources { get; }

    protected CameraMount Mount { get; }

    protected double[] TaughtPart { get; }

    protected double[] TaughtGoal { get; }

    protected double[] PartAt { get; private set; }

    protected double[] GoalAt { get; private set; }

    /// <summary>An offset that reaches so far to either side.</summary>
    protected static Parameter Offset(string name, double reach) => new(name, -reach, reach);

    protected static double Distance(double[] one, double[] other) =>
        Math.Sqrt(one.Zip(other, (a, b) => CellMath.Square(a - b)).Sum());

    protected override void Scatter()
    {
        PartAt = [TaughtPart[X] + Luck.Uniform(-0.1, 0.1), TaughtPart[Y] + Luck.Uniform(-0.05, 0.05)];
        GoalAt = [.. TaughtGoal.Zip(goalReach, (middle, reach) => middle + Luck.Uniform(-reach, reach))];
    }

    protected override void Prepare(string state)
    {
        PartAt = [.. TaughtPart];
        GoalAt = [.. TaughtGoal];
    }

    /// <summary>Whether the gripper takes the part if it closes so far from the taught place.</summary>
    protected bool Grips(double dx, double dy) =>
        Math.Abs(TaughtPart[X] + dx - PartAt[X]) < AlongFingers && Math.Abs(TaughtPart[Y] + dy - PartAt[Y]) < AcrossFingers;

    /// <summary>How far the camera sees a thing from where it was taught.</summary>
    protected double Shift(CellNumbers seen, string thing, int axis) =>
        Mount.Find(seen, thing, axis) - (thing == Part ? TaughtPart : TaughtGoal)[axis];

    private double?[] ReadCamera()
    {
        double[] Seen(double[] point) => Mount.Show([.. point.Select(each => each + Noise(CameraNoise))]);
        return [.. Seen(PartAt), .. Seen(GoalAt), Luck.Uniform(80, 160)];
    }
}
