using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Finds a behaviour that may steer what the known ones cannot, because it has hardly been watched.</summary>
/// <param name="model">The model.</param>
/// <param name="target">The start that is to be made.</param>
/// <param name="nearest">The nearest situation to it that the known effects lead to.</param>
internal sealed class LeastKnownMove(WorldModel model, StartTarget target, Situation nearest)
{
    /// <summary>A behaviour is watched so many times for each parameter, and as often once more. One try may have slipped.</summary>
    private const int UsesPerTerm = 2;

    /// <param name="random">For the parameters.</param>
    /// <param name="here">Where the part lies, or null before the first look.</param>
    /// <returns>The action with its parameters, or null if nothing is left to try.</returns>
    public (int Action, double[] Parameters)? Find(Random random, Situation? here = null)
    {
        // A variable that no hypothesis mentions may only seem not to matter, because no start has varied it.
        int[] unsteered = Array.FindAll(target.Unsteered, model.RealStarts.Varies);
        bool isOutOfReach = here is not null && !target.Accepts(nearest.Values);
        (int Action, double Known) least = Enumerable.Range(0, model.Words.Basic)
            .Where(action => !model.Words.BehaviourOf(action).Grasps && !model.IsBold(action))
            .Where(action => here is null || model.Words.Allows(action, here))
            .Select(action => (action, Known: Math.Min(KnownOn(unsteered, action), isOutOfReach ? KnownNear(here!, action) : 1)))
            .DefaultIfEmpty((-1, 1))
            .MinBy(each => each.Item2);
        if (least.Known >= 1)
        {
            return null;
        }

        return (least.Action, here is null ? [] : model.DrawParameters(here, least.Action, random));
    }

    /// <summary>From 0 to 1 and beyond, how well it is known what a behaviour does to the least watched of some variables.</summary>
    private double KnownOn(int[] variables, int action)
    {
        // A use after which nothing could be read counts too, or it would be repeated for ever.
        int Uses(int v) => model[action].Uses.Count(use => double.IsFinite(use.Before.Values[v]));
        return variables.Select(v => Share(Uses(v), action)).DefaultIfEmpty(1).Min();
    }

    private double KnownNear(Situation here, int action) =>
        Share(model[action].Uses.Count(use => use.Before.Agrees(here, model.Relevance.Named)), action);

    private double Share(int uses, int action) => (double)uses / (UsesPerTerm * (1 + model.Words.ParametersOf(action).Count));
}
