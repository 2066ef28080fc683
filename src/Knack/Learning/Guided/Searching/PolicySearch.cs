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

        Workshop Workshop(double thrift) => new(model, worlds ?? model.Worlds, maxReadings, thrift);
        Workshop usual = Workshop(thrift: 1);
        bool FallsShort(RulePolicy? policy) => usual.MayLookAgain
            && (policy is null || usual.Evaluator.Rate(policy).Outlook.Success < Settings.Comfortable(model.Words.Task.Skill));
        if (usual.Numbers.Length > 0)
        {
            return OverNumbers(!model.IsKeptLean && FallsShort(earlier) ? Workshop(Settings.ThriftWhenShort) : usual, earlier);
        }

        List<List<Rule>> proposals = [.. StateRules.Proposals(usual)];
        RulePolicy lean = OverStates(usual, proposals);
        return FallsShort(lean) ? OverStates(Workshop(Settings.ThriftWhenShort), proposals) : lean;
    }

    /// <summary>The best policy in worlds that have their own costs, which count in full.</summary>
    public static RulePolicy Quickest(WorldModel model, RulePolicy earlier, IWorlds worlds)
    {
        Workshop workshop = new(model, worlds, model.Words.Task.Skill.MaxReadings, thrift: 1);
        return workshop.Numbers.Length > 0
            ? OverNumbers(workshop, earlier)
            : OverStates(workshop, [.. StateRules.Proposals(workshop)]);
    }

    private static RulePolicy OverStates(Workshop workshop, List<List<Rule>> proposals)
    {
        Rated arranged = proposals
            .Select(rules => new Editor(workshop).Arrange(workshop.Evaluator.Rate(workshop.Assemble(rules))))
            .Aggregate((best, next) => next.Value > best.Value + Editor.LeastGain ? next : best);
        return new Editor(workshop).PlaceLooks(arranged).Policy;
    }

    private static RulePolicy OverNumbers(Workshop workshop, RulePolicy? earlier)
    {
        Simplifier simplifier = new(workshop);
        Rated grown = new RuleGrowth(workshop).Improve(earlier);
        Rated arranged = simplifier.Simplify(new Editor(workshop).Arrange(grown));
        Rated tuned = simplifier.Simplify(new Tuner(workshop).Tune(arranged));
        return new Safeguard(workshop).Apply(tuned).Policy;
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
