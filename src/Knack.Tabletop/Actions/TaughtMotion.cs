namespace Knack.Tabletop;

/// <summary>
/// A trajectory read as targets for the hands. Plain column names are the right hand's and those with <c>left_</c> the left's.
/// What a hand has no column for stays as it is at home.
/// </summary>
internal sealed class TaughtMotion
{
    private const string LeftPrefix = "left_";
    private const float LongestSeconds = 60, Reach = 1, MaxStagger = 0.06f, MinStiffness = 10;

    private static readonly string[] Columns =
        ["x", "y", "z", "qw", "qx", "qy", "qz", "opening", "stagger", "stiffness", "thrust"];

    private readonly Trajectory trajectory;
    private readonly Dictionary<string, int> columns = [];

    /// <exception cref="RobotFaultException">The hands cannot make sense of it.</exception>
    public TaughtMotion(string name, Trajectory trajectory)
    {
        this.trajectory = trajectory;
        foreach ((int index, string column) in trajectory.Channels.Index())
        {
            columns[column] = Columns.Any(known => column == known || column == LeftPrefix + known)
                ? index
                : throw new RobotFaultException($"The motion '{name}' has a column '{column}'. "
                    + $"The tabletop's hands follow {string.Join(", ", Columns)}, and the same with {LeftPrefix} in front.");
        }

        if (trajectory.Time[^1] - trajectory.Time[0] > LongestSeconds)
        {
            throw new RobotFaultException($"The motion '{name}' takes longer than the tabletop's limit of {LongestSeconds} s.");
        }
    }

    /// <summary>
    /// Travels to the start and follows the motion, given as if <paramref name="frame"/> stood square at the origin.
    /// </summary>
    /// <exception cref="ActionStoppedException">It leaves the hands' reach, or runs into the force limit.</exception>
    public void Follow(HandPair hands, Sighting frame)
    {
        HandPose[] left = Poses(LeftPrefix, hands.Left.Home, frame), right = Poses("", hands.Right.Home, frame);
        if (!left.Concat(right).All(IsPossible))
        {
            throw new ActionStoppedException("out of reach");
        }

        double[] time = trajectory.Time.ToArray();
        int row = 0;
        hands.Travel(left[0], right[0]);
        hands.Follow((float)(time[^1] - time[0]), share =>
        {
            double now = double.Lerp(time[0], time[^1], share);
            while (row + 1 < time.Length && time[row + 1] <= now)
            {
                row++;
            }

            int next = Math.Min(row + 1, time.Length - 1);
            float between = next == row ? 0 : (float)((now - time[row]) / (time[next] - time[row]));
            return (HandPose.Blend(left[row], left[next], between), HandPose.Blend(right[row], right[next], between));
        });
    }

    private static bool IsPossible(HandPose pose) =>
        pose.Position.Length() < Reach && float.IsFinite(pose.Spread.Length() + pose.Stiffness + pose.Thrust);

    private HandPose[] Poses(string prefix, HandPose home, Sighting frame)
    {
        bool moves = Columns.Any(column => columns.ContainsKey(prefix + column));
        return [.. Enumerable.Range(0, trajectory.Length).Select(row => moves ? frame.Place(Pose(row, prefix, home)) : home)];
    }

    private HandPose Pose(int row, string prefix, HandPose home)
    {
        var position = new Vector3(Read("x", home.Position.X), Read("y", home.Position.Y), Read("z", home.Position.Z));
        var orientation = new Quaternion(Read("qx", 0), Read("qy", 0), Read("qz", 0), Read("qw", 1));
        return new HandPose(position, Quaternion.Normalize(orientation), Math.Clamp(Read("opening", 0), 0, Hand.MaxOpening))
        {
            Stagger = Math.Clamp(Read("stagger", 0), -MaxStagger, MaxStagger),
            Stiffness = Math.Clamp(Read("stiffness", home.Stiffness), MinStiffness, Hand.MaxStiffness),
            Thrust = Math.Clamp(Read("thrust", home.Thrust), 0, Hand.MaxForce),
        };

        float Read(string column, float otherwise) =>
            columns.TryGetValue(prefix + column, out int index) ? (float)trajectory.Row(row)[index] : otherwise;
    }
}
