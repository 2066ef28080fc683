using Knack.Perception;

namespace Knack;

/// <summary>A way to find out the perceptual state.</summary>
/// <param name="Name">The name by which the robot knows it.</param>
public sealed record SensingAction(string Name)
{
    /// <summary>The one state of <see cref="None"/>.</summary>
    public const string AnyState = Reading.AnyState;

    private readonly IReadOnlyList<Measure>? measures;

    /// <summary>Not sensing. It never reaches the robot and is no robot action.</summary>
    public static SensingAction None { get; } = new("none") { Reports = [AnyState], SuitsGrasp = true };

    /// <summary>The states that it names directly, or null if it answers with recordings or measures.</summary>
    public IReadOnlyList<string>? Reports { get; init; }

    /// <summary>
    /// The numbers that it answers with, or null if it answers with states or recordings. Set only the plain ones. The positions
    /// and turns of its <see cref="Poses"/> follow them by themselves.
    /// </summary>
    public IReadOnlyList<Measure>? Measures
    {
        get => measures;
        init => measures = Joined(value, Poses);
    }

    /// <summary>The poses that it answers with.</summary>
    public IReadOnlyList<PoseMeasure> Poses
    {
        get;
        init
        {
            field = value;
            measures = Joined(measures, value);
        }
    } = [];

    /// <summary>Whether it can run while the hand holds the object, as weighing can.</summary>
    public bool SuitsGrasp { get; init; }

    /// <summary>The channels to classify by, or null for all.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>How its recordings are classified, or null for the default.</summary>
    public IClassifierRecipe? Classifier { get; init; }

    /// <summary>How long it may take, if not the repertoire's <see cref="Repertoire.Timeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What the robot's connection makes of its name, if the project says so.</summary>
    internal string? Wiring { get; init; }

    /// <summary>Its classifier's recipe, which sees only its channels.</summary>
    internal IClassifierRecipe Recipe => Recipes.Selecting(Classifier ?? Recipes.Default, Channels);

    internal bool IsNone => Name == None.Name;

    internal bool Records => Reports is null && Measures is null;

    /// <summary>The measures that the robot gives as numbers.</summary>
    internal IEnumerable<Measure> PlainMeasures => (Measures ?? []).Where(measure => measure.Pose is null);

    /// <summary>The names within the robot's answer: the plain measures, and then the poses.</summary>
    internal IEnumerable<string> Answered => PlainMeasures.Select(each => each.Name).Concat(Poses.Select(each => each.Name));

    private static IReadOnlyList<Measure>? Joined(IReadOnlyList<Measure>? given, IReadOnlyList<PoseMeasure> poses) =>
        poses.Count == 0 && given?.Any(measure => measure.Pose is not null) != true
            ? given
            : [.. (given ?? []).Where(measure => measure.Pose is null), .. poses.SelectMany(pose => pose.Measures)];
}
