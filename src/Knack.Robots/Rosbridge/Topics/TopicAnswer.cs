using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>What a topic said when it was read.</summary>
/// <param name="Message">Its newest message, or the chosen frame's transform in it.</param>
/// <param name="Seconds">The stamp, or 0 if there is none.</param>
/// <param name="Asked">When it was asked for, by the clock that the stamp is nearest to.</param>
/// <param name="IsCurrent">False if it is stamped before that time and nothing newer followed.</param>
internal sealed record TopicAnswer(JsonElement Message, double Seconds, ClockReading Asked, bool IsCurrent)
{
    /// <summary>In seconds, or null if the stamp cannot be by that clock.</summary>
    public double? Age => Asked.CouldShow(Seconds) ? Asked.Seconds - Seconds : null;
}
