using System.Text.Json;

namespace Knack.Tabletop;

/// <summary>The preparatory behaviours. They know an object only as the box that the camera fits to it.</summary>
internal sealed class Behaviours(HandPair hands, DepthCamera camera)
{
    /// <summary>The room left between a fingertip and the object before it advances, in metres.</summary>
    public const float Standoff = 0.015f;

    /// <summary>The height at which a level hand clears the table and still meets a book.</summary>
    public const float Low = 0.015f;

    /// <summary>How far from the spot a push may end along an axis, in metres. Beyond it the hands meet furniture.</summary>
    private const float PushReach = 0.13f;

    private static readonly Dictionary<string, Action<Behaviours, JsonElement?>> ByName = new()
    {
        ["rotate"] = (self, args) => self.Rotate(Degrees(args), inPlace: Arg(args, "in-place")?.ValueKind == JsonValueKind.True),
        ["rotate-90"] = (self, _) => self.Rotate(90),
        ["rotate-180"] = (self, _) => self.Rotate(180),
        ["rotate-270"] = (self, _) => self.Rotate(270),
        ["flip"] = (self, _) => self.Flip(),
        ["simple-grasp"] = (self, _) => self.Grasp(),
        ["push-back"] = (self, _) => self.PushBack(self.Find()),
        ["push"] = (self, args) => self.Push(new(Metres(args, "right"), Metres(args, "away"), 0)),
        ["fetch-book"] = (self, _) => self.Tidying.FetchBook(),
        ["put-down"] = (self, _) => self.Tidying.PutDown(),
    };

    public static IEnumerable<string> Known => ByName.Keys;

    private Tidying Tidying => new(hands, camera);

    /// <exception cref="RobotFaultException">The tabletop has no such behaviour, or its arguments make no sense.</exception>
    public void Perform(Behaviour behaviour)
    {
        if (behaviour.Trajectory is { } trajectory)
        {
            var motion = new TaughtMotion(behaviour.Name, trajectory);
            motion.Follow(hands, Arg(behaviour.Args, "frame")?.ToString() switch
            {
                null or "table" => default,
                "object" => Find(),
                string frame => throw new RobotFaultException($"A motion's frame must be table or object, not '{frame}'."),
            });
        }
        else
        {
            // Any name will do for a rotation, so that a project can have several.
            string name = Arg(behaviour.Args, "degrees") is null ? behaviour.Name : "rotate";
            Names.Find(ByName, name, "behaviour")(this, behaviour.Args);
        }
    }

    /// <summary>Stops the action if the right hand, which every action needs, holds something.</summary>
    public void RequireEmptyHand()
    {
        if (hands.Right.IsFull)
        {
            throw new ActionStoppedException("the hand is full");
        }
    }

    /// <summary>Brings an object that has strayed back in front of the robot, square with the table, and looks again.</summary>
    public Sighting PushBack(Sighting seen)
    {
        if (seen.Foot.Length() < 0.04f && MathF.Abs(seen.Yaw) < 22)
        {
            return seen;
        }

        Steer(seen, -seen.Yaw, -seen.Foot);
        hands.Withdraw();
        return Find();
    }

    private static JsonElement? Arg(JsonElement? args, string name) =>
        args is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(name, out JsonElement value) ? value : null;

    private static float Degrees(JsonElement? args) =>
        Arg(args, "degrees") is { ValueKind: JsonValueKind.Number } number && double.IsFinite(number.GetDouble())
            ? (float)(number.GetDouble() % 360)
            : throw new RobotFaultException("A rotation needs its angle as a number, such as args: {degrees: 45}.");

    private static float Metres(JsonElement? args, string name) => Arg(args, name) switch
    {
        null => 0,
        { ValueKind: JsonValueKind.Number } number => (float)number.GetDouble(),
        _ => throw new RobotFaultException($"A push needs '{name}' as a number of metres, such as args: {{{name}: 0.05}}."),
    };

    private Sighting Find()
    {
        RequireEmptyHand();
        return camera.Look() ?? throw new ActionStoppedException("no object in view");
    }

    /// <summary>
    /// Turns the object anticlockwise, the shorter way round, and in steps so that the hands never cross. Unless it is to stay in
    /// place, it ends on the spot in front of the robot.
    /// </summary>
    private void Rotate(float degrees, bool inPlace = false)
    {
        float turn = MathF.IEEERemainder(degrees, 360);
        if (MathF.Abs(turn) > 90)
        {
            turn /= 2;
            Step(Find());
            hands.Withdraw();
        }

        Step(Find());

        void Step(Sighting seen) => Steer(seen, turn, inPlace ? Vector3.Zero : -seen.Foot);
    }

