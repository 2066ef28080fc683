using Knack.Policies;

namespace Knack.Learning.Guided.Model;

/// <summary>A behaviour's claim to change a measure, or something that a sensing action reads.</summary>
/// <param name="Name">The measure or sensing action, as the project names it.</param>
/// <param name="Variables">What that stands for. The claim is right if the behaviour changes any of them.</param>
internal sealed record Claim(string Name, int[] Variables);

/// <summary>What the project says of its behaviours beyond their names, in the model's numbers. All of it may be wrong.</summary>
internal sealed class Hints
{
    /// <summary>Verdicts hardly find more parameters than these, unless each follows one measure or none.</summary>
    private const int MostFreeParameters = 3;

    private readonly Vocabulary words;
    private readonly Claim[][] claims;

    /// <summary>By action, the measures that its parameters are said to follow, which it is likely to correct.</summary>
    private readonly int[][] corrected;

    public Hints(Vocabulary words)
    {
        this.words = words;
        IReadOnlyList<Parameter> basic = words.Task.Skill.Basic.Parameters;
        bool isTold = basic.Any(each => each.Taught is not null || each.Follows is not null);
        bool mayFollow = words.Numbers.Length > 0 && (isTold || basic.Count > MostFreeParameters);
        Followed = mayFollow ? [.. basic.Select(each => each.Follows is null ? InRules(each) : FollowedBy(each))] : [];
        claims = [.. words.Actions.Select(action => ClaimsOf(action.Behaviour))];
        corrected = [.. words.Actions.Select(int[] (action) =>
            [.. action.Behaviour.Parameters.Select(FollowedBy).Except(words.Arguments)])];
    }

    /// <summary>
    /// Whether the basic behaviour's parameters are taken to be offsets and the like, each of which follows one measure. That
    /// slows the search for settings that depend on several measures or on each other.
    /// </summary>
    public bool ExpectsFollowing => Followed.Length > 0;

    /// <summary>
    /// If so, for each of those parameters the variable that its hint or the written rules name, or −1. Otherwise it is empty.
    /// </summary>
    public int[] Followed { get; }

    /// <summary>The variable that a parameter is said to follow, or −1.</summary>
    public int FollowedBy(Parameter parameter) => words.Numbers.FirstOrDefault(v => IsCalled(v, parameter.Follows), -1);

    /// <summary>A behaviour's claims on what this skill can read.</summary>
    public IReadOnlyList<Claim> ClaimsOf(int action) => claims[action];

    /// <summary>Whether a hint singles a variable out as one that a behaviour changes.</summary>
    public bool Promises(int action, int v) =>
        corrected[action].Contains(v) || Array.Exists(claims[action], claim => claim.Variables is [int only] && only == v);

    /// <summary>Whether a behaviour has a list of what it changes, and a variable is not on it.</summary>
    public bool RulesOut(int action, int v) => words.Actions[action].Behaviour.Changes is not null && !Suggests(action, v);

    /// <summary>The factor by which the hints change the prior odds that a behaviour acts on a variable.</summary>
    public double OddsOfActing(int action, int v)
    {
        if (Suggests(action, v))
        {
            return Settings.HintOdds;
        }

        return RulesOut(action, v) ? 1 / Settings.HintOdds : 1;
    }

    /// <summary>The one variable from which the written rules work out a parameter of the basic behaviour, or −1.</summary>
    private int InRules(Parameter parameter)
    {
        List<Measured> used = [.. (words.Task.Written?.Policy.Rules ?? [])
            .SelectMany(rule => rule.Basic?.GetValueOrDefault(parameter.Name)?.Value.Nodes() ?? [])
            .OfType<Measured>()
            .Distinct()];
        return used is [Measured only] ? words.Numbers.FirstOrDefault(v => words.MeasureOf(v) == only, -1) : -1;
    }

    private bool Suggests(int action, int v) =>
        corrected[action].Contains(v) || Array.Exists(claims[action], claim => claim.Variables.Contains(v));

    private Claim[] ClaimsOf(Behaviour behaviour) => [..
        from name in behaviour.Changes ?? []
        let sensor = words.SensorNamed(name)
        let variables = words.Numbers.Where(v => IsCalled(v, name)).Union(sensor < 0 ? [] : words.ReadBy[sensor]).ToArray()
        where variables.Length > 0
        select new Claim(name, variables)];

    /// <summary>Whether a name is that of a variable's measure, with or without its sensing action.</summary>
    private bool IsCalled(int v, string? name) =>
        words.MeasureOf(v) is var own && (name == own.Measure || name == $"{own.Sensing}.{own.Measure}");
}
