using System.Globalization;

namespace Knack.Dashboard;

/// <summary>A labelled box of a graph. Labels are in a fixed-width font, so their room is known without a browser.</summary>
/// <param name="text">The label. One that is too long loses its middle, and shows whole on hovering.</param>
/// <param name="style">Classes of the style sheet.</param>
/// <param name="room">The most characters to show.</param>
internal sealed class Node(string text, string style, int room)
{
    /// <summary>The style of a node that stands for all that are left out. It comes last in its column.</summary>
    public const string Rest = "rest";

    public const double Height = 28;
    private const double CharacterWidth = 7.6, Padding = 24;

    private readonly string label = Shorten(text, room);

    public bool IsRest => style == Rest;

    public string? Link { get; init; }

    public double X { get; set; }

    public double Y { get; set; }

    public double NaturalWidth => Padding + (CharacterWidth * Characters(label).Sum(Cells));

    public double Width { get => Math.Max(field, NaturalWidth); set; }

    public Html Draw()
    {
        Html box = $"""
            <g class="node {style}"><title>{text}</title>
              <rect x="{X - (Width / 2)}" y="{Y - (Height / 2)}" width="{Width}" height="{Height}" rx="7"/>
              <text x="{X}" y="{Y + 4.5}">{label}</text></g>
            """;
        return Link is null ? box : $"<a href='{Link}'>{box}</a>";
    }

    private static IEnumerable<string> Characters(string text)
    {
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(text); each.MoveNext();)
        {
            yield return each.GetTextElement();
        }
    }

    /// <summary>East Asian characters and emoji take two.</summary>
    private static int Cells(string character) => character[0] >= '\u2E80' ? 2 : 1;

    private static string Shorten(string text, int room)
    {
        List<string> characters = [.. Characters(text)];
        if (characters.Sum(Cells) <= room)
        {
            return text;
        }

        int kept = (room - 1) / characters.Max(Cells);
        return string.Concat(characters.Take(kept - (kept / 2)).Append("…").Concat(characters.TakeLast(kept / 2)));
    }
}
