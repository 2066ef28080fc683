using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// The planner sees a way that no rule manages to take. Either the moves are too rough or the goal is wider than it is known to
/// be, and to take that way shows which.
/// </summary>
internal static class RouteQuestion
{
    /// <param name="appraisal">The search.</param>
    /// <param name="places">The places within reach, beginning with the one where the robot stands.</param>
    public static void Ask(Appraisal appraisal, IReadOnlyList<Place> places)
    {
        Stakes stakes = appraisal.Stakes;
        if (appraisal.Model.Relevance.Numbers.Length == 0 || stakes.Standing >= Settings.Hope || !appraisal.Model.Goal.HasHit)
        {
            return;
        }

        Place start = places[0] with { Node = new(places[0].At, stakes.Standing) };
        double chance = 1.0 / (1 + appraisal.Model.Goal.Trials.Count);
        foreach (Place end in places)
        {
            double distance = appraisal.Model.Goal.Aims.Min(aim => aim.SquaredDistance(end.At));
            double promise = Math.Max(end.Node.TryChance, appraisal.Model.Goal.Ceiling / (2 + distance));
            if (appraisal.Words.Allows(appraisal.Words.Basic, end.At))
            {
                appraisal.Offer(
                    end,
                    chance * promise * appraisal.Gain(start, appraisal.Model.Goal.Ceiling),
                    [(appraisal.Words.Basic, Steering.Try(appraisal.Model, end.At).Parameters)]);
            }
        }
    }
}
