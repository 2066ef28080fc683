namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// The planner sees a way that no rule manages to take. Either the moves are too rough or the goal is wider than it is known to
/// be, and to take that way shows which.
/// </summary>
internal static class RouteQuestion
{
    public static void Ask(Appraisal appraisal, Place place)
    {
        Stakes stakes = appraisal.Stakes;
        bool hasMoved = place.At.Actions.Any(action => action < appraisal.Words.Basic);
        bool hasNoRule = stakes.Standing < Settings.WorthTrying && appraisal.Model.Relevance.Numbers.Length > 0;
        if (hasMoved || !hasNoRule || place.Node.Best is not { } first)
        {
            return;
        }

        double gain = appraisal.Gain(place with { Node = new(place.At, stakes.Standing) }, place.Node.Value);
        appraisal.Offer(place, gain / (1 + appraisal.Model.Goal.Trials.Count), [(first.Action, first.Parameters)]);
    }
}
