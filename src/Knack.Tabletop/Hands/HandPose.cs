namespace Knack.Tabletop;

/// <summary>What a hand is told to do at one instant.</summary>
/// <param name="Position">The point midway between the fingertips.</param>
/// <param name="Orientation">Unturned, the fingers point down and open along y.</param>
/// <param name="Opening">The gap between the fingers. They close on an object with <see cref="Hand.GripForce"/> at most.</param>
internal readonly record struct HandPose(Vector3 Position, Quaternion Orientation, float Opening = 0)
{
    /// <summary>How far the first finger, the one towards +y, reaches beyond the second.</summary>
    public float Stagger { get; init; }

    /// <summary>The spring that pulls the hand to <see cref="Position"/>, in N/m.</summary>
    public float Stiffness { get; init; } = Hand.MaxStiffness;

    /// <summary>The most force with which it pushes in the direction of its fingers, in newtons.</summary>
    public float Thrust { get; init; } = Hand.MaxForce;

    /// <summary>The direction in which the fingers point.</summary>
    public Vector3 Forward => Vector3.Transform(-Vector3.UnitZ, Orientation);

    /// <summary>From <see cref="Position"/> to the first fingertip.</summary>
    public Vector3 Spread => Vector3.Transform(new Vector3(0, Opening + Hand.FingerSize.Y, -Stagger) / 2, Orientation);

    /// <summary>A level hand that opens sideways. At heading 0° it points away from the robot, at 90° to the left.</summary>
    public static Quaternion Level(float heading) => Turn.AboutZ(heading) * Turn.AboutX(90) * Turn.AboutZ(90);

    /// <summary>Blends the geometry. Stiffness and thrust are those of <paramref name="to"/> at once.</summary>
    public static HandPose Blend(HandPose from, HandPose to, float share) => to with
    {
        Position = Vector3.Lerp(from.Position, to.Position, share),
        Orientation = Quaternion.Slerp(from.Orientation, to.Orientation, share),
        Opening = float.Lerp(from.Opening, to.Opening, share),
        Stagger = float.Lerp(from.Stagger, to.Stagger, share),
    };

    public HandPose Moved(Vector3 by) => this with { Position = Position + by };

    public HandPose Advanced(float distance) => Moved(Forward * distance);

    /// <summary>Carried around a point as if fixed to something that turns there.</summary>
    public HandPose Swung(Vector3 pivot, Quaternion turn) =>
        this with { Position = pivot + Vector3.Transform(Position - pivot, turn), Orientation = turn * Orientation };
}
