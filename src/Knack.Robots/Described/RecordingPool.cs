namespace Knack.Robots;

/// <summary>Real recordings: one set for the haptic database and another for play, so that play meets unseen ones.</summary>
internal sealed class RecordingPool : IRecordingSource
{
    private readonly Dictionary<string, Recording[]> collection;
    private readonly Dictionary<string, Recording[]> play;

    public RecordingPool(IReadOnlyList<LabelledRecording> collection, IReadOnlyList<LabelledRecording> play)
    {
        this.collection = ByState(collection);
        this.play = ByState(play);
        Readings = [.. this.collection.Keys.Where(this.play.ContainsKey)];
    }

    public IReadOnlyList<string> Readings { get; }

    /// <summary>Collection takes them in turn, because a recording drawn twice would flatter the cross-validation.</summary>
    public Recording Draw(string reading, int? collected, Random random) => collected is { } turn
        ? collection[reading][turn % collection[reading].Length]
        : play[reading][random.Next(play[reading].Length)];

    private static Dictionary<string, Recording[]> ByState(IReadOnlyList<LabelledRecording> recordings) =>
        recordings.GroupBy(each => each.State, each => each.Recording).ToDictionary(group => group.Key, group => group.ToArray());
}
