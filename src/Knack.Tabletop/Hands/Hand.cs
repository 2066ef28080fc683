using Jitter2.LinearMath;

namespace Knack.Tabletop;

/// <summary>
/// A free-floating two-finger hand under impedance control. One critically damped spring pulls the fingers' midpoint to the
/// target and another holds their spread. The wrist is rigid: it turns as told.
/// </summary>
internal sealed class Hand
{
    /// <summary>In N/m. A stiffer spring would be unstable at the simulation's time step.</summary>
    public const float MaxStiffness = 2000;

    /// <summary>The most that the controller exerts, in newtons.</summary>
    public const float MaxForce = 50;

    public const float GripForce = 20;
    public const float MaxOpening = 0.09f;
    public const float RubberFriction = 0.9f;

    private const float FingerMass = 0.2f;

    /// <summary>The time constant of the force sensor, in seconds. It keeps a light knock from reading as a crash.</summary>
    private const float SensorLag = 0.02f;

    private readonly Body first;
    private readonly Body second;

    /// <summary>Adds the hand at its home, with this gap between the fingers, which then close.</summary>
    public Hand(Simulation simulation, HandPose home, float gap, float friction)
    {
        Home = Target = home;
        var pad = new Cuboid(Material.Finger, new Vector3(0, 0, FingerSize.Z / 2), FingerSize);
        Vector3 spread = (home with { Opening = gap }).Spread;
        first = simulation.AddFinger(this, pad, home.Position + spread, home.Orientation, FingerMass, friction);
        second = simulation.AddFinger(this, pad, home.Position - spread, home.Orientation, FingerMass, friction);
    }

    /// <summary>Width, thickness and length.</summary>
    public static Vector3 FingerSize => new(0.02f, 0.008f, 0.07f);

    /// <summary>Where it waits between actions, closed.</summary>
    public HandPose Home { get; }

    public HandPose Target { get; private set; }

    public Vector3 Position => (first.Position + second.Position) / 2;

    /// <summary>The measured gap between the fingers.</summary>
    public float Opening => Spread.Y * 2 - FingerSize.Y;

    /// <summary>The contact force on the whole hand, as its sensor has it.</summary>
    public Vector3 Force { get; private set; }

    /// <summary>Whether something keeps the fingers from closing.</summary>
    public bool IsFull => Opening > Target.Opening + 0.004f;

    /// <summary>The fingers, drawn out to a palm and a wrist. Those two are for the eye and collide with nothing.</summary>
    public IEnumerable<Cuboid> Cuboids
    {
        get
        {
            Vector3 spread = Spread, half = FingerSize / 2;
            float knuckles = FingerSize.Z + MathF.Abs(spread.Z), span = spread.Y + half.Y + 0.004f;
            Cuboid[] cuboids =
            [
                Finger(spread), Finger(-spread),
                new(Material.Palm, new(0, 0, knuckles + 0.009f), new(0.026f, 2 * span, 0.018f)),
                new(Material.Palm, new(0, 0, knuckles + 0.033f), new(0.018f, 0.018f, 0.03f)),
            ];
            return cuboids.Select(cuboid => cuboid.At(Position, first.Orientation));

            Cuboid Finger(Vector3 tip) =>
                Cuboid.Between(Material.Finger, tip - half with { Z = 0 }, (tip + half) with { Z = knuckles });
        }
    }

    /// <summary>From the midpoint to the first fingertip, in the hand's own frame.</summary>
    private Vector3 Spread => ToOwnFrame((first.Position - second.Position) / 2);

    public Vector3 ToOwnFrame(Vector3 vector) => Vector3.Transform(vector, Quaternion.Conjugate(first.Orientation));

    public bool Touches(Body body) => first.Presses(body) || second.Presses(body);

    /// <summary>Lets the spring go slack by moving its target to where the hand is.</summary>
    public void Yield() => Target = new HandPose(Position, Target.Orientation, Target.Opening) { Stagger = Target.Stagger };

    /// <summary>Applies one step's impulses towards the next target.</summary>
    public void Drive(HandPose next)
    {
        Vector3 pull = Spring(
            next.Stiffness,
            2 * FingerMass,
            Target.Position - Position,
            ((next.Position - Target.Position) / Simulation.TimeStep) - ((first.Velocity + second.Velocity) / 2));
        pull *= MaxForce / MathF.Max(MaxForce, pull.Length());
        pull -= next.Forward * MathF.Max(0, Vector3.Dot(pull, next.Forward) - next.Thrust);

        Vector3 across = Vector3.Transform(Vector3.UnitY, Target.Orientation);
        Vector3 stretch = Target.Spread - ((first.Position - second.Position) / 2);
        stretch -= across * MathF.Min(0, Vector3.Dot(stretch, across) + (GripForce / MaxStiffness));
        Vector3 spread = Spring(
            MaxStiffness,
            FingerMass,
            stretch,
            ((next.Spread - Target.Spread) / Simulation.TimeStep) - ((first.Velocity - second.Velocity) / 2));

        Push(first, (pull / 2) + spread, next.Orientation);
        Push(second, (pull / 2) - spread, next.Orientation);
        Target = next;
    }

    /// <summary>Reads the force sensor after a step.</summary>
    public void Feel() =>
        Force = Vector3.Lerp(Force, first.ContactForce() + second.ContactForce(), Simulation.TimeStep / SensorLag);

    private static Vector3 Spring(float stiffness, float mass, Vector3 stretch, Vector3 stretchRate) =>
        (stiffness * stretch) + (2 * MathF.Sqrt(stiffness * mass) * stretchRate);

    private static void Push(Body finger, Vector3 force, Quaternion orientation)
    {
        finger.Rigid.ApplyImpulse((force * Simulation.TimeStep).ToEngine());
        Quaternion turn = orientation * Quaternion.Conjugate(finger.Orientation);
        finger.Rigid.AngularVelocity = new JVector(turn.X, turn.Y, turn.Z) * MathF.CopySign(2 / Simulation.TimeStep, turn.W);
    }
}
