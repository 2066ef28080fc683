namespace Knack.Tabletop;

/// <summary>Both hands, moved in step. This is all that an action can act with.</summary>
internal sealed class HandPair(Simulation simulation, float gap, float fingerFriction)
{
    /// <summary>The force on either hand, in newtons, that ends an action.</summary>
    public const float ForceLimit = 30;

    /// <summary>Mean speeds of a free move, in m/s and °/s.</summary>
    private const float Speed = 0.6f, TurnSpeed = 240;

    private bool guarded = true;

    /// <summary>Comes after every step of the simulation.</summary>
    public event Action? Stepped;

    /// <summary>Where the right hand waits, and holds what it has grasped.</summary>
    public static Vector3 RightHome => new(0.19f, 0, 0.22f);

    public static Vector3 LeftHome => RightHome with { X = -RightHome.X };

    public Hand Left { get; } = new(simulation, new HandPose(LeftHome, Quaternion.Identity), 0, fingerFriction);

    public Hand Right { get; } = new(simulation, new HandPose(RightHome, Quaternion.Identity), gap, fingerFriction);

    public CancellationToken Cancellation { get; set; }

    /// <summary>Runs for a time, asking for both targets at each share of it from 0 to 1.</summary>
    /// <exception cref="ActionStoppedException">The force limit was passed.</exception>
    public void Follow(float seconds, Func<float, (HandPose Left, HandPose Right)> path)
    {
        int steps = Math.Max(1, (int)MathF.Round(seconds * Simulation.StepsPerSecond));
        for (int step = 1; step <= steps; step++)
        {
            Cancellation.ThrowIfCancellationRequested();
            (HandPose left, HandPose right) = path((float)step / steps);
            Left.Drive(left);
            Right.Drive(right);
            simulation.Step();
            Left.Feel();
            Right.Feel();
            Stepped?.Invoke();
            if (guarded && MathF.Max(Left.Force.Length(), Right.Force.Length()) > ForceLimit)
            {
                throw new ActionStoppedException("force limit");
            }
        }
    }

    /// <summary>Follows a path, starting and stopping smoothly.</summary>
    public void Sweep(float seconds, Func<float, (HandPose Left, HandPose Right)> path) =>
        Follow(seconds, share => path(share * share * (3 - (2 * share))));

    /// <summary>Moves in a straight line. A hand without a new pose stays.</summary>
    public void Move(float seconds, HandPose? left = null, HandPose? right = null)
    {
        HandPose fromLeft = Left.Target, fromRight = Right.Target;
        HandPose toLeft = left ?? fromLeft, toRight = right ?? fromRight;
        Sweep(seconds, share => (HandPose.Blend(fromLeft, toLeft, share), HandPose.Blend(fromRight, toRight, share)));
    }

    public void Wait(float seconds) => Follow(seconds, _ => (Left.Target, Right.Target));

    /// <summary>Moves over whatever is on the table: up first, and down last.</summary>
    public void Travel(HandPose? left = null, HandPose? right = null)
    {
        HandPose fromLeft = Left.Target, fromRight = Right.Target, toLeft = left ?? fromLeft, toRight = right ?? fromRight;
        Sweep(
            MathF.Max(TravelTime(fromLeft, toLeft), TravelTime(fromRight, toRight)),
            share => (Arch(fromLeft, toLeft, share), Arch(fromRight, toRight, share)));
    }

    /// <summary>Backs out of any contact and goes home. The force limit is off, since it may be what ended the action.</summary>
    public void Withdraw()
    {
        if (Left.Target == Left.Home && Right.Target == Right.Home)
        {
            return;
        }

        guarded = false;
        Left.Yield();
        Right.Yield();
        Travel(Left.Home, Right.Home);
        Follow(0.1f, _ => (Left.Home, Right.Home));
        guarded = true;
    }

    private static float TravelTime(HandPose from, HandPose to)
    {
        float level = (to.Position - from.Position).AsVector2().Length();
        float climb = (2 * Cruise(from, to)) - from.Position.Z - to.Position.Z;
        return MathF.Max((level + climb) / Speed, Turn.Between(from.Orientation, to.Orientation) / TurnSpeed);
    }

    private static float Cruise(HandPose from, HandPose to) => MathF.Max(RightHome.Z, MathF.Max(from.Position.Z, to.Position.Z));

    /// <summary>Up, across and down, each leg taking its share of the way and overlapping the next to round the corner.</summary>
    private static HandPose Arch(HandPose from, HandPose to, float share)
    {
        const float Overlap = 0.08f;
        if (from == to)
        {
            return to;
        }

        float up = Cruise(from, to) - from.Position.Z, down = Cruise(from, to) - to.Position.Z;
        float across = MathF.Max(0.1f, (to.Position - from.Position).AsVector2().Length());
        float way = share * (up + across + down);
        float risen = Leg(0, up + Overlap), fallen = Leg(up + across - Overlap, up + across + down);
        float crossed = Leg(up - MathF.Min(Overlap, up / 3), up + across + MathF.Min(Overlap, down / 3));
        HandPose pose = HandPose.Blend(from, to, crossed);
        return pose with { Position = pose.Position with { Z = from.Position.Z + (up * risen) - (down * fallen) } };

        float Leg(float start, float end) => (1 - MathF.Cos(MathF.PI * Math.Clamp((way - start) / (end - start), 0, 1))) / 2;
    }
}
