using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;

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

    /// <summary>The arguments for the robot: the fixed ones, and in a request also the chosen <see cref="Values"/>.</summary>
    public JsonElement? Args { get; init; }

    /// <summary>The path to follow, if this is a taught motion.</summary>
    public Trajectory? Trajectory { get; init; }

    /// <summary>The arguments whose values Knack chooses.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>
    /// A hint: the measures and sensing actions whose readings it is meant to change, or null if that is not known. Play may
    /// overrule it.
    /// </summary>
    public IReadOnlyList<string>? Changes { get; init; }

    /// <summary>In a request to the robot, the value that was chosen for each of <see cref="Parameters"/>.</summary>
    public IReadOnlyDictionary<string, double> Values { get; private init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>In a request to the robot, the name that was chosen for each parameter with choices.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; private init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>What the robot's connection makes of its name, if the project says so.</summary>
    internal string? Wiring { get; init; }

    internal bool IsVoid => Name == Void.Name;

    /// <summary>The request to send. A value outside its range is clamped, and a missing one is neutral.</summary>
    internal Behaviour With(IReadOnlyDictionary<string, double>? chosen)
    {
        if (Parameters.Count == 0)
        {
            return this;
        }

        Dictionary<string, double> values = Parameters.ToDictionary(each => each.Name, each => each.ChosenFrom(chosen));
        Dictionary<string, string> choices = Parameters
            .Where(each => each.Choices is not null)
            .ToDictionary(each => each.Name, each => each.ChoiceAt(values[each.Name])!);
        JsonObject args = Args is { ValueKind: JsonValueKind.Object } given ? JsonObject.Create(given)! : [];
        foreach (Parameter parameter in Parameters)
        {
            args[parameter.Name] = parameter.ToJson(values[parameter.Name]);
        }

        return this with { Values = values, Choices = choices, Args = JsonElement.Parse(args.ToJsonString()) };
    }
}
