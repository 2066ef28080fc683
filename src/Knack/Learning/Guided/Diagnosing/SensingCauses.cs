using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Reporting;
using Knack.Policies;

namespace Knack.Learning.Guided.Diagnosing;

/// <summary>The causes that lie in the sensing actions: they err too much, or do not show what matters.</summary>
internal sealed class SensingCauses(WorldModel model, Judge judge)
{
    /// <summary>
    /// A measure is too noisy if its deviation is this share of the successes' own, which it then mostly makes up.
    /// </summary>
    private const double NoisyShare = 0.55;

    /// <summary>A repeat has to take hold so many times less often than a first try to show a second state.</summary>
    private const double TwinRatio = 3;

    public IEnumerable<Cause> Unreliable() => Misreading().Concat(Noisy());

    /// <summary>
    /// A behaviour that slips takes hold as often on a repeat as on a first try. One that meets a second state does not.
    /// </summary>
    public IEnumerable<Cause> Twins() =>
        from v in model.Relevance.Named
        from action in Enumerable.Range(0, model.Words.Basic)
        from uses in model[action].Uses.Where(use => double.IsFinite(use.After[v] + use.Before.Values[v]))
            .GroupBy(use => use.Before.Values[v])
        let byRepeat = uses.ToLookup(use => RepeatsFailure(use, action, v))
        let first = RateOfChange(byRepeat[false], v)
        let repeat = RateOfChange(byRepeat[true], v)
        where first.Low > repeat.High && first.Mean > Settings.WorthTrying && repeat.Mean < first.Mean / TwinRatio
        select LikeTwo(
            model.Words.Variables[v].States![(int)uses.Key],
            $"'{model.Words.NameOf(action)}' changes it in {Words.Percent(first.Mean)} of first tries, but in only "
            + $"{Words.Percent(repeat.Mean)} of the tries that follow a failed one");

    private static Estimate RateOfChange(IEnumerable<Use> uses, int v)
    {
        List<Use> all = [.. uses];
        return Estimate.FromCounts(all.Count(use => use.After[v] != use.Before.Values[v]), all.Count);
    }

    /// <summary>Whether the behaviour has left the same state unchanged earlier in the same rollout.</summary>
    private bool RepeatsFailure(Use use, int action, int v)
    {
        double state = use.Before.Values[v];
        return model[action].Uses.Exists(
            earlier => earlier.Before.Values[v] == state && earlier.After[v] == state && Follows(use, earlier));
    }

    private static bool Follows(Use later, Use earlier)
    {
        PastStep? step = later.Before.Last;
        while (step is not null && !ReferenceEquals(step.Before, earlier.Before))
        {
            step = step.Before.Last;
        }

        return step is not null;
    }

    /// <summary>A start with no known way, from which play has yet succeeded more often than faults explain.</summary>
    public IEnumerable<Cause> LuckyStarts(IEnumerable<string> unsolved, Func<Situation, string> nameOf) =>
        from name in model.Relevance.Numbers.Length == 0 ? unsolved : []
        let tries = model.Goal.Trials.Where(trial => nameOf(trial.At.Steps.LastOrDefault()?.Before ?? trial.At) == name).ToList()
        let hits = tries.Count(trial => trial.Hit)
        let faults = model.FaultRate * tries.Sum(trial => trial.At.Actions.Length)
        where hits > 1 && hits > faults + 2 * Math.Sqrt(faults)
        select LikeTwo(name, $"no moves work reliably from there, and yet {hits} of {tries.Count} tries have succeeded");

    /// <summary>A start from which the policy's moves succeed far less often than the basic behaviour can.</summary>
    public IEnumerable<Cause> WeakStart() => (
        from each in judge.Starts
        let start = each.Value
        where start is { Declines: false, Trials: > 0 } && judge.Common.Contains(start) && each.Key != SensingAction.AnyState
        where Estimate.FromCounts(start.Successes, start.Trials).High < model.Goal.Ceiling - Diagnostician.Noticeable
        orderby (double)start.Successes / start.Trials
        select LikeTwo(
            each.Key,
            $"the same moves succeed in {start.Successes} of {start.Trials} trials from there, "
            + $"although '{model.Words.Task.Skill.Basic.Name}' can reach {Words.Percent(model.Goal.Ceiling)}")).Take(1);

    private static Cause LikeTwo(string state, string evidence) => new(
        CauseKind.StateBehavesLikeTwo,
        $"The state '{state}' behaves like two: {evidence}. "
        + "Split it into two states, add a sensing action that tells them apart, or use 'states: discover'.");

    private IEnumerable<Cause> Misreading() =>
        from sensor in Enumerable.Range(0, model.Words.Readable)
        let accuracy = model.Calibration.Accuracy(sensor)
        where accuracy < Settings.Sure && model.Words.ReadBy[sensor].Any(v => IsReliedOn(sensor, v))
        select new Cause(
            CauseKind.UnreliableSensing,
            $"The sensing action '{model.Words.Sensors[sensor].Name}' is too unreliable: about "
            + $"{Words.Percent(1 - accuracy)} of its readings are wrong. Improve it, or offer another.");

    /// <summary>Whether a sensing action is the best for a variable that matters. While none does, all of them may.</summary>
    private bool IsReliedOn(int sensor, int v) =>
        model.Words.Variables[v].Sensors.MaxBy(model.Calibration.Accuracy) == sensor
        && (model.Relevance.Variables.Contains(v) || model.Relevance.Variables.Length == 0);

    private IEnumerable<Cause> Noisy() =>
        from region in model.Goal.Consensus.Take(1)
        let hits = model.Goal.HitsIn(region)
        where hits.Count >= Settings.PriorTrials
        from window in region.Literals.OfType<InWindow>()
        let parts = NoiseIn(window).ToList()
        where parts.Count > 0 && Math.Sqrt(parts.Sum(part => part.Noise * part.Noise)) > NoisyShare * window.HalfWidth
        select TooNoisy(parts.MaxBy(part => part.Noise).Variable);

    private Cause TooNoisy(int v)
    {
        string sensing = model.Words.Sensors[model.Words.Variables[v].Sensors[0]].Name;
        string scatter = PolicyText.Number(LawText.Short(model.Calibration.Noise[v]));
        return new(
            CauseKind.UnreliableSensing,
            $"The sensing action '{sensing}' is too noisy: its readings of {model.Words.NameOfDimension(v)} scatter by about "
            + $"{scatter}, which is much of what '{model.Words.Task.Skill.Basic.Name}' tolerates. Improve it, or raise "
            + "'max-readings' so that readings can be averaged.");
    }

    /// <summary>By measure, the deviation that its noise gives to the offset from a window's centre.</summary>
    private IEnumerable<(int Variable, double Noise)> NoiseIn(InWindow window) =>
        from part in window.Links.Select(link => (Dimension: link.Partner, link.Slope)).Append((window.Dimension, Slope: 1))
        where part.Dimension < model.Words.Variables.Length
        select (part.Dimension, Math.Abs(part.Slope) * model.Calibration.Noise[part.Dimension]);
}
