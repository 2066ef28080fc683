using System.Text.Json;
using System.Text.Json.Serialization;
using Knack.Hierarchy;
using Knack.Motion;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Pins;

/// <summary>
/// All that a skill is run with, as data. These records are stored as JSON and must stay readable, so their names stay. To change
/// what one means, or how <see cref="Interpreter"/> follows a stored policy, add a format and keep the old meaning.
/// </summary>
/// <param name="Format">The version of these records.</param>
/// <param name="Made">When it was pinned.</param>
/// <param name="Rollout">The project's last rollout by then.</param>
/// <param name="Version">The skill's <see cref="LearntSkill.Version"/>, to tell whether play has moved on.</param>
/// <param name="Success">The estimated success rate at the time.</param>
/// <param name="Warnings">The report's warnings at the time.</param>
/// <param name="Skills">The skill, and then each that it calls.</param>
/// <param name="Evidence">What the success rate rested on. Format 1 does not have it.</param>
/// <param name="SecondsPerRun">How long a run took at the time. Only format 3 has it.</param>
internal sealed record Pin(
    int Format,
    DateTimeOffset Made,
    long Rollout,
    string Version,
    double Success,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<PinnedSkill> Skills,
    PinnedEvidence? Evidence = null,
    double? SecondsPerRun = null)
{
    /// <summary>
    /// Format 3 added to what policies may hold. It also brought taught values, kinds of parameter, arguments, poses, varied
    /// motions and the seconds a run.
    /// </summary>
    public const int LatestFormat = 3;

    /// <summary>What release 1.1.0 reads. A pin that needs nothing newer is still written in it.</summary>
    public const int PlainFormat = 2;

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, PinJson.Default.Pin);

    /// <exception cref="InputException">The bytes are damaged, or a later release wrote them.</exception>
    public static Pin Read(string skill, byte[] bytes)
    {
        try
        {
            // The format comes first, so that a later one is known as such whatever follows.
            Utf8JsonReader start = new(bytes);
            if (start.Read() && start.Read() && start.TokenType == JsonTokenType.PropertyName && start.ValueTextEquals("format")
                && start.Read() && start.TokenType == JsonTokenType.Number && start.TryGetInt32(out int format)
                && format > LatestFormat)
            {
                throw new InputException(
                    $"The pin of '{skill}' has format {format}, and this release reads up to {LatestFormat}. Upgrade Knack.");
            }

            Pin? pin = JsonSerializer.Deserialize(bytes, PinJson.Default.Pin);
            return pin is { Format: >= 1 and <= LatestFormat, Skills: [{ } top, ..] } && top.Name == skill && HasSoundMotions(pin)
                ? pin
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"The pin of '{skill}' is damaged. Pin the skill again: knack pin {skill}", inner: error);
        }
    }

    private static bool HasSoundMotions(Pin pin)
    {
        try
        {
            return pin.Skills.SelectMany(skill => skill.Behaviours.Append(skill.Basic)).All(behaviour =>
                behaviour.Varied?.ToMotion(behaviour.Parameters) is not { } motion
                || VariationProblems.First(new(behaviour.Name), motion.Primitive, [.. motion.Parameters]) is null);
        }
        catch (InputException)
        {
            return false;
        }
    }
}

/// <summary>The parts of the <see cref="Assessment"/> and of the report that qualify a pin's success rate.</summary>
internal sealed record PinnedEvidence(bool HasFigure, double Refused, string? StartsCovered = null, StartOrigins? Origins = null);

/// <summary>One skill of a pin. <c>Calls</c> gives the version of each skill that its policy calls.</summary>
internal sealed record PinnedSkill(
    string Name,
    PinnedLearner Learner,
    bool WellTrained,
    RulePolicy Policy,
    PinnedBehaviour Basic,
    string Check,
    IReadOnlyList<PinnedBehaviour> Behaviours,
    IReadOnlyDictionary<string, string?> Calls,
    IReadOnlyList<PinnedSense> Senses,
    IReadOnlyList<PinnedGuard> Guards,
    string? CheckWiring = null,
    IReadOnlyList<Parameter>? Arguments = null);

