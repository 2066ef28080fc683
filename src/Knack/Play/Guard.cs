namespace Knack;

/// <summary>How a prohibition is enforced.</summary>
/// <param name="Sense">The sense that decides, or null if the behaviour is always refused.</param>
/// <param name="States">The states of that sense in which it is refused, or null if it is forbidden altogether.</param>
internal sealed record Guard(Sense? Sense, IReadOnlyList<string>? States)
{
    /// <summary>
    /// The guards by behaviour. Each state is left to the most accurate sense that knows it, whichever the policy uses.
    /// </summary>
    public static ILookup<string, Guard> Of(Skill skill, IReadOnlyList<Sense> senses) => skill.Forbidden
        .SelectMany(rule => Of(rule, senses), (rule, guard) => (rule.Behaviour, Guard: guard))
        .ToLookup(each => each.Behaviour, each => each.Guard);

    private static IEnumerable<Guard> Of(Prohibition rule, IReadOnlyList<Sense> senses) => rule.States is null
        ? [new(null, null)]
        : rule.States
            .GroupBy(state => senses.Where(sense => sense.States.Contains(state))
                .MaxBy(sense => (sense.Profile.Accuracy, sense.Action.SuitsGrasp)))
            .Select(states => new Guard(states.Key, [.. states]));
}
