using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>What an experiment from here would gain and cost, and the best one that has been offered.</summary>
/// <param name="model">The model.</param>
/// <param name="here">Where the robot stands.</param>
/// <param name="stakes">What is at stake in this rollout.</param>
/// <param name="random">For parameters and sequences that are drawn.</param>
/// <param name="tieBreak">Orders the experiments that are worth the same. With 0, the first one wins.</param>
internal sealed class Appraisal(WorldModel model, Situation here, Stakes stakes, Random random, long tieBreak)
{
    /// <summary>Worths that differ by less than this share are the same.</summary>
    private const double Tie = 1e-6;

    /// <summary>While a region is sought, a new effect only helps in that search, and is worth this share.</summary>
    private const double ShareOfSeeking = 0.1;

    private bool SeeksRegion { get; } = model.Sorts.Unseen(here) is not null;

    public WorldModel Model => model;

    public Vocabulary Words => model.Words;

    public Situation Here => here;

    public Stakes Stakes => stakes;

    public Random Random => random;

    public SituationGraph Graph { get; } = new(model, model.Words.Task.Skill.MaxReadings > 1 && model.Words.Readable > 0);

    public Conjectures Conjectures { get; } = new(model);

    /// <summary>The rate to hope for from a way that is not known yet. It may well beat all that are.</summary>
    public double Hoped => Math.Max(model.Goal.HasHit ? model.Goal.Ceiling : 0, 1 - Settings.MissChance);

    public int StepsLeft => Words.LongestRoute - here.Actions.Count(action => action < Words.Basic);

    /// <summary>The worth per action that a question has to exceed. It rises with each one that does.</summary>
    public double Bar { get; set; }

    public Question? Best { get; private set; }

    /// <summary>The actions of a new rollout up to where this one stands, which trying the basic behaviour gives up.</summary>
    private double Overhead => model.Costs.Reset + Math.Min(1, Words.Readable);

    /// <summary>
    /// In robot actions, what it is worth if a place turns out to have this value: to this start, or to those that begin there.
    /// </summary>
    public double Gain(Place place, double value)
    {
        static double Worth(bool isUrgent) => Settings.WorthOfSuccess * (isUrgent ? Settings.Urgency : 1);
        double rise = Math.Min(value - place.Node.Value, place.Kept * value - stakes.Standing);
        double mine = stakes.Share * Worth(stakes.IsUrgent) * (rise - (stakes.IsUrgent ? 0 : Settings.ActionCost / 2));
        double theirs = place.StartShare * Worth(place.StartValue < Settings.WorthTrying)
            * (value - place.StartValue - Settings.ActionCost);
        return stakes.Hope * Math.Max(0, Math.Max(mine, theirs));
    }

    /// <summary>Keeps an experiment if it is worth more per action than all before it.</summary>
    public void Offer(Place place, double worth, IReadOnlyList<(int Action, double[] Parameters)> steps, bool watched = true)
    {
        if (place.Way.Length > 0 && IsAstray(place.At))
        {
            return;
        }

        double CostOf((int Action, double[] Parameters) step)
        {
            if (step.Action == Words.Basic)
            {
                return model.Costs[step.Action] + Overhead;
            }

            // A behaviour that is cut short ends the rollout.
            double trips = 1 - (model[step.Action].Completes?.Chance(place.At, step.Parameters) ?? 1);
            return model.Costs[step.Action] + Math.Min(watched ? 1 : 0, Words.Readable) + trips * 2 * Overhead;
        }

        double cost = place.Cost + steps.Sum(CostOf);
        worth *= SeeksRegion && steps[^1].Action != Words.Basic ? ShareOfSeeking : 1;
        worth *= tieBreak == 0 ? 1 : 1 + Tie * (uint)SeededRandom.Derive(tieBreak, steps[0].Action) / uint.MaxValue;
        if (worth > Bar * cost)
        {
            Bar = worth / cost;
            Best = new(
                [.. place.Way.Select(step => (step.Action, step.Parameters)), .. steps],
                worth,
                cost,
                Approach: place.Way.Length,
                Unwatched: place.Way.Length + (watched ? 0 : steps.Count));
        }
    }

    /// <summary>
    /// Where nobody resets, whether a situation lies too far from the starts and successes. The less hope is left nearby, the
    /// further play may go.
    /// </summary>
    public bool IsAstray(Situation at) => Words.Task.Skill.Undo is not null
        && model.Goal.HasHit
        && model.RealStarts.Straying(at.Values) > 1 - stakes.Hope;

    public bool CanAsk(int action, Situation at) => Words.Allows(action, at) && CanBeWatched(action);

    /// <summary>Whether something that matters can be read after a behaviour, which a grasp may prevent.</summary>
    public bool CanBeWatched(int action) => !(here.Holding || Words.BehaviourOf(action).Grasps)
        || model.Relevance.Variables.Any(v => Words.Variables[v].Sensors.Any(sensor => Words.Sensors[sensor].SuitsGrasp));

    /// <summary>Parameters for an action, drawn evenly from the ranges that are open by now.</summary>
    public double[] Draw(int action) => model.DrawParameters(here, action, random);
}
