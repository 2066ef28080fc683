using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Tells which rules of a policy stem from which written ones. It goes by the rules alone, so it holds after resuming.
/// </summary>
internal static class RuleLikeness
{
    /// <summary>Longer lists are paired only within so many places of each other, which bounds the time.</summary>
    private const int FurthestShift = 50;

    /// <summary>Whether each number of one policy has a counterpart in the other, so that only their values differ.</summary>
    public static bool HaveSameNumbers(RulePolicy one, RulePolicy other) =>
        one.Rules.Select(Outline).SequenceEqual(other.Rules.Select(Outline))
        && Site.Of(one).All(site => HaveSameNumbers(one, site, other, site));

    public static bool HaveSameNumbers(RulePolicy one, Site site, RulePolicy other, Site counterpart)
    {
        static IEnumerable<NumberRole> Roles(RulePolicy policy, Site site) =>
            PolicyNumber.Of(policy, site).Select(each => each.Role);
        static Expression Blanked(Expression value) => value.Rewrite(node => node is Constant ? 0 : node);
        return Blanked(site.ValueIn(one)) == Blanked(counterpart.ValueIn(other))
            && Roles(one, site).SequenceEqual(Roles(other, counterpart));
    }

    /// <summary>Whether two rules test the same readings and make the same moves, whatever their numbers.</summary>
    public static bool HaveSameOutline(Rule one, Rule other) => Outline(one) == Outline(other);

    /// <summary>
    /// Whether a policy only adds to the written rules, or most of them are still to be seen in it and make up half of it.
    /// </summary>
    public static bool IsRevision(RulePolicy written, RulePolicy policy)
    {
        static int CountMoving(RulePolicy of) => of.Rules.Count(rule => !rule.Declines);
        List<(Rule Was, Rule Now)> kept =
        [
            .. from pair in Pair(written, policy)
               where pair is (not null, not null)
               let was = written.Rules[pair.Written!.Value]
               let now = policy.Rules[pair.Now!.Value]
               where !was.Declines && !now.Declines
               select (was, now),
        ];
        int unchanged = kept.Count(pair => Signature.Of(pair.Was) == Signature.Of(pair.Now));
        bool onlyAdds = unchanged > 0 && unchanged == CountMoving(written);
        return onlyAdds || (2 * kept.Count > CountMoving(written) && 2 * kept.Count >= CountMoving(policy));
    }

    /// <summary>
    /// The places of the rules that belong together, in order. A rule that was added or dropped has no partner.
    /// </summary>
    public static List<(int? Written, int? Now)> Pair(RulePolicy written, RulePolicy policy)
    {
        Signature[] before = [.. written.Rules.Select(Signature.Of)];
        Signature[] after = [.. policy.Rules.Select(Signature.Of)];
        int Score(int i, int j) => Math.Abs(i - j) > FurthestShift ? 0 : before[i].Likeness(after[j]);

        // The most likeness that the rules from these places on can have, as for a longest common subsequence.
        int[][] best = [.. Enumerable.Range(0, before.Length + 1).Select(_ => new int[after.Length + 1])];
        for (int i = before.Length - 1; i >= 0; i--)
        {
            for (int j = after.Length - 1; j >= 0; j--)
            {
                best[i][j] = Math.Max(Score(i, j) + best[i + 1][j + 1], Math.Max(best[i + 1][j], best[i][j + 1]));
            }
        }

        List<(int? Written, int? Now)> pairs = [];
        for (int i = 0, j = 0; i < before.Length || j < after.Length;)
        {
            bool hasBoth = i < before.Length && j < after.Length;
            if (hasBoth && Score(i, j) > 0 && best[i][j] == Score(i, j) + best[i + 1][j + 1])
            {
                pairs.Add((i++, j++));
            }
            else if (j == after.Length || (hasBoth && best[i][j] == best[i + 1][j]))
            {
                pairs.Add((i++, null));
            }
            else
            {
                pairs.Add((null, j++));
            }
        }

        return pairs;
    }

    private static string Outline(Rule rule) => $"{Tests(rule)}\n{Moves(rule)}";

    private static string Tests(Rule rule) => string.Join('\n', rule.When.Select(condition => condition is Between
        ? string.Join(' ', condition.Measures().Select(each => $"{each.Sensing}.{each.Measure}"))
        : PolicyText.Of(condition)));

    private static string Moves(Rule rule) =>
        $"{string.Join(',', rule.Steps.Select(step => step.Name))} {rule.LookAgainAfter} {rule.Declines}";

    private sealed record Signature(string Conditions, string Tests, string Moves)
    {
        public static Signature Of(Rule rule) =>
            new(string.Join('\n', rule.When.Select(PolicyText.Of)), RuleLikeness.Tests(rule), RuleLikeness.Moves(rule));

        /// <summary>0 unless they have the same conditions, or the same tests and moves.</summary>
        public int Likeness(Signature other) =>
            (Conditions == other.Conditions ? 1 : 0) + (Tests == other.Tests && Moves == other.Moves ? 2 : 0);
    }
}
