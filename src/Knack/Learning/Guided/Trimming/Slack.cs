using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Trimming;

/// <summary>
/// What a policy spends on corrections only because the model doubts whether the basic behaviour would work without them. A
/// policy's own trials never end that doubt, since they try only where it is known to work.
/// </summary>
/// <param name="Saving">The actions that a run is expected to save once the doubt is gone.</param>
/// <param name="Rollout">The actions of a rollout as it is.</param>
/// <param name="Successes">The successes that the model's windows rest on.</param>
internal sealed record Slack(double Saving, double Rollout, int Successes)
{
    private const int Runs = 60;

    /// <summary>
    /// The part of a window that n successes leave uncovered shrinks as 1 / n. So one more rollout wins about an nth of the
    /// saving, and trimming ends even where noise keeps the doubt alive.
    /// </summary>
    public bool IsWorthTrimming => Settings.WorthOfAction * Saving / Successes > Rollout;

    public static Slack Of(WorldModel model, RulePolicy policy)
    {
        Simulator simulator = new(model.Words, model.Worlds);
        BoundPolicy bound = new(policy, simulator.Layout);
        double SavingAtFirstDoubt(List<Moment> corrections) => (
            from moment in corrections
            let cut = ShortCut.From(model, moment.At)
            where cut.IsInDoubt
            select cut.Belief * Math.Max(0, simulator.Run(bound, moment).Cost - cut.CostIn(model))).FirstOrDefault();

        double saving = 0;
        double rollout = model.Costs.Reset;
        foreach ((int run, Case start) in model.Worlds.Starts(Runs, new SeededRandom(0)).Index())
        {
            List<Moment> corrections = [];
            void NoteCorrection(Moment moment, int rule)
            {
                if (rule >= 0 && policy.Rules[rule].Steps.Count > 0)
                {
                    corrections.Add(moment with { Memory = moment.Memory.Copy() });
                }
            }

            rollout += start.Weight * simulator.Run(bound, simulator.Start(start.Situation, run), watch: NoteCorrection).Cost;
            saving += start.Weight * SavingAtFirstDoubt(corrections);
        }

        return new(saving, rollout, model.Goal.Trials.Count(trial => trial.Hit));
    }
}
