using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Diagnosing;

/// <summary>
/// Whether play has seen enough from a start to say that no behaviour helps there. Every behaviour must have been watched in each
/// named state that can be reached from it, with results that are understood.
/// </summary>
internal sealed class Coverage(WorldModel model)
{
    /// <summary>Fewer uses do not show that a behaviour is idle.</summary>
    private const int FewestUses = 2;

    /// <summary>Surprises are more than faults if they are so many times as common.</summary>
    private const double SurprisesPerFault = 3;

    private int[] Named => model.Relevance.Named;

    private IEnumerable<int> Actions => Enumerable.Range(0, model.Words.Basic);

    public bool IsComplete(Situation start) =>
        model.Sorts.Unseen(start) is null && !model.HasUntriedRival() && Reachable(start).TrueForAll(IsUnderstood);

    private static bool WasWatched(Use use) => !use.Completed || use.After.Any(double.IsFinite);

    private List<Situation> Reachable(Situation start)
    {
        List<Situation> found = [start];
        for (int next = 0; next < found.Count; next++)
        {
            Situation at = found[next];
            IEnumerable<Situation> results =
                from action in Actions
                from usual in Outcomes(action, at).Take(1)
                where usual.Count() >= FewestUses
                select new Situation(usual.First().After);
            found.AddRange([.. results.Where(result => !found.Exists(known => known.Agrees(result, Named)))]);
        }

        return found;
    }

    private bool IsUnderstood(Situation at) =>
        Actions.Where(action => model.Words.Allows(action, at)).All(action => IsUnderstood(action, at));

    /// <summary>A slip is understood, unless there are numbers on which it may depend.</summary>
    private bool IsUnderstood(int action, Situation at)
    {
        int watched = model[action].Uses.Count(use => use.Before.Agrees(at, Named) && WasWatched(use));
        bool IsSlip(Use use) => model.Relevance.Numbers.Length == 0 && use.Before.Agrees(new(use.After), Named);
        int surprises = Outcomes(action, at).Where(same => !IsSlip(same.First())).Skip(1).Sum(same => same.Count());
        return watched >= FewestUses && surprises <= 1 + SurprisesPerFault * model.FaultRate * watched;
    }

    /// <summary>A behaviour's uses in some named states, by the states that they left, the commonest first.</summary>
    private IEnumerable<IGrouping<long, Use>> Outcomes(int action, Situation at) => model[action].Uses
        .Where(use => use.Completed && use.Before.Agrees(at, Named))
        .Where(use => Array.TrueForAll(Named, v => double.IsFinite(use.After[v] - use.Before.Values[v])))
        .GroupBy(use => StartModel.KeyOf(new(use.After), Named))
        .OrderByDescending(same => same.Count());
}
