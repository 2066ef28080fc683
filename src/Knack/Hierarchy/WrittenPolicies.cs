using Knack.Policies;
using Knack.Skills;

namespace Knack.Hierarchy;

/// <summary>The written rules of all skills, which may call each other.</summary>
internal static class WrittenPolicies
{
    /// <returns>By skill, its written rules, if it has any.</returns>
    /// <exception cref="InputException">Some have a mistake, or they call each other in a circle.</exception>
    public static Dictionary<string, WrittenPolicy> Of(Repertoire repertoire)
    {
        Dictionary<string, WrittenPolicy> written = repertoire.Skills
            .Where(skill => skill.Rules is not null)
            .ToDictionary(skill => skill.Name, skill => WrittenPolicy.Of(repertoire, skill)!);
        _ = CallsOf(repertoire, written);
        return written;
    }

    /// <summary>The calls that the user has declared: in a skill's list of behaviours, or in its written rules.</summary>
    /// <exception cref="InputException">Written rules close a circle.</exception>
    public static CallGraph CallsOf(Repertoire repertoire, Dictionary<string, WrittenPolicy> written)
    {
        CallGraph graph = new();
        List<string> skills = [.. repertoire.Skills.Select(skill => skill.Name)];
        foreach (Skill skill in repertoire.Skills)
        {
            foreach (string callee in skills.Where(name => skill.Behaviours?.Contains(name) == true && skill.MayUse(name)))
            {
                graph.TryAdd(skill.Name, callee);
            }
        }

        foreach ((string caller, WrittenPolicy rules) in written)
        {
            foreach (string callee in rules.Policy.Preparing.Intersect(skills))
            {
                if (!graph.TryAdd(caller, callee))
                {
                    throw new InputException(
                        $"The skills are circular: these rules call '{callee}', which leads back to '{caller}'. "
                        + "Remove one of the uses.",
                        rules.Source);
                }
            }
        }

        return graph;
    }
}
