using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>What does a behaviour do to the numbers?</summary>
internal static class NumberEffectQuestion
{
    /// <summary>The chance that a behaviour which acts at all does so only in some situations.</summary>
    private const double LocalChance = 0.25;

    public static void Ask(Appraisal appraisal, Place place)
    {
        WorldModel model = appraisal.Model;
        Situation here = appraisal.Here;
        Stakes stakes = appraisal.Stakes;
        int[] ofInterest = stakes.IsUrgent ? model.Words.Numbers : model.Relevance.Numbers;
        int[] numbers = Array.FindAll(ofInterest, v => !double.IsNaN(here.Values[v]) && !model.Words.IsArgument(v));

        // A better law helps from the start on, whatever this rollout has done so far.
        Node standing = new(here, Math.Min(stakes.Standing, place.Node.Value));
        double gain = Settings.Hope * appraisal.Gain(place with { Node = standing, Kept = 1 }, model.Goal.Ceiling);
        for (int action = 0; action < model.Words.Basic && numbers.Length > 0 && gain > 0; action++)
        {
            if (appraisal.CanAsk(action, here))
            {
                double anywhere = ChanceOfNews(model, action, numbers);
                double nearby = place.Node.Value < Settings.Hope ? ChanceOfNewsNear(here, model, action, numbers) : 0;
                appraisal.Offer(place, gain * Math.Min(1, anywhere + nearby), [(action, appraisal.Draw(action))]);
            }
        }
    }

    private static bool Watches(Use use, int[] numbers) =>
        !use.Completed || numbers.Any(v => double.IsFinite(use.Before.Values[v]));

    /// <summary>How likely an untried behaviour is to act on some numbers. A hint can take this beyond 1.</summary>
    private static double Useful(WorldModel model, int action, int[] numbers)
    {
        double unhinted = Settings.UsefulBehaviours / (model.Words.Basic + Settings.UsefulBehaviours);
        return unhinted * numbers.Max(v => model.Words.Hints.OddsOfActing(action, v));
    }

    private static double ChanceOfNews(WorldModel model, int action, int[] numbers)
    {
        Effects effects = model[action];
        int uses = effects.Uses.Count(use => Watches(use, numbers));
        int moved = uses == 0 ? 0 : numbers.Max(effects.Moved);
        int terms = 1 + model.Words.ParametersOf(action).Count;
        if (moved > 0 && numbers.Any(v => effects.Acts(v) && (model.Relevance.Numbers.Contains(v) || uses < 2 * terms)))
        {
            // An effect is known, and is soon known well enough.
            return Math.Pow((double)terms / uses, 3);
        }

        // Small or misplaced tries show nothing, so a behaviour with parameters is given up more slowly. One change that nothing
        // explains raises the chance, but many mean that there is nothing to find.
        double fruitless = (uses - moved) / (double)terms - moved;
        return Useful(model, action, numbers) * Math.Pow(Settings.MissChance, fruitless) * Math.Pow(2, -moved * moved);
    }

    /// <summary>A behaviour that does nothing elsewhere may act here, as picking does only with an empty hand.</summary>
    private static double ChanceOfNewsNear(Situation here, WorldModel model, int action, int[] numbers)
    {
        Use[] watched = [.. model[action].Uses.Where(use => Watches(use, numbers))];
        double terms = 1 + model.Words.ParametersOf(action).Count;
        double near = watched.Sum(use => model.Nearness(use.Before, here)) / terms;

        // By Laplace's rule, each use that has shown nothing new leaves less room for such a place.
        double room = 2 / (2 + watched.Length / terms);
        return LocalChance * Useful(model, action, numbers) * room * room * Math.Pow(Settings.MissChance, near);
    }
}
