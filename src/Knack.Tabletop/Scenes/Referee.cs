namespace Knack.Tabletop;

/// <summary>The success checks. They look only at where things are and at what touches them.</summary>
internal sealed class Referee(IReadOnlyList<Thing> things, Hand hand)
{
    /// <summary>How far above the table all of an object must be to count as lifted, in metres.</summary>
    private const float Clearance = 0.05f;

    /// <summary>How far from the shelf's wall an object may stand and count as aligned.</summary>
    private const float AlignedGap = 0.01f;

    private static readonly Dictionary<string, Func<Referee, bool>> Checks = new()
    {
        ["book-held"] = referee => referee.Any(thing => thing.Kind == ThingKind.Book && referee.IsLifted(thing)),
        ["object-held"] = referee => referee.Any(referee.IsLifted),
        ["object-in-bin"] = referee => referee.Any(thing => referee.RestsIn(Furniture.Bin, thing)),
        ["object-in-box"] = referee => referee.Any(carton => referee.Any(thing => IsInside(carton, thing))),
        ["object-on-shelf"] = referee => referee.Any(thing => referee.RestsIn(Furniture.Bay, thing)),
        ["object-aligned"] = referee => referee.Any(thing => referee.RestsIn(Furniture.Bay, thing) && IsAtWall(thing)),
        ["tower-put-away"] = referee => !referee.Toppled && !referee.Any(thing => !referee.IsPutAway(thing)),
    };

    private readonly Thing[] stacked = [.. things.Where(thing => !IsOnTable(thing) && thing.Low.Z < HandPair.RightHome.Z / 2)];

    /// <summary>Whether a box that stood on another has lain on the table since. Clearing it up does not undo that.</summary>
    public bool Toppled { get; private set; }

    /// <summary>Comes after each action.</summary>
    public void Watch() => Toppled |= stacked.Any(thing => IsOnTable(thing) && !IsPutAway(thing));

    /// <exception cref="RobotFaultException">There is no such check.</exception>
    public bool Check(string name) => Names.Find(Checks, name, "check")(this);

    private static bool IsOnTable(Thing thing) => thing.Low.Z < 0.01f;

    private static bool IsAtWall(Thing thing) => thing.High.X > Furniture.Bay.Centre.X + Furniture.Bay.Extent.X - AlignedGap;

    private static bool IsInside(Thing carton, Thing thing)
    {
        Vector3 offset = Vector3.Transform(thing.Position - carton.Position, Quaternion.Conjugate(carton.Bodies[0].Orientation));
        return carton.Kind == ThingKind.Carton && thing != carton
            && Vector3.LessThanAll(Vector3.Abs(offset), Props.CartonSize / 2);
    }

    private bool Any(Func<Thing, bool> test) => things.Any(test);

    private bool IsLifted(Thing thing) => thing.Low.Z > Clearance && thing.Bodies.Any(hand.Touches);

    private bool IsPutAway(Thing thing) => RestsIn(Furniture.Bin, thing) || RestsIn(Furniture.Bay, thing);

    /// <summary>
    /// Whether it has been let go within the room's outline, and its underside is within the room's height or just above.
    /// </summary>
    private bool RestsIn(Cuboid room, Thing thing)
    {
        Vector3 underside = thing.Position with { Z = thing.Low.Z };
        return Vector3.LessThanAll(Vector3.Abs(underside - room.Centre), room.Extent + new Vector3(0, 0, 0.01f))
            && !thing.Bodies.Any(hand.Touches);
    }
}
