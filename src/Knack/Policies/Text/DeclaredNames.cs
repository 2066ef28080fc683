namespace Knack.Policies;

/// <summary>
/// What a skill's written rules may name, going by the repertoire alone. So they can be read before any recording is collected,
/// and before a skill that they call is well-trained.
/// </summary>
internal static class DeclaredNames
{
    public static RuleNames Of(Repertoire repertoire, Skill skill)
    {
        IEnumerable<Behaviour> skills =
            repertoire.Skills.Select(each => new Behaviour(each.Name) { Parameters = each.AsParameters });
        Behaviour[] behaviours = [.. repertoire.Behaviours, .. skills];
        Dictionary<string, string> barredBehaviours = Barred(
            behaviours.Select(each => (each.Name, AgainstBehaviour(each.Name, repertoire, skill))));
        Dictionary<string, string> barredSensing = Barred(
            repertoire.Sensing.Select(each => (each.Name, AgainstSensing(each, repertoire, skill))));
        IEnumerable<SensingProfile> sensing = repertoire.Sensing
            .Where(action => !barredSensing.ContainsKey(action.Name))
            .Select(action => ProfileOf(action, skill))
            .Concat(ArgumentSource.ProfilesOf(skill));
        return new(skill.Basic, [.. behaviours.Where(each => !barredBehaviours.ContainsKey(each.Name))], [.. sensing])
        {
            Skill = skill,
            BarredBehaviours = barredBehaviours,
            BarredSensing = barredSensing,
        };
    }

    private static Dictionary<string, string> Barred(IEnumerable<(string Name, string? Cause)> all) =>
        all.Where(each => each.Cause is not null).ToDictionary(each => each.Name, each => each.Cause!);

    private static SensingProfile ProfileOf(SensingAction action, Skill skill)
    {
        IReadOnlyList<string> states = action.Records ? skill.States : action.Reports ?? [SensingAction.AnyState];
        return new(action.Name, states, 1) { Measures = action.Measures, SuitsGrasp = action.SuitsGrasp };
    }

    private static string? AgainstBehaviour(string name, Repertoire repertoire, Skill skill)
    {
        if (name == skill.Name)
        {
            return "A skill cannot call itself.";
        }

        if (skill.Forbids(name))
        {
            return $"'{name}' is forbidden for this skill.";
        }

        if (repertoire.Skills.FirstOrDefault(each => each.Name == name) is { } callee && skill.Forbids(callee.Basic.Name))
        {
            return $"'{name}' ends with '{callee.Basic.Name}', which is forbidden for this skill.";
        }

        return skill.MayUse(name) ? null : $"'{name}' is not among this skill's 'behaviours'. Add it there.";
    }

    private static string? AgainstSensing(SensingAction action, Repertoire repertoire, Skill skill)
    {
        if (!repertoire.SensingOf(skill).Contains(action))
        {
            return $"This skill cannot use '{action.Name}'. Check its 'sensing', 'states' and 'needs-grasp'.";
        }

        return action.Records && skill.DiscoversStates
            ? $"What '{action.Name}' tells is discovered in play, and may be renamed. Rules can only read states that you name."
            : null;
    }
}
