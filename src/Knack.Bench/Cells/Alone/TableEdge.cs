namespace Knack.Bench.Cells.Alone;

/// <summary>
/// The rail ends 100 mm to either side. A part that goes beyond falls, and is out of view until a reset. Putting it back leaves
/// it 12 mm further on each time.
/// </summary>
internal sealed class TableEdge : Slider
{
    private const double Edge = 100, Creep = 12;

    public TableEdge(long seed)
        : base(seed) => AddMeasures("camera", [new("x")], () => HasFallen ? null : [SeenPlace]);

    private bool HasFallen => Math.Abs(Place) > Edge;

    protected override void Push(double distance) => Place += HasFallen ? 0 : distance;

    protected override void AfterPuttingBack() => Push(Creep);
}
