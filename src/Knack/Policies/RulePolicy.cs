using System.Text.Json;
using System.Text.Json.Serialization;
using Knack.Common;

namespace Knack.Policies;

/// <summary>
/// A way to perform a skill, as rules of which the first that holds is followed. A sensing action runs when a rule needs its
/// reading. <see cref="Interpreter"/> carries it out. Its JSON is stored and exported, so its names stay. Instances never change.
/// </summary>
internal sealed class RulePolicy
{
    [JsonConstructor]
    public RulePolicy(
        IReadOnlyList<Rule> rules,
        int maxReadings = 1,
        int maxTries = 1,
        IReadOnlyDictionary<string, int>? lead = null,
        IReadOnlyList<string>? once = null)
    {
        (Rules, MaxReadings, MaxTries) = (rules, maxReadings, maxTries);
        (Lead, Once) = (lead is { Count: > 0 } ? lead : null, once is { Count: > 0 } ? once : null);
    }

    public static RulePolicy BasicOnly { get; } = new([new([], [])]);

    public IReadOnlyList<Rule> Rules { get; }

    /// <summary>The most sensing actions in one run.</summary>
    public int MaxReadings { get; }

    /// <summary>The most tries of the basic behaviour. After a miss the policy reads anew, or else just tries again.</summary>
    public int MaxTries { get; }

    /// <summary>
    /// The sensing actions that are repeated until one state leads by so many readings; for measures, the readings averaged.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Lead { get; }

    /// <summary>The behaviours that a later rule leaves out if an earlier one has run them in this try.</summary>
    public IReadOnlyList<string>? Once { get; }

    [JsonIgnore]
    public string Json => field ??= JsonSerializer.Serialize(this, RulePolicyJson.Default.RulePolicy);

    /// <summary>Equal for equal policies.</summary>
    [JsonIgnore]
    public string Id => field ??= Digest.Of(Json);

    /// <summary>The sensing actions that it may use, in the order of their first use.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Sensing => field ??= [.. Rules.SelectMany(rule => rule.SensingUsed()).Distinct()];

    /// <summary>The same with the sources of arguments among them.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Sources => field ??= [.. Rules.SelectMany(rule => rule.SourcesUsed()).Distinct()];

    /// <summary>The skill's arguments that it uses.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Arguments => field ??= [.. Sources.Where(ArgumentSource.Is).Select(ArgumentSource.NameOf)];

    /// <summary>The behaviours and skills that it prepares with, each once.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Preparing =>
        field ??= [.. Rules.SelectMany(rule => rule.Steps, (_, step) => step.Name).Distinct()];

    /// <summary>Whether it reads at most one state and then runs a fixed preparation, as the paper's policies do.</summary>
    [JsonIgnore]
    public bool SensesOnce => MaxTries == 1 && Sensing.Count <= 1 && Arguments.Count == 0 && Lead is null && Rules.All(rule =>
        rule is { LookAgainAfter: null, Basic: null }
        && rule.When.All(condition => condition is StateIs { IsPrevious: false } or AnyReading)
        && rule.Steps.All(step => step.Parameters is null));

    /// <summary>Whether its JSON has keys that came with format 3 of the store, of pins and of the exported document.</summary>
    [JsonIgnore]
    public bool NeedsFormat3 => Arguments.Count > 0 || Rules.Any(rule =>
        rule.When.Any(condition => StoredCondition.Of(condition).Sensing is null)
        || rule.Formulas().Any(formula => StoredFormula.Of(formula).Value is not null));

    /// <summary>The policy, compiled against a layout that has just the sensing actions and measures that it uses.</summary>
    private BoundPolicy OnItsOwn => field ??= new(this, new([.. Sources.Select(ProfileInUse)]));

    /// <exception cref="JsonException">It is no policy.</exception>
    public static RulePolicy Parse(string json) =>
        JsonSerializer.Deserialize(json, RulePolicyJson.Default.RulePolicy) ?? throw new JsonException("A policy is missing.");

    /// <param name="policy">A policy that senses once.</param>
    /// <param name="states">The states of its sensing action. One that it does not mention needs no preparation.</param>
    public static RulePolicy Of(Policy policy, IEnumerable<string> states) => new(
    [
        .. states.Select(state => new Rule(
            policy.Sensing == SensingAction.None.Name ? [] : [new StateIs(policy.Sensing, [state])],
            [.. policy.Preparations.GetValueOrDefault(state, []).Where(_ => !policy.Unsolved.Contains(state))
                .Select(name => new Call(name))])
        {
            Declines = policy.Unsolved.Contains(state),
        }),
    ]);

    /// <summary>The same as a table, if it <see cref="SensesOnce"/>, and otherwise a policy that says that it does not.</summary>
    /// <param name="statesOf">Gives the states of a sensing action.</param>
    public Policy ToTable(Func<string, IReadOnlyList<string>> statesOf)
    {
        if (!SensesOnce)
        {
            return Policy.NoTable;
        }

        string sensing = Sensing.Count == 0 ? SensingAction.None.Name : Sensing[0];
        List<(string State, Rule? Rule)> rows = [.. (Sensing.Count == 0 ? [SensingAction.AnyState] : statesOf(sensing))
            .Select(state => (state, Match(_ => new(state)).Rule is { Declines: false } rule ? rule : null))];
        return new(sensing, rows.Where(row => row.Rule is not null).ToDictionary(
            row => row.State, IReadOnlyList<string> (row) => [.. row.Rule!.Steps.Select(step => step.Name)]))
        {
            Unsolved = [.. rows.Where(row => row.Rule is null).Select(row => row.State)],
        };
    }

    /// <summary>Other rules under the same notes.</summary>
    public RulePolicy WithRules(IReadOnlyList<Rule> rules) => new(rules, MaxReadings, MaxTries, Lead, Once);

    public RulePolicy WithRule(int place, Rule rule) => WithRules(Rules.Replacing(place, rule));

    /// <summary>Whether a condition or a parameter depends on a measure.</summary>
    public bool Reads(string sensing, string measure) =>
        Rules.SelectMany(rule => rule.Measures()).Any(each => each.Sensing == sensing && each.Measure == measure);

    /// <summary>
    /// In a run's first look: the first rule that applies, or else the sensing action to run before that can be told, or neither.
    /// </summary>
    /// <param name="known">Gives a sensing action's reading or an argument's value, if there is one.</param>
    public (Rule? Rule, string? Needed) Match(Func<string, Reading?> known)
    {
        RunMemory memory = new(OnItsOwn.Layout);
        while (true)
        {
            int chosen = OnItsOwn.Choose(memory, out int? needed);
            if (needed is not { } sensor)
            {
                return (chosen < 0 ? null : Rules[chosen], null);
            }

            if (memory.HasRead(sensor) || known(Sources[sensor]) is not { } reading)
            {
                return (null, Sources[sensor]);
            }

            memory.Hear(sensor, reading);
        }
    }

    private SensingProfile ProfileInUse(string sensing)
    {
        IEnumerable<Measured> used = Rules.SelectMany(rule => rule.Measures()).Where(each => each.Sensing == sensing);
        List<Measure> measures = [.. used.Select(each => new Measure(each.Measure)).Distinct()];
        return new(sensing, [], 1) { Measures = measures.Count > 0 ? measures : null };
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RulePolicy))]
[JsonSerializable(typeof(StoredCondition))]
[JsonSerializable(typeof(StoredFormula))]
internal sealed partial class RulePolicyJson : JsonSerializerContext;
