using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// The planner sees a way to the goal, or towards it, that no rule manages to take. Either the moves are too rough or the goal is
/// wider than it is known to be, and to take that way shows which.
/// </summary>
internal static class RouteQuestion
{
    /// <summary>A try within so many half-widths of the middle tells where the goal ends.</summary>
    private const double Near = 2;

    /// <param name="appraisal">The search.</param>
    /// <param name="places">The places within reach, beginning with the one where the robot stands.</param>
    public static void Ask(Appraisal appraisal, IReadOnlyList<Place> places)
    {
        WorldModel model = appraisal.Model;
        if (model.Relevance.Numbers.Length == 0 || appraisal.Stakes.Standing >= Settings.Hope || model.Goal.Aims.Count == 0)
        {
            return;
        }

        double SquaredDistance(Place place) => model.Goal.Aims.Min(aim => aim.SquaredDistance(place.At));
        Place start = places[0] with { Node = new(places[0].At, appraisal.Stakes.Standing) };
        double worth = appraisal.Gain(start, model.Goal.Ceiling) / (1 + model.Goal.Trials.Count);
        double farthest = Math.Max(Near * Near, SquaredDistance(start) / (Near * Near));
        IEnumerable<Place> allowed = places.Where(place => model.Words.Allows(model.Words.Basic, place.At));
        foreach (Place end in allowed.Where(place => SquaredDistance(place) < farthest))
        {
            double promise = Math.Max(end.Node.TryChance, model.Goal.Ceiling / (2 + SquaredDistance(end)));
            appraisal.Offer(end, promise * worth, [(model.Words.Basic, Steering.Try(model, end.At).Parameters)]);
        }
    }
}
