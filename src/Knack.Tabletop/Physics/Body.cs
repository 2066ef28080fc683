using Jitter2.Dynamics;
using Jitter2.LinearMath;

namespace Knack.Tabletop;

/// <summary>A rigid body of the engine, in SI units. Its pose can be read but not set: only forces move it.</summary>
internal sealed class Body(RigidBody rigid, IReadOnlyList<Cuboid> shape)
{
    public RigidBody Rigid => rigid;

    public Vector3 Position => rigid.Position.FromEngine();

    public Quaternion Orientation => rigid.Orientation.FromEngine();

    public Vector3 Velocity => rigid.Velocity.FromEngine();

    /// <summary>Its cuboids, where they are now.</summary>
    public IEnumerable<Cuboid> Cuboids => shape.Select(cuboid => cuboid.At(Position, Orientation));

    /// <summary>The sum of the contact forces on it during the last step, in newtons.</summary>
    public Vector3 ContactForce()
    {
        JVector sum = JVector.Zero;
        foreach (Arbiter arbiter in rigid.Contacts)
        {
            sum += arbiter.Body1 == rigid ? -Impulse(arbiter) : Impulse(arbiter);
        }

        return sum.FromEngine() / Simulation.TimeStep;
    }

    public bool Presses(Body other) => rigid.Contacts.Any(arbiter =>
        (arbiter.Body1 == other.Rigid || arbiter.Body2 == other.Rigid) && Impulse(arbiter).LengthSquared() > 0);

    private static JVector Impulse(Arbiter arbiter)
    {
        ref ContactData data = ref arbiter.Handle.Data;
        uint solved = data.UsageMask >> 4;
        return Slot(ref data.Contact0, solved & 1) + Slot(ref data.Contact1, solved & 2)
            + Slot(ref data.Contact2, solved & 4) + Slot(ref data.Contact3, solved & 8);

        static JVector Slot(ref ContactData.Contact contact, uint inUse) => inUse == 0
            ? JVector.Zero
            : (contact.Normal * contact.Impulse) + (contact.Tangent1 * contact.TangentImpulse1)
                + (contact.Tangent2 * contact.TangentImpulse2);
    }
}
