using Knack.Bench.Cells;
using Knack.Common;

namespace Knack.Bench.Worlds;

/// <summary>
/// The shop cells again, for an engineer who arrives with the expert's rules: right, wrong, or without their numbers.
/// </summary>
internal static class WrittenWorlds
{
    /// <summary>So many mistakes are drawn in search of one that matters.</summary>
    private const int MostMistakes = 40;

    private const int RunsToTell = 200;

    public static IReadOnlyList<WorldKind> Right { get; } = Kinds("written", "the expert's rules", (cell, _) => RulesOf(cell));

    public static IReadOnlyList<WorldKind> Wrong { get; } = Kinds("miswritten", "one sign or constant wrong", WithMistake);

    public static IReadOnlyList<WorldKind> Open { get; } =
        Kinds("outlined", "a ? for each number", (cell, _) => RuleMistakes.WithoutNumbers(RulesOf(cell)));

    public static Challenge WithRules(Challenge cell, string rules) => cell.WithSkill(skill => skill with { Rules = new(rules) });

    /// <summary>The true success rate and the actions of a run of some rules, as they are written.</summary>
    /// <exception cref="InputException">They have a mistake that the reader finds.</exception>
    public static Performance Examine(Challenge cell, string rules, int runs)
    {
        Challenge told = WithRules(cell, rules);
        Agent agent = new(told.Repertoire);
        Examiner examiner = new(told, agent, CancellationToken.None);

        // A coded cell answers at once, so this never waits.
        return examiner.RunAsync(agent.Learnt(told.Skill.Name).Policy, runs).AsTask().GetAwaiter().GetResult();
    }

    private static WorldKind[] Kinds(string prefix, string summary, Func<Challenge, long, string> rulesOf) =>
    [
        .. ShopWorlds.All.Select(shop => WorldKind.Of($"{prefix}-{shop.Name}", $"'{shop.Name}', given {summary}", seed =>
        {
            Challenge cell = shop.Draw(seed);
            return WithRules(cell, rulesOf(cell, seed));
        })),
    ];

    private static string RulesOf(Challenge cell) => ((CodedScenario)cell).Cell.ExpertRules()!;

    /// <summary>
    /// The first mistake that the reader accepts and that puts the rules below their target. Many do no harm, and would only
    /// measure the proof again. If none does, it is the most harmful one.
    /// </summary>
    private static string WithMistake(Challenge cell, long seed)
    {
        SeededRandom random = new(SeededRandom.Derive(seed, 2));
        (string Rules, double Success) worst = (RulesOf(cell), double.MaxValue);
        for (int drawn = 0; drawn < MostMistakes && worst.Success >= cell.Skill.TargetSuccess; drawn++)
        {
            string rules = RuleMistakes.WithOne(RulesOf(cell), random);
            if (SuccessOf(cell, rules) is { } success && success < worst.Success)
            {
                worst = (rules, success);
            }
        }

        return worst.Rules;
    }

    private static double? SuccessOf(Challenge cell, string rules)
    {
        try
        {
            return Examine(cell, rules, RunsToTell).Success;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
