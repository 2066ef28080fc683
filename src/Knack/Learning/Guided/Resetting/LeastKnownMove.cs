using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Resetting;

/// <summary>Finds a behaviour that may steer what the known ones cannot, because it has hardly been watched.</summary>
/// <param name="model">The model.</param>
/// <param name="target">The start that is to be made.</param>
/// <param name="nearest">The nearest situation to it that the known effects lead to.</param>
internal sealed class LeastKnownMove(WorldModel model, StartTarget target, Situation nearest)
{
    /// <summary>A behaviour is watched so many times, and twice more for each parameter. A few tries may have slipped.</summary>
    private const int Uses = 3;

    /// <summary>One that moves a named state elsewhere is likelier to slip here than to be idle, so it gets more.</summary>
    private const int PatienceWithKnown = 4;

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

    /// <summary>How well a behaviour's effect on the least watched of some variables is known. 1 is enough.</summary>
    private double KnownOn(int[] variables, int action)
    {
        // A use after which nothing was read counts for a little, or one that always hides the part would go on for ever.
        double UsesOn(int v) => model[action].Uses
            .Where(use => double.IsFinite(use.Before.Values[v]))
            .Sum(use => double.IsFinite(use.After[v]) ? 1 : Settings.WorthTrying);
        return variables.Select(v => Share(UsesOn(v), action)).DefaultIfEmpty(1).Min();
    }

    private double KnownNear(Situation here, int action)
    {
        // A law that its parameters steer by holds far beyond its uses, so that behaviour is not tried anew at each place.
        bool steers = model.Words.ParametersOf(action).Count > 0 && target.Steered.Any(model[action].Acts);
        double uses = steers ? model[action].Uses.Count : model[action].Uses.Sum(use => model.Nearness(use.Before, here));
        bool movesState = target.Steered.Intersect(model.Words.Named).Any(model[action].Acts);
        return Share(uses, action) / (movesState ? PatienceWithKnown : 1);
    }

    private double Share(double uses, int action) => uses / (Uses + 2 * model.Words.ParametersOf(action).Count);
}
