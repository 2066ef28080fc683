using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>Does the basic behaviour work there? Either some hypotheses say so, or it has not been tried near there.</summary>
internal static class BasicQuestion
{
    private const int DrawnSettings = 16;

    public static void Ask(Appraisal appraisal, Place place)
    {
        (WorldModel model, int basic) = (appraisal.Model, appraisal.Words.Basic);
        double gain = appraisal.Gain(place, appraisal.Hoped);
        if (gain == 0 || !model.Words.Allows(basic, place.At))
        {
            return;
        }

        // A rate that is too low to rely on would win nothing.
        double known = Math.Max(place.Node.Value, Settings.WorthTrying);
        double room = Math.Max(1e-9, appraisal.Hoped - known);
        UnseenRegions? unseen = model.Sorts.Unseen(place.At);
        bool isFurther = model.Goal.HasHit || unseen is not null;
        double prior = isFurther ? Settings.RegionOdds * ShareOfFurtherRegion(model) : Settings.UnfeltChance;
        foreach (double[] parameters in SettingsToTry(appraisal, place.At, unseen))
        {
            double believed = model.Goal.Improvement(place.At, parameters, known + Settings.ActionCost) / room;
            double unforeseen = appraisal.Conjectures.OfSuccess(prior, place.At, parameters, []);
            double sought = unseen?.Chance(place.At, parameters) ?? 0;
            appraisal.Offer(place, gain * (believed + unforeseen + sought), [(basic, parameters)]);
        }
    }

    /// <summary>By Laplace's rule, each miss makes a further region among numbers smaller, and so harder to hit.</summary>
    private static double ShareOfFurtherRegion(WorldModel model) =>
        model.Relevance.Numbers.Length == 0 ? 1 : 2.0 / (2 + model.Goal.Trials.Count(trial => !trial.Hit));

    /// <summary>The best known parameters, those that some hypotheses would choose, and random changes to the best.</summary>
    private static IEnumerable<double[]> SettingsToTry(Appraisal appraisal, Situation at, UnseenRegions? unseen)
    {
        (WorldModel model, int basic, Random random) = (appraisal.Model, appraisal.Words.Basic, appraisal.Random);
        double[] known = Steering.Try(model, at).Parameters;
        yield return known;
        if (model.Words.Hints.ExpectsFollowing && unseen is null)
        {
            yield return LikeliestSetting.Find(model, at, known);
        }

        for (int draw = 0; draw < DrawnSettings && known.Length > 0; draw++)
        {
            yield return draw % 2 == 0 && (unseen?.Draw(random) ?? model.Goal.Draw(random)) is { } region
                ? Steering.Clamp(model, basic, Steering.ForBasic(model, at, region))
                : [.. appraisal.Draw(basic).Select((value, i) => !model.Goal.HasHit || random.Next(2) == 0 ? value : known[i])];
        }
    }
}