/// <summary>The <see cref="LearnerSetup"/> that recorded runs are stored with.</summary>
internal sealed record PinnedLearner(
    string Name,
    bool Boredom,
    bool Creativity,
    IReadOnlyList<string> Skills,
    IReadOnlyDictionary<string, int> States,
    string? Parts = null);

/// <summary>A behaviour. <c>Args</c> is JSON text, and <c>Version</c> goes into the steps of recorded runs.</summary>
internal sealed record PinnedBehaviour(
    string Name,
    bool Grasps,
    IReadOnlyList<Parameter> Parameters,
    string? Args = null,
    PinnedMotion? Motion = null,
    string? Version = null,
    string? Wiring = null,
    PinnedVariation? Varied = null);

/// <summary>A varied motion, in place of a path: the primitive in its stored form, and the parameters that vary it.</summary>
internal sealed record PinnedVariation(string Primitive, IReadOnlyList<string> Parameters)
{
    public static PinnedVariation Of(VariedMotion motion) =>
        new(MotionJson.Write(motion.Primitive), [.. motion.Parameters.Select(each => each.Name)]);

    /// <param name="all">The parameters of its behaviour.</param>
    /// <exception cref="InputException">The primitive is damaged.</exception>
    public VariedMotion ToMotion(IReadOnlyList<Parameter> all) =>
        new(MotionJson.Read(Primitive), [.. all.Where(each => Parameters.Contains(each.Name))]);
}

/// <summary>A taught motion's path, with one row of values after the other.</summary>
internal sealed record PinnedMotion(IReadOnlyList<string> Channels, double[] Time, double[] Values);

/// <summary>A sensing action. With neither a classifier nor measures, it reports its states.</summary>
internal sealed record PinnedSense(
    string Name,
    bool SuitsGrasp,
    IReadOnlyList<string> States,
    double Accuracy,
    IReadOnlyList<PinnedMeasure>? Measures = null,
    PinnedClassifier? Classifier = null,
    string? Version = null,
    string? Wiring = null,
    IReadOnlyList<PinnedPose>? Poses = null);

/// <summary>
/// A measure with its <see cref="MeasureNorm"/>. <c>Min</c> and <c>Max</c> are the stretch or arc that play has met, if it has
/// met any. <c>Lowest</c> and <c>Highest</c> are an angle's values before wrapping. Format 1 has nothing after <c>Max</c>.
/// </summary>
internal sealed record PinnedMeasure(
    string Name,
    double? Period = null,
    double? Min = null,
    double? Max = null,
    double? Lowest = null,
    double? Highest = null,
    bool NeverRepeats = false,
    IReadOnlyList<string>? ChangedBy = null)
{
    public static PinnedMeasure Of(MeasureNorm norm)
    {
        Stretch? unwrapped = norm.Measure.Period is null ? null : norm.Values;
        return new(
            norm.Measure.Name, norm.Measure.Period, norm.Met?.Min, norm.Met?.Max, unwrapped?.Min, unwrapped?.Max,
            norm.NeverRepeats, norm.ChangedBy);
    }

    /// <param name="now">The measure as the project declares it today, whose limits apply.</param>
    public MeasureNorm ToNorm(Measure now) => new(now)
    {
        Values = Period is null ? StretchOf(Min, Max) : StretchOf(Lowest, Highest),
        Arc = Period is null ? null : StretchOf(Min, Max),
        NeverRepeats = NeverRepeats,
        ChangedBy = ChangedBy ?? [],
    };

    private static Stretch? StretchOf(double? min, double? max) => min is { } low && max is { } high ? new(low, high) : null;
}

/// <summary>A trained classifier, with the settings that it was trained under.</summary>
internal sealed record PinnedClassifier(string Recipe, IReadOnlyList<string> Channels, byte[] Bytes);

/// <summary>A <see cref="Guard"/> on a behaviour or skill.</summary>
internal sealed record PinnedGuard(
    string Behaviour, string? Sensing = null, IReadOnlyList<string>? States = null, MeasureRange? Range = null);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Pin))]
[JsonSerializable(typeof(StoredCondition))]
[JsonSerializable(typeof(StoredFormula))]
internal sealed partial class PinJson : JsonSerializerContext;
