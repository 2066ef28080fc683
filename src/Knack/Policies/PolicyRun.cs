using Knack.Common;

namespace Knack.Policies;

/// <summary>Carries out a <see cref="RulePolicy"/> once. Play, runs and the judge's replays all go through this.</summary>
/// <param name="policy">The policy.</param>
/// <param name="rollout">Shows what each move found.</param>
/// <param name="profileOf">Describes a sensing action.</param>
internal sealed class PolicyRun(RulePolicy policy, RolloutInProgress rollout, Func<string, SensingProfile> profileOf)
{
    private readonly Dictionary<string, List<Reading>> readings = [];
    private readonly Dictionary<string, Reading> known = [];
    private readonly HashSet<string> done = [];
    private int readingsLeft = policy.MaxReadings;
    private int behaviours;

    /// <summary>The rule that the latest readings chose, or null if they chose none.</summary>
    public Rule? Chosen { get; private set; }

    /// <summary>Whether the latest readings led to a rule that declines, or to no rule although nothing was missing.</summary>
    public bool HasNoWay { get; private set; }

    /// <summary>The named states that the latest readings gave, such as "book, spine", or "any" if there are none.</summary>
    public string States =>
        known.Values.Where(each => each.Measures is null).Select(each => each.State).ToList() is [_, ..] states
        ? string.Join(", ", states)
        : SensingAction.AnyState;

    /// <summary>The named state that a sensing action has given in the latest look, or null if it has given none.</summary>
    public string? StateOf(string sensing) =>
        known.GetValueOrDefault(sensing) is { Measures: null } reading ? reading.State : null;

    /// <summary>A move after a try is asked for only if that try has missed.</summary>
    public IEnumerable<Move> Moves()
    {
        // What is left of the last rule, to go on with if the policy cannot look again.
        List<Move> rest = [];
        for (int tries = 0; tries < policy.MaxTries;)
        {
            string? needed;
            readings.Clear();
            known.Clear();
            while (((Chosen, needed) = policy.Match(known.GetValueOrDefault)).needed is { } sensing && CanRead(sensing, rest))
            {
                do
                {
                    readingsLeft--;
                    yield return Move.Sense(sensing);
                    if (readingsLeft == 0 && rollout.Reading is { IsWild: true } wild)
                    {
                        HasNoWay = false;
                        yield return Move.Decline(Rollout.WhyUnfamiliar(sensing, wild));
                        yield break;
                    }
                }
                while (!TakeReading(sensing));
            }

            HasNoWay = Chosen?.Declines ?? needed is null;
            List<Move> moves = Chosen is { Declines: false } rule ? MovesOf(rule) : needed is null ? [] : rest;
            if (moves.Count == 0 || (behaviours > 0 && behaviours + moves.Count > Skill.MaxBehaviours))
            {
                yield return Move.Decline(WhyNot(needed, moves.Count > 0));
                yield break;
            }

            int pause = Chosen?.LookAgainAfter is { } after ? after - Chosen.Steps.Take(after).Count(IsSkipped) : 0;
            foreach (Move move in pause > 0 ? moves[..pause] : moves)
            {
                behaviours++;
                done.Add(move.Name);
                yield return move;
            }

            rest = pause > 0 ? moves[pause..] : moves[^1..];
            if (pause == 0)
            {
                tries++;
                done.Clear();
            }
        }
    }

    /// <summary>A first reading is asked for even under a grasp, so that its refusal is recorded.</summary>
    private bool CanRead(string sensing, List<Move> rest) =>
        readingsLeft > 0 && (rest.Count == 0 || !rollout.Holding || profileOf(sensing).SuitsGrasp);

    /// <returns>Whether this sensing action has been read enough. One reading is kept for each of the others.</returns>
    private bool TakeReading(string sensing)
    {
        if (rollout.Reading!.IsWild)
        {
            // It is no reading, and casts doubt on those just before it.
            readings.Remove(sensing);
            known.Remove(sensing);
            return false;
        }

        List<Reading> all = readings[sensing] = [.. readings.GetValueOrDefault(sensing, []), rollout.Reading!];
        (known[sensing], int lead) = Votes.Count(all, profileOf(sensing).Measures);
        return lead >= (policy.Lead?.GetValueOrDefault(sensing, 1) ?? 1) || readingsLeft <= policy.Sensing.Count - known.Count;
    }

    private bool IsSkipped(Call step) => done.Contains(step.Name) && policy.Once?.Contains(step.Name) == true;

    private List<Move> MovesOf(Rule rule) =>
    [
        .. rule.Steps.Where(step => !IsSkipped(step)).Select(step => Move.Prepare(step.Name, ValuesOf(step.Parameters))),
        Move.Try(ValuesOf(rule.Basic)),
    ];

    private Dictionary<string, double>? ValuesOf(IReadOnlyDictionary<string, Formula>? formulas) =>
        formulas?.ToDictionary(each => each.Key, each => each.Value.Value(term => known[term.Sensing].Number(term.Measure)));

    private string WhyNot(string? needed, bool tooLong) =>
        tooLong ? $"A run has at most {Skill.MaxBehaviours} behaviours, and this one would need more."
        : needed is null ? $"No way is known from the state '{States}', so nothing more was moved."
        : known.GetValueOrDefault(needed)?.Measures?.Where(each => double.IsNaN(each.Value)).ToList() is [_, ..] missing
            ? $"'{needed}' could not measure {Words.List([.. missing.Select(each => each.Key)])}, so nothing more was moved."
        : $"No reading was left for '{needed}', so nothing more was moved.";
}
