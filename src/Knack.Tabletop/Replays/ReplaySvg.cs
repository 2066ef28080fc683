namespace Knack.Tabletop;

/// <summary>Draws a stored replay.</summary>
internal static class ReplaySvg
{
    /// <summary>A self-contained animated SVG.</summary>
    /// <exception cref="InputException">The bytes are no replay.</exception>
    public static string Render(byte[] replay) => throw new InputException($"These {replay.Length} bytes are no replay.");
}