    private void Push(Vector3 shift)
    {
        Sighting seen = Find();
        if (!Vector3.LessThanAll(Vector3.Abs(seen.Foot + shift), new(PushReach)))
        {
            throw new ActionStoppedException("out of reach");
        }

        Steer(seen, 0, shift);
    }

    /// <summary>Clamps the object between the hands, and turns it while sliding it over the table.</summary>
    private void Steer(Sighting seen, float degrees, Vector3 shift)
    {
        const float Clamp = 6;
        HandPose left = seen.Facing(270, Low, Standoff, opening: 0.015f), right = seen.Facing(90, Low, Standoff, opening: 0.015f);
        hands.Travel(left, right);
        left = left.Advanced(Standoff + 0.004f);
        right = right.Advanced(Standoff + 0.02f) with { Thrust = Clamp };
        hands.Move(0.3f, left, right);
        float seconds = 0.2f + MathF.Max(MathF.Abs(degrees) / 150, shift.Length() / 0.3f);
        hands.Sweep(seconds, share => (Carry(left, share), Carry(right, share)));
        hands.Move(0.2f, hands.Left.Target.Advanced(-0.02f), hands.Right.Target.Advanced(-0.04f));

        HandPose Carry(HandPose pose, float share) =>
            pose.Swung(seen.Foot, Turn.AboutZ(degrees * share)).Moved(shift * share);
    }

    /// <summary>
    /// Squeezes the object just under its top, and takes the right hand up and over on a circle about the left one.
    /// A flat object is turned over by that, and a lid is thrown open. The camera then checks that it is still in one piece.
    /// </summary>
    private void Flip()
    {
        const float Squeeze = 5, Nudge = 2, Steep = 70, Over = 125;
        Sighting seen = PushBack(Find());
        Quaternion square = Turn.AboutZ(seen.Yaw);
        Vector3 toLeft = Vector3.Transform(-Vector3.UnitX, square), axis = Vector3.Transform(-Vector3.UnitY, square);

        // The left hand's fingers hang down as a wall, which the object's edge cannot climb.
        var foot = new Vector3(-(seen.Size.X + Hand.FingerSize.X) / 2, 0, MathF.Max(0.002f, seen.Size.Z - 0.09f));
        HandPose wall = seen.Place(new HandPose(foot, Quaternion.Identity, Math.Clamp(seen.Size.Y - 0.03f, 0, Hand.MaxOpening)));
        HandPose right = seen.Facing(90, MathF.Max(Low, seen.Size.Z - 0.012f), Standoff, opening: 0.015f);
        Vector3 pivot = right.Advanced(Standoff + seen.Size.X - 0.007f).Position;
        hands.Travel(wall.Moved(toLeft * Standoff), right);
        right = right.Advanced(Standoff + 0.02f) with { Thrust = Squeeze, Stiffness = 600 };
        hands.Move(0.3f, wall, right);
        hands.Sweep(0.8f, share => (wall, Arc(Steep * share)));

        // The wall hurries out of the way, and the right hand eases off since nothing backs the object any more.
        hands.Sweep(0.5f, share => (
            wall.Moved(toLeft * (seen.Size.X + 0.03f) * MathF.Sqrt(share)),
            Arc(float.Lerp(Steep, Over, share)) with { Thrust = Nudge }));
        hands.Move(0.3f, right: hands.Right.Target.Advanced(-0.05f));
        hands.Withdraw();
        if (!Find().HasSidesOf(seen))
        {
            throw new ActionStoppedException("the object fell open or apart");
        }

        HandPose Arc(float degrees) => right.Swung(pivot, Turn.About(axis, degrees));
    }

    /// <summary>
    /// Comes down over the object and closes the fingers. On one that is too wide, they run into the force limit.
    /// </summary>
    private void Grasp()
    {
        Sighting seen = Find();
        var over = new Vector3(0, 0, seen.Size.Z + 0.01f);
        Quaternion acrossNarrowSide = Turn.AboutZ(seen.Size.X < seen.Size.Y - 0.01f ? 90 : 0);
        HandPose open = seen.Place(new HandPose(over, acrossNarrowSide, Hand.MaxOpening));
        hands.Travel(right: open);
        open = open with { Position = open.Position with { Z = MathF.Max(0.004f, seen.Size.Z - 0.025f) } };
        hands.Move(0.2f, right: open);
        hands.Move(0.4f, right: open with { Opening = 0 });
    }
}
