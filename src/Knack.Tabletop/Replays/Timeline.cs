using System.Globalization;
using System.Xml.Linq;

namespace Knack.Tabletop;

/// <summary>Writes SMIL animations that share one loop, which rests on its last frame for a while.</summary>
internal sealed class Timeline(int frames)
{
    private const int Rest = 2 * Replay.FramesPerSecond;

    public int Last => frames - 1;

    /// <summary>
    /// Gives an attribute the numbers that it has in the frames from <paramref name="first"/> to <paramref name="last"/>.
    /// Frames are left out where blending their neighbours is right to within <paramref name="tolerance"/>.
    /// </summary>
    public object[] Animate(
        string attribute, int first, int last, Func<int, float[]> numbers, Func<float[], string> format, float tolerance)
    {
        float[][] rows = [.. Enumerable.Range(first, last - first + 1).Select(numbers)];
        List<int> keys = [0, .. KeysBetween(rows, 0, rows.Length - 1, tolerance), rows.Length - 1];
        var still = new XAttribute(attribute, format(rows[0]));
        if (keys.Count == 2 && Distance(rows[0], rows[0], 0, rows[^1]) <= tolerance)
        {
            return [still];
        }

        List<(int Frame, string Value)> values = keys.ConvertAll(key => (first + key, format(rows[key])));
        values = [(0, values[0].Value), .. values.Where(value => value.Frame > 0), (Last + Rest, values[^1].Value)];
        return [still, Loop(attribute, values)];
    }

    /// <summary>Shows an element from one frame until another. An end past the last frame lasts through the rest.</summary>
    public object[] Show(int first, int end)
    {
        List<(int Frame, string Value)> changes = [(0, "none"), (first, "inline"), (end, "none")];
        changes = changes[(first == 0 ? 1 : 0)..(end > Last ? 2 : 3)];
        return changes.Count == 1
            ? []
            : [new XAttribute("display", changes[0].Value), Loop("display", changes, new XAttribute("calcMode", "discrete"))];
    }

    /// <summary>Douglas and Peucker's simplification, with time as the parameter.</summary>
    private static IEnumerable<int> KeysBetween(float[][] rows, int from, int to, float tolerance)
    {
        (float Error, int Row) worst = (tolerance, -1);
        for (int row = from + 1; row < to; row++)
        {
            float error = Distance(rows[from], rows[to], (float)(row - from) / (to - from), rows[row]);
            worst = error > worst.Error ? (error, row) : worst;
        }

        return worst.Row < 0
            ? []
            : [.. KeysBetween(rows, from, worst.Row, tolerance), worst.Row, .. KeysBetween(rows, worst.Row, to, tolerance)];
    }

    private static float Distance(float[] from, float[] to, float share, float[] actual)
    {
        float distance = 0;
        for (int i = 0; i < actual.Length; i++)
        {
            distance = MathF.Max(distance, MathF.Abs(float.Lerp(from[i], to[i], share) - actual[i]));
        }

        return distance;
    }

    private XElement Loop(string attribute, List<(int Frame, string Value)> keys, params object[] more) => Svg.Element(
        "animate",
        [
            ("attributeName", attribute),
            ("dur", (double)(Last + Rest) / Replay.FramesPerSecond),
            ("repeatCount", "indefinite"),
            ("keyTimes", string.Join(';', keys.Select(key => Share(key.Frame)))),
            ("values", string.Join(';', keys.Select(key => key.Value))),
        ],
        more);

    private string Share(int frame) => ((double)frame / (Last + Rest)).ToString("0.####", CultureInfo.InvariantCulture);
}
