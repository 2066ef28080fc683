using System.Text.Json;

namespace Knack;

/// <summary>Something that the robot can do: a preparatory behaviour, or a skill's basic behaviour.</summary>
/// <param name="Name">The name by which the robot knows it.</param>
public sealed record Behaviour(string Name)
{
    /// <summary>Doing nothing. It never reaches the robot and is no robot action.</summary>
    public static Behaviour Void { get; } = new("void");

    /// <summary>Whether it leaves the object in the hand, so that only sensing which suits a grasp may follow.</summary>
    public bool Grasps { get; init; }

    /// <summary>How long it may take, if not the repertoire's <see cref="Repertoire.Timeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Arguments that are handed to the robot as they are.</summary>
    public JsonElement? Args { get; init; }

    /// <summary>The path to follow, if this is a taught motion.</summary>
    public Trajectory? Trajectory { get; init; }

    internal bool IsVoid => Name == Void.Name;
}
