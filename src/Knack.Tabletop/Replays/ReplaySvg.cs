using System.Xml.Linq;

namespace Knack.Tabletop;

/// <summary>Draws a stored replay as an SVG that loops by itself, without scripts, on a background of its own.</summary>
internal static class ReplaySvg
{
    private const int Width = 720, Height = 450, BarHeight = 44, BarTop = Height - BarHeight;

    /// <summary>How many characters fit on the bar.</summary>
    private const int Room = 62;

    private const string Then = " › ";

    /// <exception cref="InputException">The bytes are no replay that this version can read.</exception>
    public static string Render(byte[] stored)
    {
        Replay replay = ReplayFormat.Read(stored);
        var timeline = new Timeline(replay.Frames.Count);
        object[] progress = timeline.Animate(
            "width", 0, timeline.Last, frame => [(float)Width * frame / Math.Max(1, timeline.Last)], Svg.Whole, tolerance: 1);
        return Svg.Element(
            "svg",
            [("viewBox", $"0 0 {Width} {Height}"), ("width", Width), ("height", Height), ("role", "img")],
            Svg.Element("title", [], Svg.Printable("Replay: " + string.Join(", ", replay.Captions.Select(each => each.Text)))),
            Svg.Element("rect", [("width", Width), ("height", Height), ("fill", "#cfd8e0")]),
            new Stage(replay.Frames, timeline).Draw(Width, BarTop),
            Svg.Element("rect", [("y", BarTop), ("width", Width), ("height", BarHeight), ("fill", "#2b3442")]),
            Svg.Element("rect", [("y", BarTop), ("height", 3), ("fill", "#ff9a2e")], progress),
            Svg.Element(
                "g",
                [("fill", "#fff"), ("font-family", "system-ui, sans-serif"), ("font-size", 19)],
                Captions(replay.Captions, timeline)))
            .ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>A line for each step, with the steps before it in grey as far as there is room.</summary>
    private static IEnumerable<XElement> Captions(IReadOnlyList<Caption> captions, Timeline timeline)
    {
        Queue<string> before = [];
        foreach ((int index, Caption caption) in captions.Index())
        {
            while (before.Count > 0 && before.Sum(text => text.Length) + caption.Text.Length > Room)
            {
                before.Dequeue();
            }

            int end = index + 1 < captions.Count ? captions[index + 1].Frame : timeline.Last + 1;
            if (end > caption.Frame)
            {
                yield return Svg.Element(
                    "text",
                    [("x", 16), ("y", Height - 14)],
                    timeline.Show(caption.Frame, end),
                    Svg.Element("tspan", [("fill", "#b3bdca")], Svg.Printable(string.Concat(before))),
                    Svg.Printable(caption.Text));
            }

            before.Enqueue(caption.Text + Then);
        }
    }
}
