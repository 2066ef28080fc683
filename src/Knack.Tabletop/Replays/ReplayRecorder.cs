namespace Knack.Tabletop;

/// <summary>Films a scene from the moment that it is set, or from the latest restart.</summary>
internal sealed class ReplayRecorder
{
    private const int LongestCaption = 60;

    private readonly Scene scene;
    private readonly List<Cuboid[]> frames = [];
    private readonly List<Caption> captions = [];
    private int steps;

    public ReplayRecorder(Scene scene)
    {
        this.scene = scene;
        Restart();
        scene.Hands.Stepped += Film;
    }

    /// <summary>The last frame is kept for the scene as it is at the end.</summary>
    private bool HasRoom => frames.Count < Replay.MostFrames - 1;

    /// <summary>Drops what was filmed, and begins with the scene as it is.</summary>
    public void Restart()
    {
        frames.Clear();
        captions.Clear();
        steps = 0;
        frames.Add([.. scene.Cuboids]);
    }

    public void Mark(string text)
    {
        if (HasRoom && captions.Count < Replay.MostFrames)
        {
            captions.Add(new Caption(frames.Count - 1, text[..Math.Min(text.Length, LongestCaption)]));
        }
    }

    public Replay ToReplay() => new([.. frames, [.. scene.Cuboids]], [.. captions]);

    private void Film()
    {
        if (++steps % (Simulation.StepsPerSecond / Replay.FramesPerSecond) == 0 && HasRoom)
        {
            frames.Add([.. scene.Cuboids]);
        }
    }
}
