using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Skills;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Finds why a skill is stuck, by asking the planner what would be possible if one thing were different.</summary>
internal sealed class Diagnostician(WorldModel model, Judge judge)
{
    private const int PlentyOfReadings = 10, MostListed = 200;

    /// <summary>A cure is named if it promises this much more success.</summary>
    private const double Noticeable = 0.06;

    private Skill Skill => model.Words.Task.Skill;

    public Diagnosis Diagnose()
    {
        List<string> Starts(Func<StartRecord, bool> sort) =>
            [.. judge.Starts.Where(each => sort(each.Value)).Select(each => each.Key).Order(StringComparer.Ordinal)];
        List<string> unsolved = Starts(start => start.Declines && judge.Common.Contains(start));
        List<string> solved = Starts(start => start.Trials > 0 && start.Successes >= judge.Floor * start.TrialsWithRefusals);
        return new([.. unsolved.Select(state => new UnsolvedState(state, Tried(state)))], solved)
        {
            Causes = [.. Causes(unsolved, solved)],
        };
    }

    private IEnumerable<Cause> Causes(List<string> unsolved, List<string> solved)
    {
        if (!model.Goal.HasHit)
        {
            yield return Skill.WorksIn is { } taught
                ? new(
                    CauseKind.BasicBehaviourIsCeiling,
                    $"'{Skill.Basic.Name}' has never succeeded, not even in '{taught}', where it was taught. Check it, the check "
                    + $"'{Skill.Success}', and that the reset really sets up '{taught}'.")
                : new(
                    CauseKind.NeedsBehaviour,
                    $"'{Skill.Basic.Name}' has never succeeded. Check it and the check '{Skill.Success}', name the situation in "
                    + "which it works under 'works-in', or teach a behaviour that sets that situation up.");
            yield break;
        }

        // A state that behaves like two looks like a slip to the planner, which would then promise too much from more readings.
        List<Cause> twins = [.. Twins()];
        List<Cause> causes = [.. UnreliableSensing(), .. twins, .. twins.Count == 0 ? MoreReadings() : [], .. Ceiling()];
        List<string> weak = [.. judge.Starts
            .Where(each => each.Value is { Declines: false, Trials: > 0 } && judge.Common.Contains(each.Value)
                && Estimate.FromCounts(each.Value.Successes, each.Value.Trials).High < model.Goal.Ceiling - Noticeable)
            .OrderBy(each => (double)each.Value.Successes / each.Value.Trials).Select(each => each.Key)];
        if (causes.Count == 0 && unsolved.Count == 0 && weak is [string worst, ..] && worst != SensingAction.AnyState)
        {
            causes.Add(LikeTwo(
                worst,
                $"the same moves succeed in {judge.Starts[worst].Successes} of {judge.Starts[worst].Trials} trials from there, "
                + $"although '{Skill.Basic.Name}' can reach {Words.Percent(model.Goal.Ceiling)}"));
        }

        if (causes.Count == 0 || (unsolved.Count > 0 && !causes.Exists(cause => cause.Kind == CauseKind.MoreReadings)))
        {
            string from = unsolved is [] or [SensingAction.AnyState] ? "the starts that fail" : Words.List(unsolved);
            causes.Insert(causes.Count(cause => cause.Kind is CauseKind.UnreliableSensing or CauseKind.StateBehavesLikeTwo), new(
                CauseKind.NeedsBehaviour,
                $"No behaviour on offer leads reliably from {from} to where '{Skill.Basic.Name}' works"
                + (solved is [] or [SensingAction.AnyState] ? "" : $", as it does from {Words.List(solved)}")
                + ". Teach one that does, then play again."));
        }

        foreach (Cause cause in causes)
        {
            yield return cause;
        }
    }

    /// <summary>Even where it works best, the basic behaviour misses too often for the target.</summary>
    private IEnumerable<Cause> Ceiling()
    {
        double rate = BestRate(), reach = 1 - Math.Pow(1 - rate, Skill.MaxTries);
        if (Math.Max(rate, Skill.MaxTries > 1 ? Math.Min(reach, judge.Rate + Noticeable) : 0)
            * (1 - model.FaultRate) >= Skill.TargetSuccess + Settings.Tolerance
            || (Skill.MaxTries > 1 && rate > Skill.TargetSuccess))
        {
            yield break;
        }

        string fact = $"'{Skill.Basic.Name}' itself succeeds only {Words.Percent(rate)} of the time where it works best.";
        yield return new(CauseKind.BasicBehaviourIsCeiling, $"{fact} Improve it, or lower 'target-success'.");
        if (Math.Ceiling(Math.Log((1 - Skill.TargetSuccess) / 2) / Math.Log(1 - rate)) is var tries && tries > Skill.MaxTries
            && tries <= PlentyOfReadings)
        {
            yield return new(
                CauseKind.MoreTries,
                $"If a miss can be tried again, set 'max-tries: {tries:0}'" + (Skill.MaxReadings < 2 * tries
                    && model.Words.Sensors.Length > 0 ? $" and 'max-readings: {2 * tries:0}'." : "."));
        }
    }

