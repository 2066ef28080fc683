namespace Knack;

/// <summary>
/// A position and an orientation that a sensing action reports. Rules, hints and reports know a pose named <c>part</c> as the
/// measures <c>part_x</c>, <c>part_y</c> and <c>part_z</c>, and as <c>part_roll</c>, <c>part_pitch</c> and <c>part_yaw</c>. Those
/// three are its turns from the taught orientation about its own x, y and z, in degrees.
/// </summary>
/// <param name="Name">Its name in the robot's answer.</param>
public sealed record PoseMeasure(string Name)
{
    internal const double FullTurn = 360;

    /// <summary>The highest <see cref="Symmetry"/>. Its period is one degree.</summary>
    internal const int MaxSymmetry = 360;

    /// <summary>Two taught orientations are the same within this angle, which allows for rounding to four decimals.</summary>
    private const double SameRadians = 3e-4;

    /// <summary>
    /// The orientation at which its turns are zero. Null takes a skill's first reading in <see cref="Skill.WorksIn"/>, or else
    /// its first reading at all.
    /// </summary>
    public TaughtOrientation? Taught { get; init; }

    /// <summary>The part's own axis that it mainly turns about, such as the one that stands upright on a table.</summary>
    public PoseAxis Axis { get; init; } = PoseAxis.Z;

    /// <summary>How many times in a whole turn the part looks the same, such as 4 for a square.</summary>
    public int Symmetry { get; init; } = 1;

    /// <summary>Whether it looks the same at any angle. That turn is then no measure.</summary>
    public bool IsRound { get; init; }

    /// <summary>The part's own axis of symmetry, or null if that is its <see cref="Axis"/>.</summary>
    public PoseAxis? SymmetryAxis { get; init; }

    /// <summary>Another pose of the same sensing action from which this one is seen, or null to take it as it is given.</summary>
    public string? From { get; init; }

    /// <summary>Whether its offset from that pose is measured along the sensor's axes, and not along that pose's.</summary>
    public bool AlongSensor { get; init; }

    /// <summary>The numbers that can be true, for any of its parts, such as <c>x</c> or <c>yaw</c>.</summary>
    public IReadOnlyList<MeasureRange> Limits { get; init; } = [];

    /// <summary>The positions along x, y and z, and then the turns about them.</summary>
    internal static IReadOnlyList<string> Parts { get; } = ["x", "y", "z", "roll", "pitch", "yaw"];

    internal bool IsSymmetric => IsRound || Symmetry > 1;

    internal PoseAxis SpinAxis => SymmetryAxis ?? Axis;

    /// <summary>The measures that it stands for.</summary>
    internal IEnumerable<Measure> Measures => [.. Positions, .. Turns];

    internal IEnumerable<Measure> Turns =>
        from axis in Enum.GetValues<PoseAxis>()
        where !(IsRound && axis == SpinAxis)
        select MeasureOf(TurnPart(axis)) with { Period = axis == SpinAxis ? FullTurn / Symmetry : FullTurn };

    /// <summary>All that decides its numbers, except the taught orientation.</summary>
    internal string Shape => FormattableString.Invariant(
        $"{Name} {Axis} {(IsRound ? 0 : Symmetry)} {(IsSymmetric ? SpinAxis : Axis)} {From} {AlongSensor}");

    private IEnumerable<Measure> Positions => Enum.GetValues<PoseAxis>().Select(axis => MeasureOf(Parts[(int)axis]));

    /// <summary>Whether it gives the same numbers as a pose whose taught orientation is settled, as a pin's is.</summary>
    internal bool Suits(PoseMeasure settled) => Shape == settled.Shape
        && (Taught is not { } own || settled.Taught is not { } other || own.Rotation.AngleTo(other.Rotation) <= SameRadians);

    internal string PositionAlong(PoseAxis axis) => NameOf(Parts[(int)axis]);

    internal string TurnAbout(PoseAxis axis) => NameOf(TurnPart(axis));

    internal string NameOf(string part) => $"{Name}_{part}";

    private static string TurnPart(PoseAxis axis) => Parts[Parts.Count / 2 + (int)axis];

    private Measure MeasureOf(string part)
    {
        MeasureRange? limits = Limits.FirstOrDefault(range => range.Measure == part);
        return new(NameOf(part)) { Pose = Name, SeenFrom = From, Min = limits?.Min, Max = limits?.Max };
    }
}

/// <summary>The axes of a part's own frame.</summary>
public enum PoseAxis
{
    /// <summary>The axis of roll.</summary>
    X,

    /// <summary>The axis of pitch.</summary>
    Y,

    /// <summary>The axis of yaw.</summary>
    Z,
}
