namespace Knack.Bench.Cells.SealedAlone;

/// <summary>A nut runner picks a flange nut from a pad, which works only if the flange is down.</summary>
/// <remarks>Putting back lets the nut fall from the socket, so it lands as it likes.</remarks>
internal sealed class FlangeNut : CodedCell
{
    private const int FlangeDown = 0, FlangeUp = 1, OnFlat = 2, OnRim = 3, Poses = 4;

    private readonly double flipHolds;
    private int pose;

    public FlangeNut(long seed)
        : base(seed)
    {
        MaxReadings = 8;
        flipHolds = Laws.Uniform(0.82, 0.92);
        AddBehaviour("flip", Flip);
        AddBehaviour("topple", () => pose = pose == OnFlat ? FlangeUp : pose);
        AddBehaviour("brush", () => pose = pose == OnRim ? Luck.OneOf(FlangeDown, FlangeUp) : pose);
        AddBehaviour("shake-pad", Scatter);

        // Glare on the zinc spoils a few pictures.
        AddStates("camera", Poses, () => Luck.Chance(0.02) ? Luck.Next(Poses) : pose);
    }

    protected override void Scatter() => pose = Luck.OneOf(FlangeDown, FlangeDown, FlangeUp, FlangeUp, FlangeUp, OnFlat, OnRim);

    protected override bool Works()
    {
        // The socket comes down on a rolling nut and knocks it over.
        if (pose == OnRim)
        {
            pose = Luck.OneOf(FlangeUp, OnFlat);
        }

        return pose == FlangeDown;
    }

    protected override void AfterPuttingBack()
    {
        // It falls flange first, so it lands that way more often than one from the feeder does.
        if (Done)
        {
            pose = Luck.OneOf(FlangeDown, FlangeDown, FlangeDown, FlangeUp, OnFlat, OnRim);
        }
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0)
        {
            int seen = run.ReadState("camera");
            if (seen == FlangeDown)
            {
                break;
            }

            run.Act(seen switch { FlangeUp => "flip", OnFlat => "topple", _ => "brush" });
        }

        run.Try();
    }

    private void Flip()
    {
        // The flipper's jaws close only on a nut that lies on a face.
        if (pose is FlangeDown or FlangeUp)
        {
            int turned = pose == FlangeUp ? FlangeDown : FlangeUp;
            pose = Luck.Chance(flipHolds) ? turned : OnFlat;
        }
    }
}
