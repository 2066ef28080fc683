using System.Collections.Immutable;

namespace Knack.Learning.Guided.Model;

/// <summary>What play found when it went on from the last rollout.</summary>
/// <param name="Try">That rollout's last try, or null if it came to none.</param>
/// <param name="Found">The situation as it was read after the undoing.</param>
internal sealed record Leftover(Trial? Try, Situation Found);

/// <summary>How rollouts have found the scene, for play that makes its own starts. Instances never change.</summary>
internal sealed record Scenes
{
    public static Scenes None { get; } = new();

    /// <summary>The situations that ordinary resets have left, as far as they were read.</summary>
    public ImmutableList<Situation> AfterResets { get; init; } = [];

    public ImmutableList<Leftover> Leftovers { get; init; } = [];

    /// <summary>Whether a move has ever left the part where no number could be read.</summary>
    public bool HasLostPart { get; init; }

    /// <summary>By cell, the situation after its latest reset.</summary>
    public ImmutableDictionary<string, Situation> LatestReset { get; init; } = [];

    /// <summary>By cell, the try with which its latest rollout ended.</summary>
    private ImmutableDictionary<string, Trial?> LatestTry { get; init; } = [];

    /// <param name="trace">The trace.</param>
    /// <param name="first">The situation at its first look.</param>
    /// <param name="trial">Its try, if it came to one that counts.</param>
    public Scenes With(Trace trace, Situation first, Trial? trial)
    {
        string cell = trace.Rollout.Cell ?? "";
        bool followsReset = !trace.IsRetry && !trace.Rollout.BeganMade;
        return this with
        {
            AfterResets = followsReset && trace.IsStart ? AfterResets.Add(first) : AfterResets,
            Leftovers = trace.MakesStart ? Leftovers.Add(new(LatestTry.GetValueOrDefault(cell), first)) : Leftovers,
            HasLostPart = HasLostPart || LosesPart(trace),
            LatestReset = followsReset ? LatestReset.SetItem(cell, first) : LatestReset,
            LatestTry = LatestTry.SetItem(cell, trial),
        };
    }

    /// <summary>One empty reading may be a dropout, and is followed by another.</summary>
    private static bool LosesPart(Trace trace) => trace.Looks is [_, .., { Move: null, Readings: [_, _, ..] readings }]
        && readings.TrueForAll(each => each.Reading.IsEmpty);
}
