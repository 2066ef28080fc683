namespace Knack.Tabletop;

/// <summary>What a rollout looked like.</summary>
/// <param name="Frames">The same cuboids in the same order, <see cref="FramesPerSecond"/> times a second. At least one.</param>
/// <param name="Captions">What the robot was doing, in order of time.</param>
internal sealed record Replay(IReadOnlyList<Cuboid[]> Frames, IReadOnlyList<Caption> Captions)
{
    public const int FramesPerSecond = 10;

    /// <summary>Five minutes. What happens later is left out.</summary>
    public const int MostFrames = 300 * FramesPerSecond;
}

/// <summary>Words that hold from a frame until the next caption.</summary>
internal readonly record struct Caption(int Frame, string Text);
