namespace Knack.Tabletop;

/// <summary>
/// One cuboid over a run of frames in which it shows the same faces and keeps its place in the painting order.
/// SVG cannot animate that order, so a cuboid that passes behind another is handed over to a new sprite.
/// </summary>
internal sealed class Sprite(int cuboid, Vector3 sides, int first)
{
    /// <summary>Several times what the longest real replay needs.</summary>
    private const int Most = 50_000;

    public int Cuboid => cuboid;

    public Vector3 Sides => sides;

    public int First => first;

    /// <summary>The frame at which it is hidden.</summary>
    public int End { get; private set; }

    /// <summary>All sprites of a replay, from back to front.</summary>
    /// <exception cref="InputException">There are too many.</exception>
    public static List<Sprite> Cut(IReadOnlyList<Cuboid[]> frames)
    {
        List<Sprite> sprites = [];
        List<int> order = [.. Enumerable.Range(0, frames[0].Length)];
        var current = new Sprite?[order.Count];
        for (int frame = 0; frame < frames.Count; frame++)
        {
            order = View.PaintingOrder(frames[frame], order);
            int place = -1;
            foreach (int cuboid in order)
            {
                Vector3 sides = View.Sides(frames[frame][cuboid]);
                int kept = current[cuboid] is { } sprite && sprite.Sides == sides ? sprites.IndexOf(sprite, place + 1) : -1;
                if (kept < 0)
                {
                    sprites.Insert(kept = place + 1, new Sprite(cuboid, sides, frame));
                }

                place = kept;
                current[cuboid] = sprites[place];
                sprites[place].End = frame + 1;
            }

            if (sprites.Count > Most)
            {
                throw new InputException("Too much moves in this replay to draw it.");
            }
        }

        return sprites;
    }
}
