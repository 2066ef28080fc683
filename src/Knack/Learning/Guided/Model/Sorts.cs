namespace Knack.Learning.Guided.Model;

/// <summary>
/// The sorts of part, which are the states that matter and that no behaviour changes. Each sort needs a region of its own.
/// </summary>
internal sealed class Sorts(WorldModel model)
{
    private readonly int[] variables = [.. model.Goal.Variables.Intersect(model.Words.Named).Where(v => !model.IsMoved(v))];
    private readonly Dictionary<long, UnseenRegions> unseen = [];

    /// <summary>Whether a region is for a situation's sort, as far as that has been read.</summary>
    public bool Suits(Region region, Situation at)
    {
        foreach (Literal literal in region.Literals)
        {
            bool isOnSort = literal is InStates(int v, _) && variables.Contains(v) && !double.IsNaN(at.Values[v]);
            if (isOnSort && !literal.Holds(at, []))
            {
                return false;
            }
        }

        return true;
    }

    public bool HasRegion(Situation at) => model.Goal.Aims.Any(aim => Suits(aim, at));

    /// <summary>Where among the numbers a region may lie for a situation's sort, or null if there is none to seek.</summary>
    public UnseenRegions? Unseen(Situation at)
    {
        if (model.Goal.Prior.Dimensions.Length == 0 || HasRegion(at))
        {
            return null;
        }

        long key = StartModel.KeyOf(at, variables);
        if (!unseen.TryGetValue(key, out UnseenRegions? regions))
        {
            IEnumerable<int> read = variables.Where(v => !double.IsNaN(at.Values[v]));
            regions = new(model, [.. read.Select(v => new InStates(v, [(int)at.Values[v]]))]);
            unseen[key] = regions;
        }

        return regions;
    }
}
