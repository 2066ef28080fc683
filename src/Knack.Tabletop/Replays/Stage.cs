using System.Xml.Linq;

namespace Knack.Tabletop;

/// <summary>The moving picture of a replay: shaded cuboids and their shadows on the table.</summary>
internal sealed class Stage(IReadOnlyList<Cuboid[]> frames, Timeline timeline)
{
    /// <summary>How far a corner may be from its true place, in picture units, and a face from its true brightness.</summary>
    private const float CornerTolerance = 2.5f, BrightnessTolerance = 0.06f;

    private static readonly Vector3 Light = Vector3.Normalize(new(-0.15f, -0.5f, 0.85f));
    private static readonly int[] Axes = [0, 1, 2];

    public XElement Draw(int width, int height)
    {
        ILookup<bool, Sprite> isTable = Sprite.Cut(frames).ToLookup(sprite => MaterialOf(sprite) == Material.Table);
        return Svg.Element(
            "g",
            [
                ("transform", Framing(new Vector2(width, height))),
                ("stroke", "#000"), ("stroke-opacity", 0.2), ("stroke-width", 1.5), ("stroke-linejoin", "round"),
            ],
            isTable[true].Select(Faces),
            Svg.Element("g", [("opacity", 0.13), ("stroke", "none")], Enumerable.Range(0, frames[0].Length).Select(Shadow)),
            isTable[false].Select(Faces));
    }

    private static byte[] Colour(Material material) => Convert.FromHexString(material switch
    {
        Material.Table => "EADFCB",
        Material.Shelf => "DCC29A",
        Material.Bin => "9DB4C0",
        Material.Cover => "2F78C4",
        Material.Pages => "FFFDF4",
        Material.Spine => "E0483A",
        Material.Box => "35A873",
        Material.Carton => "9C86D6",
        Material.Lid => "6247AA",
        Material.Finger => "48515E",
        _ => "FF9A2E",
    });

    private static float[] Points(IEnumerable<Vector3> corners) =>
        [.. corners.Select(View.Project).SelectMany(point => (float[])[point.X, point.Y])];

    private Material MaterialOf(Sprite sprite) => frames[0][sprite.Cuboid].Material;

    /// <summary>Fits all that moves into the picture, short of what has fallen off the table.</summary>
    private string Framing(Vector2 picture)
    {
        var margin = new Vector2(0.015f * View.UnitsPerMetre);
        Vector2 low = Vector2.Zero, high = Vector2.Zero;
        foreach (Cuboid cuboid in frames.SelectMany(frame => frame))
        {
            if (cuboid is { Material: not (Material.Table or Material.Shelf or Material.Bin), Centre.Z: > 0 })
            {
                low = Vector2.Min(low, View.Project(cuboid.Centre) - View.Extent(cuboid));
                high = Vector2.Max(high, View.Project(cuboid.Centre) + View.Extent(cuboid));
            }
        }

        Vector2 fit = picture / (high - low + (2 * margin)), middle = (low + high) / 2;
        float scale = MathF.Min(fit.X, fit.Y);
        Vector2 shift = (picture / 2) - (scale * middle);
        return FormattableString.Invariant($"translate({shift.X:F0} {shift.Y:F0}) scale({scale:F3})");
    }

    private XElement Faces(Sprite sprite) => Svg.Element(
        "g",
        MaterialOf(sprite) == Material.Bin ? [("fill-opacity", 0.55)] : [],
        timeline.Show(sprite.First, sprite.End),
        Axes.Select(axis => Face(sprite, axis)));

    private XElement Face(Sprite sprite, int axis)
    {
        (int last, float side) = (Math.Min(sprite.End, timeline.Last), sprite.Sides[axis]);
        byte[] colour = Colour(MaterialOf(sprite));
        return Svg.Element(
            "polygon",
            [],
            timeline.Animate("points", sprite.First, last, Corners, Svg.Whole, CornerTolerance),
            timeline.Animate("fill", sprite.First, last, Brightness, Shade, BrightnessTolerance));

        float[] Corners(int frame) => Points(View.Face(frames[frame][sprite.Cuboid], axis, side));

        float[] Brightness(int frame) => [0.74f + (0.28f * side * Vector3.Dot(frames[frame][sprite.Cuboid].Axis(axis), Light))];

        string Shade(float[] brightness) =>
            "#" + Convert.ToHexStringLower(Array.ConvertAll(colour, part => (byte)MathF.Min(255, part * brightness[0])));
    }

    /// <summary>A cuboid's middle sections, dropped straight onto the table. The gap to them shows how high it is.</summary>
    private IEnumerable<XElement> Shadow(int index)
    {
        return frames[0][index].Material is Material.Pages or Material.Box or Material.Finger ? Axes.Select(Section) : [];

        XElement Section(int axis) => Svg.Element("polygon", [], timeline.Animate(
            "points",
            0,
            timeline.Last,
            frame => Points(View.Face(frames[frame][index], axis, 0).Select(corner => corner with { Z = 0 })),
            Svg.Whole,
            2 * CornerTolerance));
    }
}