    /// <summary>
    /// The success rate of the tries that came straight after readings which agreed with each other and showed the best region.
    /// Misreadings and slips lower the others.
    /// </summary>
    private double BestRate() => model.Goal.Ceiling / model.Relevance.Named
        .Select(v => model.Words.Variables[v].Sensors.Max(model.Calibration.Accuracy))
        .Aggregate(1.0, (all, accuracy) => all * Math.Max(accuracy, model.Goal.Ceiling));

    private static Cause LikeTwo(string state, string evidence) => new(
        CauseKind.StateBehavesLikeTwo,
        $"The state '{state}' behaves like two: {evidence}. "
        + "Split it into two states, add a sensing action that tells them apart, or use 'states: discover'.");

    /// <summary>
    /// A behaviour that slips takes hold as often on a repeat as on a first try. One that meets a second state does not.
    /// </summary>
    private IEnumerable<Cause> Twins() =>
        from v in model.Relevance.Named
        from action in Enumerable.Range(0, model.Words.Basic)
        from uses in model[action].Uses.Where(use => double.IsFinite(use.After[v] + use.Before.Values[v]))
            .GroupBy(use => use.Before.Values[v])
        let tries = uses.ToLookup(
            use => model[action].Uses.Exists(
                earlier => earlier.Before.Values[v] == uses.Key && earlier.After[v] == uses.Key && Follows(use, earlier)),
            use => use.After[v] != uses.Key)
        let first = Estimate.FromCounts(tries[false].Count(moved => moved), tries[false].Count())
        let repeat = Estimate.FromCounts(tries[true].Count(moved => moved), tries[true].Count())
        where first.Low > repeat.High && first.Mean > Settings.WorthTrying && repeat.Mean < first.Mean / 3
        select LikeTwo(
            model.Words.Variables[v].States![(int)uses.Key],
            $"'{model.Words.NameOf(action)}' changes it in {Words.Percent(first.Mean)} of first tries, but in only "
            + $"{Words.Percent(repeat.Mean)} of the tries that follow a failed one");

    private static bool Follows(Use later, Use earlier)
    {
        PastStep? step = later.Before.Last;
        while (step is not null && !ReferenceEquals(step.Before, earlier.Before))
        {
            step = step.Before.Last;
        }

        return step is not null;
    }

    private IEnumerable<Cause> UnreliableSensing() =>
        from sensor in Enumerable.Range(0, model.Words.Sensors.Length)
        let accuracy = model.Calibration.Accuracy(sensor)
        where accuracy < Settings.Sure && model.Words.ReadBy[sensor].Any(v =>
            model.Words.Variables[v].Sensors.MaxBy(model.Calibration.Accuracy) == sensor
            && (model.Relevance.Variables.Contains(v) || model.Relevance.Variables.Length == 0))
        select new Cause(
            CauseKind.UnreliableSensing,
            $"The sensing action '{model.Words.Sensors[sensor].Name}' is too unreliable: about "
            + $"{Words.Percent(1 - accuracy)} of its readings are wrong. Improve it, or offer another.");

    private IEnumerable<Cause> MoreReadings()
    {
        int more = Math.Max(PlentyOfReadings, 2 * Skill.MaxReadings);
        double now = SuccessWith(Skill.MaxReadings);
        double then = SuccessWith(more);
        if (then > now + Noticeable && Skill.MaxReadings < NumberProblems.MaxReadings / 2)
        {
            yield return new(
                CauseKind.MoreReadings,
                $"A policy that may read more often is expected to reach {Words.Percent(then)} instead of {Words.Percent(now)}. "
                + $"Set 'max-readings: {more}', then play again.");
        }
    }

    private double SuccessWith(int readings) =>
        Evaluator.Impartial(model).Rate(PolicySearch.Find(model, readings, judge.Policy)).Outlook.Success;

    private IReadOnlyList<string>[] Tried(string start)
    {
        Preview forecast = new(model, judge.Policy);
        return [.. Enumerable.Range(0, model.Words.Basic)
            .Where(action => model[action].Uses.Exists(use => forecast.StartOf(use.Before) == start))
            .Select(model.Words.NameOf).Distinct().Take(MostListed).Select(IReadOnlyList<string> (name) => [name]).Prepend([])];
    }
}
