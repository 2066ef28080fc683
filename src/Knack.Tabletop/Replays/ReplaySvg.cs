using System.Drawing;
using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Knack.Tabletop;

/// <summary>Draws a stored replay as an SVG that loops by itself, without scripts, on a background of its own.</summary>
internal sealed class ReplaySvg
{
    private const int Width = 720, Height = 450, BarHeight = 44;

    /// <summary>How far a corner may be from its true place, in picture units.</summary>
    private const float Tolerance = 2.5f;

    private static readonly Vector3 Light = Vector3.Normalize(new(-0.15f, -0.5f, 0.85f));

    private readonly Replay replay;
    private readonly Timeline timeline;

    private ReplaySvg(Replay replay) => (this.replay, timeline) = (replay, new Timeline(replay.Frames.Count));

    /// <exception cref="InputException">The bytes are no replay that this version can read.</exception>
    public static string Render(byte[] replay) => new ReplaySvg(ReplayFormat.Read(replay)).Picture().ToString(SaveOptions.DisableFormatting);

    private static int Colour(Material material) => material switch
    {
        Material.Table => 0xEADFCB,
        Material.Shelf => 0xC9A877,
        Material.Bin => 0x9DB4C0,
        Material.Cover => 0x2F78C4,
        Material.Pages => 0xFFFDF4,
        Material.Spine => 0xE0483A,
        Material.Box => 0x35A873,
        Material.Carton => 0xD9A05B,
        Material.Lid => 0xB5651D,
        Material.Finger => 0x48515E,
        _ => 0xFF9A2E,
    };

    private static XElement Element(string name, string attributes, params object?[] content) => new(
        Timeline.Svg + name,
        attributes.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).Select(pair => new XAttribute(pair[0], pair[1])),
        content);

    private static string Whole(IEnumerable<float> numbers) =>
        string.Join(' ', numbers.Select(number => ((int)MathF.Round(number)).ToString(CultureInfo.InvariantCulture)));

    private static float[] Points(IEnumerable<Vector3> corners) => [.. corners.Select(View.Project).SelectMany(p => (float[])[p.X, p.Y])];

    /// <summary>Captions hold the names of users' behaviours, and XML cannot carry every character.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) ? c : '\uFFFD'));

    private XElement Picture()
    {
        const int Stage = Height - BarHeight;
        List<Sprite> sprites = Sprite.Cut(replay.Frames);
        ILookup<bool, Sprite> isTable = sprites.ToLookup(sprite => replay.Frames[0][sprite.Cuboid].Material == Material.Table);
        return Element(
            "svg",
            $"viewBox=0 0 {Width} {Height}|width={Width}|height={Height}|role=img",
            Element("title", "", Printable("Replay: " + string.Join(", ", replay.Captions.Select(caption => caption.Text)))),
            Element("rect", $"width={Width}|height={Height}|fill=#cfd8e0"),
            Element(
                "svg",
                $"width={Width}|height={Stage}|viewBox={Framing()}|stroke=#000|stroke-opacity=.16|stroke-width=1.5|stroke-linejoin=round",
                isTable[true].Select(Faces),
                Element("g", "opacity=.13|stroke=none", Enumerable.Range(0, replay.Frames[0].Length).Select(Shadow)),
                isTable[false].Select(Faces)),
            Element("rect", $"y={Stage}|width={Width}|height={BarHeight}|fill=#222a35"),
            Element("rect", $"y={Stage}|height=3|fill=#ff9a2e", Progress()),
            Element("g", $"fill=#fff|font-family=system-ui,sans-serif|font-size=19|transform=translate(16 {Height - 14})", Captions()));
    }

    private object[] Progress() =>
        timeline.Animate("width", 0, timeline.Last, frame => [(float)Width * frame / Math.Max(1, timeline.Last)], Whole, tolerance: 1);

    /// <summary>The rectangle around all that moves, short of what has fallen off the table.</summary>
    private string Framing()
    {
        const float Margin = 0.02f * View.UnitsPerMetre;
        Vector2 low = new(-10 * Margin), high = new(10 * Margin, 4 * Margin);
        foreach (Cuboid cuboid in replay.Frames.SelectMany(frame => frame).Where(cuboid => cuboid is { Material: > Material.Bin, Centre.Z: > 0 }))
        {
            low = Vector2.Min(low, View.Project(cuboid.Centre) - View.Extent(cuboid) - new Vector2(Margin));
            high = Vector2.Max(high, View.Project(cuboid.Centre) + View.Extent(cuboid) + new Vector2(Margin));
        }

        return Whole([low.X, low.Y, high.X - low.X, high.Y - low.Y]);
    }

    private XElement Faces(Sprite sprite)
    {
        int last = Math.Min(sprite.End, timeline.Last);
        bool seeThrough = At(0).Material == Material.Bin;
        return Element("g", seeThrough ? "fill-opacity=.55" : "", timeline.Show(sprite.First, sprite.End), Enumerable.Range(0, 3).Select(Face));

        Cuboid At(int frame) => replay.Frames[frame][sprite.Cuboid];

        XElement Face(int axis) => Element(
            "polygon",
            "",
            timeline.Animate("points", sprite.First, last, frame => Points(View.Face(At(frame), axis, sprite.Sides[axis])), Whole, Tolerance),
            timeline.Animate("fill", sprite.First, last, frame => [Brightness(At(frame).Axis(axis) * sprite.Sides[axis])], Shade, 0.06f));

        float Brightness(Vector3 normal) => 0.74f + (0.28f * Vector3.Dot(normal, Light));

        string Shade(float[] brightness)
        {
            Color colour = Color.FromArgb(Colour(At(0).Material));
            return "#" + Convert.ToHexStringLower([.. ((byte[])[colour.R, colour.G, colour.B]).Select(c => (byte)MathF.Min(255, c * brightness[0]))]);
        }
    }

    /// <summary>The shadow straight below a cuboid's three middle sections, which shows how high it is.</summary>
    private IEnumerable<XElement> Shadow(int index) =>
        from axis in Enumerable.Range(0, 3)
        let first = replay.Frames[0][index]
        where first.Material is Material.Cover or Material.Pages or Material.Box or Material.Finger && first.Size[axis] < 0.06f
        select Element("polygon", "", timeline.Animate("points", 0, timeline.Last, frame => Flat(replay.Frames[frame][index], axis), Whole, 2 * Tolerance));

    private static float[] Flat(Cuboid cuboid, int axis) => Points(View.Face(cuboid, axis, 0).Select(corner => corner with { Z = 0 }));

    /// <summary>A line for each step, with the steps before it in grey as far as there is room.</summary>
    private IEnumerable<XElement> Captions()
    {
        const int Room = 62;
        string before = "";
        foreach ((int index, Caption caption) in replay.Captions.Index())
        {
            int end = index + 1 < replay.Captions.Count ? replay.Captions[index + 1].Frame : timeline.Last + 1;
            while (before.Length > 0 && before.Length + caption.Text.Length > Room)
            {
                before = before[(before.IndexOf('›', StringComparison.Ordinal) + 2)..];
            }

            if (end > caption.Frame)
            {
                yield return Element(
                    "text", "", timeline.Show(caption.Frame, end), Element("tspan", "fill=#a9b4c2", Printable(before)), Printable(caption.Text));
            }

            before += caption.Text + " › ";
        }
    }
}
