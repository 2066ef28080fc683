using Jitter2;
using Jitter2.Collision;
using Jitter2.Collision.Shapes;
using Jitter2.Dynamics;
using Jitter2.Dynamics.Constraints;
using Jitter2.LinearMath;

namespace Knack.Tabletop;

/// <summary>One world of rigid bodies. The same calls give the same result, bit for bit, on one kind of processor.</summary>
internal sealed class Simulation : IDisposable
{
    public const int StepsPerSecond = 250;
    public const float TimeStep = 1f / StepsPerSecond;
    public const float Gravity = 9.81f;

    /// <summary>The engine takes the larger friction of a pair, so this low one leaves the say to each object.</summary>
    private const float FurnitureFriction = 0.2f;

    private readonly World world = new()
    {
        Gravity = new Vector3(0, 0, -Gravity).ToEngine(),
        SolveMode = SolveMode.Deterministic,
        SolverIterations = (12, 4),
        BroadPhaseFilter = new SameHandFilter(),
    };

    private readonly List<Body> scenery = [];

    /// <summary>The furniture and the objects, without the fingers.</summary>
    public IReadOnlyList<Body> Scenery => scenery;

    public void AddFurniture(IReadOnlyList<Cuboid> cuboids)
    {
        Body body = Create(cuboids, Vector3.Zero, Quaternion.Identity, FurnitureFriction);
        body.Rigid.MotionType = MotionType.Static;
        scenery.Add(body);
    }

    /// <summary>
    /// Adds an object with its centre of mass at its cuboids' origin and the inertia of a solid box around them.
    /// </summary>
    public Body AddObject(IReadOnlyList<Cuboid> cuboids, Vector3 position, Quaternion orientation, float mass, float friction)
    {
        Body body = Create(cuboids, position, orientation, friction);
        Vector3 half = Units.PerMetre * cuboids.Select(each => Vector3.Abs(each.Centre) + each.Extent).Aggregate(Vector3.Max);
        Vector3 moment = half * half * mass / 3;
        var inertia = new JSymmetricMatrix { M11 = moment.Y + moment.Z, M22 = moment.X + moment.Z, M33 = moment.X + moment.Y };
        body.Rigid.SetMassInertia(inertia, mass);

        // An object that has come to rest sleeps until it is touched, which saves much of the time while the hands travel.
        body.Rigid.DeactivationThreshold = (0.02f, 0.002f * Units.PerMetre);
        body.Rigid.DeactivationTime = TimeSpan.FromSeconds(0.06);
        scenery.Add(body);
        return body;
    }

    /// <summary>Adds a weightless body that no contact can turn, and that passes through the others of the same hand.</summary>
    public Body AddFinger(Hand hand, Cuboid pad, Vector3 position, Quaternion orientation, float mass, float friction)
    {
        Body body = Create([pad], position, orientation, friction);
        body.Rigid.Tag = hand;
        body.Rigid.AffectedByGravity = false;
        body.Rigid.DeactivationThreshold = (0, 0);
        body.Rigid.SetMassInertia(default(JSymmetricMatrix), 1 / mass, setAsInverse: true);

        // Otherwise a slippery pad would borrow the friction of whatever it touches.
        body.Rigid.BeginCollide += arbiter => arbiter.Handle.Data.Friction = friction;
        return body;
    }

    /// <summary>Adds a hinge that resists turning with a torque of up to <paramref name="friction"/>, in newton metres.</summary>
    public void AddHinge(Body first, Body second, Vector3 point, Vector3 axis, float friction = 0)
    {
        JointDrive drive = friction > 0 ? JointDrive.Motor : JointDrive.None;
        var hinge = new HingeJoint(world, first.Rigid, second.Rigid, point.ToEngine(), JVector.Normalize(axis.ToEngine()), drive);
        hinge.Motor?.MaximumTorque = friction * Units.PerMetre * Units.PerMetre;
    }

    public void Step() => world.Step(TimeStep, multiThread: false);

    public void Dispose() => world.Dispose();

    private Body Create(IReadOnlyList<Cuboid> cuboids, Vector3 position, Quaternion orientation, float friction)
    {
        RigidBody rigid = world.CreateRigidBody();
        rigid.Position = position.ToEngine();
        rigid.Orientation = orientation.ToEngine();
        rigid.Friction = friction;
        rigid.Damping = (0, 0);
        foreach (Cuboid cuboid in cuboids)
        {
            var box = new BoxShape(cuboid.Size.ToEngine());
            rigid.AddShape(
                cuboid.Centre == Vector3.Zero ? box : new TransformedShape(box, cuboid.Centre.ToEngine()),
                MassInertiaUpdateMode.Preserve);
        }

        return new Body(rigid, cuboids);
    }

    private sealed class SameHandFilter : IBroadPhaseFilter
    {
        public bool Filter(IDynamicTreeProxy proxyA, IDynamicTreeProxy proxyB) =>
            ((RigidBodyShape)proxyA).RigidBody!.Tag is not { } hand || hand != ((RigidBodyShape)proxyB).RigidBody!.Tag;
    }
}
