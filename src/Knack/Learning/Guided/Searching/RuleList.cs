using Knack.Common;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Draws up the list of rules that gains most on a table of values, less the cost of its length. It inserts the best rule at the
/// best place, fits every rule's conditions again, and repeats that until nothing gains.
/// </summary>
/// <param name="conditions">Finds conditions that part the table's moments.</param>
/// <param name="options">What a rule may do. The first is to decline, as a policy does where no rule holds.</param>
/// <param name="values">By option and moment, the weighted value.</param>
internal sealed class RuleList(ConditionSearch conditions, Rule[] options, double[][] values)
{
    private const int MostRules = 24, MostCandidates = 24;

    /// <summary>The value that a rule has to gain, beside that for its conditions.</summary>
    private const double CostOfRule = 2 * Editor.LeastGain;

    public static double CostOf(IReadOnlyList<Condition> when) => CostOfRule + when.Count * ConditionSearch.CostOfCondition;

    /// <param name="rules">The rules to start from. What they do must be the options after the first, in the same order.</param>
    public List<Rule> From(IReadOnlyList<Rule> rules)
    {
        List<Entry> list = [.. rules.Select((rule, place) => new Entry(conditions.Of(rule.When), 1 + place))];
        Refit(list);
        for (int added = 0; added < MostRules && list.Count < MostRules; added++)
        {
            if (BestInsertion(list) is not var (place, entry))
            {
                break;
            }

            list.Insert(place, entry);
            Refit(list);
        }

        List<Rule> drawn = [.. list.Select(entry => options[entry.Option] with { When = entry.Cover.When }), options[0]];
        return drawn[..(1 + drawn.FindIndex(rule => rule.When.Count == 0))];
    }

    private static double Net(Cover cover, double[] gains) => cover.Sum(gains) - CostOf(cover.When);

    /// <summary>The most that a rule could gain, which is all of the gains and none of the losses.</summary>
    private static double BoundOf(double[] gains) => Sums.OfPositive(gains) - CostOfRule;

    /// <summary>By moment, the place of the first rule that holds, or the length of the list if none does.</summary>
    private int[] FirstRules(List<Entry> list)
    {
        int[] first = new int[values[0].Length];
        for (int i = 0; i < first.Length; i++)
        {
            while (first[i] < list.Count && !list[first[i]].Cover.Holds[i])
            {
                first[i]++;
            }
        }

        return first;
    }

    /// <summary>By moment, what an option would gain at a place in the list. Earlier rules keep their moments.</summary>
    private double[] Gains(List<Entry> list, int[] first, int place, int option)
    {
        double[] gains = new double[first.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            int present = first[i] < list.Count ? list[first[i]].Option : 0;
            gains[i] = first[i] < place ? 0 : values[option][i] - values[present][i];
        }

        return gains;
    }

    private (int Place, Entry Entry)? BestInsertion(List<Entry> list)
    {
        int[] first = FirstRules(list);
        IEnumerable<(int Place, int Option, double[] Gains, double Bound)> candidates =
            from place in Enumerable.Range(0, list.Count + 1)
            where place == 0 || list[place - 1].Cover.When.Count > 0
            from option in Enumerable.Range(0, options.Length)
            let gains = Gains(list, first, place, option)
            let bound = BoundOf(gains)
            orderby bound descending
            select (place, option, gains, bound);
        (int Place, Entry Entry)? best = null;
        double most = 0;
        foreach ((int place, int option, double[] gains, double bound) in candidates.Take(MostCandidates))
        {
            if (bound <= most)
            {
                break;
            }

            Cover cover = conditions.Best(gains);
            if (Net(cover, gains) > most)
            {
                most = Net(cover, gains);
                best = (place, new(cover, option));
            }
        }

        return best;
    }

    /// <summary>Gives each rule the best conditions beside the others, or drops it if none pay.</summary>
    private void Refit(List<Entry> list)
    {
        for (int place = list.Count - 1; place >= 0; place--)
        {
            Entry old = list[place];
            list.RemoveAt(place);
            double[] gains = Gains(list, FirstRules(list), place, old.Option);
            Cover fresh = conditions.Best(gains);

            // A rule that is there already has stood up to the evaluator, so it gets the benefit of the doubt.
            bool pays = old.Cover.Holds.Zip(gains).Sum(each => each.First ? each.Second : 0) > CostOf(old.Cover.When);
            Cover cover = Net(fresh, gains) > Net(old.Cover, gains) + ConditionSearch.CostOfCondition ? fresh : old.Cover;
            if (pays || Net(cover, gains) > 0)
            {
                list.Insert(place, old with { Cover = cover });
            }
        }
    }

    private sealed record Entry(Cover Cover, int Option);
}
