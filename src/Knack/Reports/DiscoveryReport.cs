using Knack.Discovery;
using Knack.Hierarchy;
using Knack.Policies;

namespace Knack.Reports;

/// <summary>Tells what a skill has discovered, and what its policy does about it.</summary>
internal static class DiscoveryReport
{
    public static List<Discovered> Of(LearntSkill learnt) =>
        [.. (learnt.History.Discovery?.Found ?? [])
            .Select(each => each with { Done = Done(each, learnt.Policy, learnt.Skill.Basic) })];

    public static IEnumerable<string> Warnings(LearntSkill learnt) => learnt.History.Discovery switch
    {
        { Played: > 0 and < StateDiscovery.FirstSearch } early =>
            [$"Its states are not discovered yet: that takes {StateDiscovery.FirstSearch} rollouts, and it has {early.Played}."],
        { Played: > 0 } later when !later.Found.Any() =>
        [
            "Nothing in the recordings differs more between situations than between two readings of one, "
                + "so no state was discovered. Check that the sensing actions touch the object, and leave it as it was.",
        ],
        _ => [],
    };

    private static string Done(Discovered part, RulePolicy policy, Behaviour basic)
    {
        if (part.Measure is not null)
        {
            List<int> numbers = [.. policy.Rules.Index()
                .Where(each => each.Item.Measures().Any(used => used.Measure == part.Name)).Select(each => each.Index + 1)];
            return numbers.Count == 0 ? "not used"
                : $"see {(numbers.Count == 1 ? "rule" : "rules")} {string.Join(", ", numbers)}";
        }

        bool IsAboutIt(Condition condition) => condition is StateIs { IsPrevious: false } state && state.Sensing == part.Sensing;
        bool Admits(Rule rule) => rule.When.Where(IsAboutIt).Cast<StateIs>().All(state => state.States.Contains(part.Name));

        List<string> ways = [];
        foreach (Rule rule in policy.Rules.Where(Admits))
        {
            List<string> others = [.. rule.When.Where(condition => !IsAboutIt(condition)).Select(PolicyText.Of)];
            string when = others.Count > 0 ? $"if {string.Join(" and ", others)}: " : ways.Count > 0 ? "otherwise: " : "";
            ways.Add(when + PolicyText.Steps(rule, basic).First() + (rule.LookAgainAfter is null ? "" : ", look again"));
            if (others.Count == 0)
            {
                break;
            }
        }

        return !policy.Sensing.Contains(part.Sensing) ? "not used"
            : string.Join("; ", ways.DefaultIfEmpty("no way is known, so stop"));
    }
}
