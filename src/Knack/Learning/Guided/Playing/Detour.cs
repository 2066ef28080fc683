namespace Knack.Guided;

/// <summary>The guided learner's boredom: from a state that it has mastered, it goes on purpose to one that it has not.</summary>
internal static class Detour
{
    private const int Longest = 6;

    /// <summary>The least discounted chance of arriving for which a detour beats a reset.</summary>
    private const double WorthTaking = 0.3;

    /// <summary>A short way to one of the targets that will probably work and leave the hand free to sense, or null.</summary>
    public static int[]? Find(SensingPlan plan, StatePlan from, StatePlan[] targets)
    {
        Experience experience = plan.Experience;
        double[] goal = new double[experience.Model.States.Count];
        Array.ForEach(targets, target => goal[target.Reading] = 1);

        // A rare state is worth a longer way, because a reset will not lead there soon.
        double discount = 1 - 0.3 * Math.Min(1, 2 * targets.Sum(target => target.Share));
        Outlook outlook = new(experience.Model, goal, [.. experience.Task.Behaviours.Select((behaviour, index) =>
            behaviour.Grasps && !experience.Sensing.SuitsGrasp ? 0 : Math.Pow(discount, experience.Behaviours.Actions(index)))]);
        return RouteSearch.From(outlook, from.Start, width: 1, Longest, WorthTaking)
            .FirstOrDefault(way => way.Before is not null && RouteSearch.Worth(outlook, way) > WorthTaking)?.Behaviours;
    }
}
