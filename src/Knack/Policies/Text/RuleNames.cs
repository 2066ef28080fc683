namespace Knack.Policies;

/// <summary>What the rules of one skill may name.</summary>
/// <param name="basic">The skill's basic behaviour.</param>
/// <param name="behaviours">What it may prepare with. A skill's arguments count as its parameters.</param>
/// <param name="sensing">Its sensing actions, and the sources of its arguments.</param>
internal sealed class RuleNames(Behaviour basic, IReadOnlyList<Behaviour> behaviours, IReadOnlyList<SensingProfile> sensing)
{
    private readonly ILookup<string, SensingProfile> byMeasure = sensing
        .SelectMany(profile => profile.Measures ?? [], (profile, measure) => (Profile: profile, measure.Name))
        .ToLookup(each => each.Name, each => each.Profile);

    /// <summary>
    /// The skill whose limits the rules must keep, and which fills in what they leave out. Without it they are read as they
    /// stand.
    /// </summary>
    public Skill? Skill { get; init; }

    /// <summary>The behaviours and skills that exist but must not be named, each with the cause.</summary>
    public IReadOnlyDictionary<string, string> BarredBehaviours { get; init; } = new Dictionary<string, string>();

    /// <summary>The same for sensing actions.</summary>
    public IReadOnlyDictionary<string, string> BarredSensing { get; init; } = new Dictionary<string, string>();

    public Behaviour Basic => basic;

    public IReadOnlyList<Behaviour> Behaviours => behaviours;

    public IReadOnlyList<SensingProfile> Sensing => sensing;

    public IEnumerable<string> Measures => byMeasure.Select(each => each.Key);

    /// <summary>What a rule's last step is called. Where there is no basic behaviour, only the check is left.</summary>
    public static string NameOfTry(Behaviour basic) => basic.IsVoid ? "check" : basic.Name;

    public Behaviour? BehaviourNamed(string name) =>
        name == Behaviour.Void.Name ? Behaviour.Void : behaviours.FirstOrDefault(each => each.Name == name);

    /// <summary>Whether a name can stand among a rule's steps, or could if it were not barred.</summary>
    public bool IsStep(string name) =>
        name == NameOfTry(basic) || BehaviourNamed(name) is not null || BarredBehaviours.ContainsKey(name);

    /// <summary>Whether a name is that of a sensing action which gives states, and of no measure.</summary>
    public bool GivesOnlyStates(string name) => SensingNamed(name) is { Measures: null } && !byMeasure.Contains(name);

    public SensingProfile? SensingNamed(string name) =>
        sensing.FirstOrDefault(each => each.Name == name || ArgumentSource.NameOf(each.Name) == name);

    /// <summary>The sensing actions that have a measure of this name.</summary>
    public IReadOnlyList<SensingProfile> Giving(string measure) => [.. byMeasure[measure]];

    public double? PeriodOf(Measured measured) =>
        SensingNamed(measured.Sensing)?.Measures?.FirstOrDefault(each => each.Name == measured.Measure)?.Period;
}
