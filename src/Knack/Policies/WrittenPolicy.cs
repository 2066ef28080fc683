namespace Knack.Policies;

/// <summary>A skill's written rules, read and held against its repertoire.</summary>
internal sealed class WrittenPolicy
{
    private WrittenPolicy(RulePolicy policy, RuleNames names, string source)
    {
        Policy = policy;
        Names = names;
        Source = source;
        Numbers = PolicyNumber.Of(policy);
        IsOpen = Numbers.Any(number => number.IsOpen);
    }

    /// <summary>The rules. While they are <see cref="IsOpen"/>, they have no JSON and no id.</summary>
    public RulePolicy Policy { get; }

    public RuleNames Names { get; }

    public string Source { get; }

    /// <summary>Whether they leave some number for play to find.</summary>
    public bool IsOpen { get; }

    public IReadOnlyList<PolicyNumber> Numbers { get; }

    /// <summary>Changes with their meaning, and not with comments or layout.</summary>
    public string Digest => field ??= Common.Digest.Of(string.Join('\n', PolicyText.ExactLines(Policy, Names)));

    /// <returns>Null if the skill has no written rules.</returns>
    /// <exception cref="InputException">They have a mistake. The message gives the line, the column and the cause.</exception>
    public static WrittenPolicy? Of(Repertoire repertoire, Skill skill)
    {
        if (skill.Rules is not { } rules)
        {
            return null;
        }

        RuleNames names = DeclaredNames.Of(repertoire, skill);
        return new(PolicyText.Parse(rules.Text, names, rules.Source), names, rules.Source);
    }

    /// <summary>The skills and sensing actions that they use, and that are not among those on offer yet.</summary>
    public List<string> Lacking(IEnumerable<Behaviour> behaviours, IEnumerable<SensingProfile> sensing) =>
    [
        .. Policy.Preparing.Except(behaviours.Select(each => each.Name)),
        .. Policy.Sensing.Except(sensing.Select(each => each.Name)),
    ];
}
