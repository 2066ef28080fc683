using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// One behaviour brings back the state that a reading hid, as opening a lid does. Does another one change that state while it is
/// hidden? Only the pair of them can show it.
/// </summary>
internal static class HiddenEffectQuestion
{
    public static void Ask(Appraisal appraisal, Place place)
    {
        WorldModel model = appraisal.Model;
        double gain = appraisal.Gain(place, Settings.Hope * appraisal.Hoped);
        if (gain == 0 || place.Way.Length + 2 > appraisal.StepsLeft)
        {
            return;
        }

        foreach (int revealing in model.Relevance.Actions.Where(action => appraisal.CanAsk(action, place.At)))
        {
            foreach (StateBefore hidden in model[revealing].Precedents.Histories.OfType<StateBefore>())
            {
                Use[] alike = [.. model[revealing].Uses.Where(use => IsAlike(use.Before, place.At, hidden))];
                if (hidden.Holds(place.At, []) && Array.Exists(alike, model[revealing].Changed))
                {
                    AskAboutEach(appraisal, place, gain, revealing, alike);
                }
            }
        }
    }

    private static bool IsAlike(Situation one, Situation other, StateBefore hidden) =>
        one.Values[hidden.Variable] == other.Values[hidden.Variable] && hidden.Progress(one) == hidden.Progress(other);

    private static void AskAboutEach(Appraisal appraisal, Place place, double gain, int revealing, Use[] alike)
    {
        IEnumerable<int> others = Enumerable.Range(0, appraisal.Words.Basic).Where(action => action != revealing);
        foreach (int first in others.Where(action => appraisal.CanAsk(action, place.At)))
        {
            int tried = alike.Count(use => use.Before.LastMove?.Action == first);
            double chance = Settings.UnfeltChance / Math.Pow(1 + tried, 3);
            appraisal.Offer(place, gain * chance, [(first, appraisal.Draw(first)), (revealing, appraisal.Draw(revealing))]);
        }
    }
}
