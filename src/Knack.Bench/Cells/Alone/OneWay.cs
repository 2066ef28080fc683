namespace Knack.Bench.Cells.Alone;

/// <summary>
/// Parts come to the left of the grasp, and the pusher can move them only to the right, against a stop. Once a part has been
/// grasped, nothing but a reset takes it back to a start.
/// </summary>
internal sealed class OneWay : Slider
{
    public OneWay(long seed)
        : base(seed)
    {
        Home = 55;
        AddMeasures("camera", [new("x")], () => [SeenPlace]);
    }

    protected override void Push(double distance) => Place = Math.Min(Home, Place + Math.Max(0, distance));
}
