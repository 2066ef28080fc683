using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Finds the best short policy within a skill's limits. Planning in the model proposes rules, edits and tuned constants improve
/// them, and the evaluator decides. It knows no journal.
/// </summary>
internal static class PolicySearch
{
    /// <param name="model">The model.</param>
    /// <param name="maxReadings">The readings that the policy may take.</param>
    /// <param name="earlier">A policy to go on from, if there is one.</param>
    /// <param name="worlds">The worlds to try policies in, if not the model's own.</param>
    public static RulePolicy Find(WorldModel model, int maxReadings, RulePolicy? earlier = null, IWorlds? worlds = null)
    {
        if (!model.Goal.HasHit)
        {
            return Explorable(model);
        }

        Workshop workshop = new(model, worlds ?? model.Worlds, maxReadings);
        if (workshop.Numbers.Length == 0)
        {
            return StateRules.Proposals(workshop)
                .Select(rules => new Editor(workshop).Arrange(workshop.Evaluator.Rate(workshop.Assemble(rules))))
                .Aggregate((best, next) => next.Value > best.Value + Editor.LeastGain ? next : best).Policy;
        }

        Rated grown = new RuleGrowth(workshop).Improve(earlier);
        Editor editor = new(workshop);
        Rated tuned = new Tuner(workshop).Tune(editor.Simplify(editor.Arrange(grown)));
        return new Safeguard(workshop).Confine(editor.Simplify(tuned)).Policy;
    }

    /// <summary>Before the first success, nothing is known to work anywhere.</summary>
    private static RulePolicy Explorable(WorldModel model)
    {
        Vocabulary words = model.Words;
        IEnumerable<Condition> anyState =
            from v in words.Named.Take(1)
            let sensor = words.Sensors[words.Variables[v].Sensors.MaxBy(model.Calibration.Accuracy)]
            select new StateIs(sensor.Name, sensor.States);
        return new([new([.. anyState], []) { Declines = true }]);
    }
}
