using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// A behaviour moves the numbers elsewhere, but not here. Does another one just before it free the way, as a latch does a door?
/// That one need show in no reading.
/// </summary>
internal static class BlockedMoveQuestion
{
    public static void Ask(Appraisal appraisal, Place place)
    {
        WorldModel model = appraisal.Model;
        double gain = appraisal.Gain(place, Settings.Hope * appraisal.Hoped);
        if (gain == 0 || place.Node.Value >= Settings.WorthTrying || appraisal.StepsLeft < 2)
        {
            return;
        }

        foreach (int blocked in model.Relevance.Actions.Where(action => IsBlocked(appraisal, action)))
        {
            IEnumerable<int> others = Enumerable.Range(0, model.Words.Basic).Where(action => action != blocked);
            foreach (int first in others.Where(action => appraisal.CanAsk(action, appraisal.Here)))
            {
                appraisal.Offer(
                    place,
                    gain * ChanceOfFreeing(model, place.At, first, blocked),
                    [(first, appraisal.Draw(first)), (blocked, appraisal.Draw(blocked))]);
            }
        }
    }

    private static bool IsBlocked(Appraisal appraisal, int action)
    {
        WorldModel model = appraisal.Model;
        Effects effects = model[action];
        double NearUses(bool changed) => effects.Uses
            .Where(use => use.IsTelling && effects.Changed(use) == changed)
            .Sum(use => model.Nearness(use.Before, appraisal.Here));
        bool movesNumbers = model.Relevance.Numbers.Any(effects.Acts);
        return movesNumbers && appraisal.CanAsk(action, appraisal.Here) && NearUses(changed: false) > NearUses(changed: true);
    }

    /// <summary>
    /// A change after the pair calls for another try, until there have been so many that the model would have taken it in.
    /// </summary>
    private static double ChanceOfFreeing(WorldModel model, Situation here, int first, int blocked)
    {
        JustAfter after = new(first);
        double odds = Settings.UnfeltChance / model.Words.Basic;
        foreach (Use use in model[blocked].Uses.Where(use => use.IsTelling && after.Holds(use.Before, [])))
        {
            double ratio = model[blocked].Changed(use) ? 1 / Settings.FaultRate : Settings.MissChance;
            odds *= Math.Pow(ratio, model.Nearness(use.Before, here));
        }

        return Conjectures.Tempered(odds);
    }
}
