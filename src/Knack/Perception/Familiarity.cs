namespace Knack;

/// <summary>Decides whether a recording is like those that a classifier was trained on.</summary>
internal sealed class Familiarity(ChannelSet channels, Signal[] training)
{
    private readonly int[] lively = [.. Enumerable.Range(0, channels.Names.Count).Where(channel => !training.Any(each => each.IsFlat(channel)))];

    /// <summary>Why the signal is unfamiliar, or null.</summary>
    public string? Objection(Signal signal) => lively.Where(signal.IsFlat).Select(channel => channels.Names[channel]).ToArray() is [_, ..] dead
        ? $"No change in {Words.List(dead)}, unlike in every known recording. Check the sensor."
        : null;
}
