using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using Knack.Skills;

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

    /// <summary>The path to follow, if this is a taught motion. In a request it is varied by the chosen values.</summary>
    public Trajectory? Trajectory { get; init; }

    /// <summary>The arguments whose values Knack chooses, and what it may vary of the motion.</summary>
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

    /// <summary>Its motion, if some of <see cref="Parameters"/> vary that.</summary>
    internal VariedMotion? Varied { get; init; }

    /// <summary>How far its motion may be varied. A project that is loaded only to run a pin has this, but no motions.</summary>
    internal MotionLeeway? Leeway { get; init; }

    internal bool IsVoid => Name == Void.Name;

    /// <summary>The parameters that are sent within <see cref="Args"/>. The others reach the robot only as a path.</summary>
    internal IReadOnlyList<Parameter> ArgParameters =>
        Varied is null ? Parameters : [.. Parameters.Where(each => !Varies(each.Name))];

    /// <summary>Those of <see cref="Values"/> that are sent within <see cref="Args"/>.</summary>
    internal IReadOnlyDictionary<string, double> ArgValues =>
        Varied is null ? Values : Values.Where(each => !Varies(each.Key)).ToDictionary();

    /// <summary>
    /// The same behaviour with a taught motion whose start, goal and duration Knack may choose. These are added to
    /// <see cref="Parameters"/>, so set any others first. They change the <see cref="Trajectory"/>, and stay out of
    /// <see cref="Args"/>.
    /// </summary>
    /// <param name="motion">The motion as it was taught.</param>
    /// <param name="parameters">
    /// <c>goal_x</c> and <c>start_x</c> shift the column x, in its unit. <c>goal_turn_z</c> turns the orientation about the
    /// fixed z, in degrees. <c>duration</c> is the whole duration in seconds. A taught value that is left out is the one that
    /// changes the motion least.
    /// </param>
    /// <exception cref="InputException">A parameter is no part of the motion, or its range or name will not do.</exception>
    public Behaviour Varying(MovementPrimitive motion, params IReadOnlyList<Parameter> parameters) =>
        WithLeeway(motion, new(parameters), (parameter, cause) => new($"{Name}.{parameter}: {cause}"));

    /// <param name="motion">The motion as it was taught.</param>
    /// <param name="leeway">It takes the place of any earlier one.</param>
    /// <param name="refusal">Makes the error for a parameter and a cause.</param>
    internal Behaviour WithLeeway(MovementPrimitive motion, MotionLeeway leeway, Func<string, string, InputException> refusal)
    {
        // By identity, since a parameter that only has the same name is a clash.
        IEnumerable<Parameter> others =
            Parameters.Except<Parameter>(Varied?.Parameters ?? [], ReferenceEqualityComparer.Instance);
        Behaviour plain = this with { Parameters = [.. others], Trajectory = motion.Generate(), Varied = null, Leeway = null };
        List<Parameter> varied = leeway.For(motion);
        if (VariationProblems.First(plain, motion, varied) is var (parameter, cause))
        {
            throw refusal(parameter, cause);
        }

        return varied.Count == 0
            ? plain
            : plain with { Parameters = [.. plain.Parameters, .. varied], Varied = new(motion, varied), Leeway = leeway };
    }

    internal bool Varies(string parameter) => Varied?.Has(parameter) == true;

    /// <summary>The keys of the project file that lead to one of its parameters, given those that lead to itself.</summary>
    internal string[] PathOf(Parameter parameter, string[] own) =>
        Varies(parameter.Name) ? VariationProblems.PathOf(Name, parameter.Name) : [.. own, "parameters", parameter.Name];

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
        return this with
        {
            Values = values,
            Choices = choices,
            Args = ArgParameters.Count == 0 ? Args : ArgsWith(values),
            Trajectory = Varied?.Generate(values) ?? Trajectory,
        };
    }

    private JsonElement ArgsWith(Dictionary<string, double> values)
    {
        JsonObject args = Args is { ValueKind: JsonValueKind.Object } given ? JsonObject.Create(given)! : [];
        foreach (Parameter parameter in ArgParameters)
        {
            args[parameter.Name] = parameter.ToJson(values[parameter.Name]);
        }

        return JsonElement.Parse(args.ToJsonString());
    }
}
