namespace Knack.Tabletop;

/// <summary>
/// The undoing behaviours, which leave a shut book lying in front of the robot. They know where the shelf stands, and the book
/// only as the box that the camera fits to it.
/// </summary>
internal sealed class Tidying(HandPair hands, DepthCamera camera)
{
    /// <summary>How far from the spot a book may stay along an axis, in metres. A push still reaches it there.</summary>
    private const float Near = 0.11f;

    /// <summary>The heights of a shut book, in metres. A lower one lies wide open, and a higher one is ajar.</summary>
    private const float Thinnest = 0.024f, Thickest = 0.035f;

    /// <summary>The room left between the fingertips and what the book rests on, in metres.</summary>
    private const float Clearance = 0.003f;

    private const int MostMoves = 5;

    /// <summary>Brings the book back from the shelf, or from where it fell. One that lies shut nearby is left alone.</summary>
    /// <exception cref="ActionStoppedException">The book is lost, or cannot be shut.</exception>
    public void FetchBook()
    {
        new Behaviours(hands, camera).RequireEmptyHand();
        Sighting seen = Find();
        for (int moves = 0; !IsNear(seen) || !IsShut(seen); moves++)
        {
            if (moves == MostMoves)
            {
                throw new ActionStoppedException("the book does not lie shut");
            }

            Improve(seen);
            hands.Withdraw();
            seen = Find();
        }
    }

    /// <summary>Lays down a book that the right hand holds by its spine. One that has strayed in a miss is fetched.</summary>
    /// <exception cref="ActionStoppedException">The book is lost, or cannot be shut.</exception>
    public void PutDown()
    {
        if (hands.Right.IsFull)
        {
            LayDown();
            hands.Withdraw();
        }

        FetchBook();
    }

    private static bool IsNear(Sighting seen) => Vector3.LessThanAll(Vector3.Abs(seen.Foot), new(Near));

    private static bool IsShut(Sighting seen) => seen.Size.Z is >= Thinnest and <= Thickest;

    /// <summary>The height of the fingertips at which the fingers cover the book's middle.</summary>
    private static float GripHeight(Sighting seen)
    {
        Vector3 board = Furniture.Bay.Centre - Furniture.Bay.Extent;
        bool isOnShelf = seen.Foot.Y > board.Y;
        float middleOfLeaningBook = seen.Size.Z / 2;
        return Clearance + (isOnShelf ? board.Z : MathF.Max(0, middleOfLeaningBook - (Hand.FingerSize.Z / 2)));
    }

    private Sighting Find() => camera.LookAtShelfToo() ?? throw new ActionStoppedException("no object in view");

    private void Improve(Sighting seen)
    {
        if (!IsNear(seen))
        {
            CarryToSpot(seen);
        }
        else if (seen.Size.Z < Thinnest)
        {
            FoldOver(seen);
        }
        else
        {
            PressShut(seen);
        }
    }

    /// <summary>Backs one half of a wide-open book, and swings the other up and over by its fore-edge.</summary>
    private void FoldOver(Sighting seen)
    {
        const float Standoff = Behaviours.Standoff, Low = Behaviours.Low, Newtons = 3, Degrees = 140;
        int heading = seen.Size.X > seen.Size.Y ? 90 : 0;
        HandPose left = seen.Facing(heading + 180, Low, Standoff, opening: 0.03f);
        HandPose right = seen.Facing(heading, Low, Standoff, opening: 0.03f);
        Vector3 spine = Vector3.Cross(Vector3.UnitZ, right.Forward);
        hands.Travel(left, right);
        left = left.Advanced(Standoff);
        right = right.Advanced(Standoff + 0.02f) with { Thrust = Newtons };
        hands.Move(0.4f, left, right);
        hands.Sweep(1.5f, share => (left, right.Swung(seen.Foot with { Z = Low }, Turn.About(spine, Degrees * share))));
        hands.Move(0.3f, right: hands.Right.Target.Advanced(-0.05f));
    }

    /// <summary>The hinge's friction keeps a book ajar until something leans on its cover.</summary>
    private void PressShut(Sighting seen)
    {
        const float Newtons = 5;
        var above = new HandPose(seen.Foot with { Z = seen.Size.Z + 0.03f }, Quaternion.Identity);
        hands.Travel(right: above);
        hands.Move(0.8f, right: above.Advanced(above.Position.Z - 0.02f) with { Thrust = Newtons });
    }

    /// <summary>Clamps the book between the hands' hanging fingers, lifts it over the shelf's edge and sets it down.</summary>
    private void CarryToSpot(Sighting seen)
    {
        // In metres and N/m. The springs, pressed in by the squeeze, clamp with about 12 N.
        const float Standoff = 0.02f, Squeeze = 0.025f, Opening = 0.04f, Lift = 0.03f, Stiffness = 500;

        // In newtons. A book that hangs askew touches down early, and must not be rammed into the table.
        const float Settle = 6;

        // In degrees. The tips point inwards to hold the lower half, since a book held by its upper half falls open.
        const float Lean = 15;
        float height = GripHeight(seen);
        float reach = (seen.Size.X + Hand.FingerSize.X) / 2;
        Sighting onSpot = seen with { Foot = Vector3.Zero };

        hands.Travel(Pose(seen, -1, Standoff, height), Pose(seen, 1, Standoff, height));
        MoveBoth(0.5f, seen, -Squeeze, height);
        MoveBoth(0.4f, seen, -Squeeze, height + Lift);
        MoveBoth(1.2f, onSpot, -Squeeze, height + Lift);
        MoveBoth(0.6f, onSpot, -Squeeze, Clearance, Settle);
        MoveBoth(0.4f, onSpot, Standoff, Clearance, Settle);

        void MoveBoth(float seconds, Sighting at, float gap, float z, float thrust = Hand.MaxForce) =>
            hands.Move(seconds, Pose(at, -1, gap, z) with { Thrust = thrust }, Pose(at, 1, gap, z) with { Thrust = thrust });

        HandPose Pose(Sighting at, int side, float gap, float z) =>
            at.Place(new HandPose(new(side * (reach + gap), 0, z), Turn.AboutY(side * Lean), Opening) { Stiffness = Stiffness });
    }

    /// <summary>Lowers the book level. The left hand then pins it, while the right slides out from under it.</summary>
    private void LayDown()
    {
        // In metres: how far the book's middle lies beyond the fingertips, how much the fingers open, and their way out.
        const float Beyond = 0.025f, Slack = 0.016f, WayOut = 0.07f;
        const float PinForce = 6;
        float height = Clearance + Hand.FingerSize.Y + (hands.Right.Opening / 2);
        var level = new HandPose(new(0, -Beyond, height), Turn.AboutX(90));
        HandPose open = level.Moved(Vector3.UnitZ * Slack / 2) with { Opening = hands.Right.Opening + Slack };
        var overFarHalf = new HandPose(new(0, 0.04f, 0.07f), Quaternion.Identity);

        hands.Move(0.9f, right: level.Moved(Vector3.UnitZ * 0.15f));
        hands.Move(0.7f, right: level);
        hands.Travel(left: overFarHalf);
        hands.Move(0.4f, overFarHalf.Advanced(0.06f) with { Thrust = PinForce }, open);
        hands.Move(0.5f, right: open.Advanced(-WayOut));
    }
}
