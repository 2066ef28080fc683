using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// An experiment that makes the steps of written rules whatever their conditions say, and looks after each. The rules tell which
/// behaviours matter and in which order, even if their numbers are wrong. Their own trials hide much of that: a rule may never
/// apply, several steps may lie between two looks, and a formula ties a parameter to the very measure that it moves.
/// </summary>
internal sealed class Rehearsal(WorldModel model, RulePolicy written, RolloutInProgress rollout, Random random)
{
    /// <summary>
    /// Play rehearses in so many rollouts, and one more for each failed revision, before the explorer takes over.
    /// </summary>
    public const int Rollouts = 3;

    /// <summary>No further rule is begun after so many moves.</summary>
    private const int MostMoves = 5;

    private Vocabulary Words => model.Words;

    /// <summary>Among named states the explorer loses no time, and rules without steps have nothing to show.</summary>
    public static bool Suits(RulePolicy written) =>
        written.Rules.Any(rule => rule.Measures().Any()) && written.Rules.Any(HasMoves);

    public IEnumerable<Move> Moves()
    {
        IEnumerable<Rule> rules = written.Rules
            .Where(HasMoves)
            .DistinctBy(rule => string.Join(',', rule.Steps.Select(step => step.Name)));

        // The longest go first, since an order of steps is the hardest thing to find, and may work only from a start.
        List<Rule> ordered = [.. rules.OrderByDescending(rule => rule.Steps.DistinctBy(step => step.Name).Count())];
        foreach (Move look in Look())
        {
            yield return look;
        }

        for (int turn = 0, moves = 0; moves < MostMoves && !rollout.Holding; turn++)
        {
            foreach (Call step in ordered[turn % ordered.Count].Steps)
            {
                moves++;
                yield return Move.Prepare(step.Name, ValuesOf(Words.SettingsOf(step.Name)[0], step.Parameters));
                foreach (Move look in Look())
                {
                    yield return look;
                }
            }
        }

        yield return Move.Try(ValuesOf(Words.Basic, written.Rules.First(rule => !rule.Declines).Basic));
    }

    private static bool HasMoves(Rule rule) => rule is { Declines: false, Steps: [_, ..] };

    private IEnumerable<Move> Look() => written.Sensing.Select(Move.Sense);

    /// <summary>
    /// A setting is sent as it is written. A formula gives way to any value that this robot has been eased up to.
    /// </summary>
    private Dictionary<string, double>? ValuesOf(int action, IReadOnlyDictionary<string, Formula>? formulas) =>
        formulas?.ToDictionary(each => each.Key, each => ValueOf(action, each.Key, each.Value));

    private double ValueOf(int action, string name, Formula formula)
    {
        if (formula.Value is Constant setting && !OpenNumber.Is(setting.Value))
        {
            return Meaning.Limit(setting.Value, formula);
        }

        Dial parameter = Words.AllParametersOf(action).First(each => each.Name == name);
        (double min, double max) = model.OpenRange(action, parameter);
        return Meaning.Limit(parameter.ValueAt(parameter.Between(min, max, random.NextDouble())), formula);
    }
}
