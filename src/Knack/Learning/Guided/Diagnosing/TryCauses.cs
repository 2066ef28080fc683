using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Diagnosing;

/// <summary>The causes that lie in the basic behaviour: it has never worked, or it misses even where it works best.</summary>
internal sealed class TryCauses(WorldModel model, Judge judge)
{
    private const int MostTries = 10;

    /// <summary>Fewer tries where it works best say little about its rate there.</summary>
    private const int FewestTries = 15;

    /// <summary>A range is wide if its ends differ by this factor.</summary>
    private const double Wide = 100;

    private Skill Skill => model.Words.Task.Skill;

    private string Basic => $"'{Skill.Basic.Name}'";

    private (int Hits, int Visits) Taught => Tally(trial => trial.IsTaught);

    public Cause NeverWorked()
    {
        string tries = $"in {model.Goal.Trials.Count} tries";
        if (Skill.Basic.Parameters.Count > 0)
        {
            string advice = Skill.WorksIn is null
                ? "or name a situation in which it works under 'works-in'"
                : $"and check '{Skill.Success}'";
            return new(
                CauseKind.ParametersNotFound,
                $"I have not found the right parameters: {Basic} has never succeeded, {tries}. "
                + $"Narrow the ranges under 'parameters', {advice}.{WhatElseHelps()}");
        }

        return Skill.WorksIn is { } taught
            ? new(
                CauseKind.BasicBehaviourIsCeiling,
                $"{Basic} has never succeeded, not even in '{taught}', where it was taught. Check it, the check "
                + $"'{Skill.Success}', and that the reset really sets up '{taught}'.")
            : new(
                CauseKind.Unknown,
                $"{Basic} has never succeeded, {tries}, and I do not know why. Check it and the check '{Skill.Success}', "
                + "and name the situation in which it works under 'works-in'.");
    }

    /// <summary>
    /// Whether other parameters might make it work at values of a measure which no behaviour moves. Until it has worked a few
    /// times away from the taught situation, that may be any such measure.
    /// </summary>
    public bool MayMakeUpForMeasure()
    {
        IEnumerable<int> limiting = Tally(trial => !trial.IsTaught).Hits < Settings.PriorTrials
            ? model.Words.Numbers
            : model.Words.Numbers.Where(v => model.Goal.Consensus.Any(region => region.WindowOn(v) is not null));
        return Skill.Basic.Parameters.Count > 0 && limiting.Any(v => !model.IsMoved(v));
    }

    public Cause NoParametersFrom(string starts) => new(
        CauseKind.ParametersNotFound,
        $"I have not found the right parameters for {starts}, and I do not know whether {Basic} has any that work there. "
        + $"Narrow the ranges under 'parameters', and play again.{WhatElseHelps()}");

    /// <summary>Even where it works best, the basic behaviour misses too often for the target.</summary>
    public IEnumerable<Cause> Ceiling()
    {
        double rate = BestRate();
        if (!FallsShort(rate) || TriesWhereBest() < FewestTries)
        {
            yield break;
        }

        string fact = $"{Basic} succeeds only {Words.Percent(rate)} of the time where it works best.";
        if (SignOfHiddenState() is { } sign)
        {
            yield return AlikeButDifferent(fact, sign);
            yield break;
        }

        if (Skill.Basic.Parameters.Count > 0 && rate < Settings.Hope)
        {
            yield return new(
                CauseKind.ParametersNotFound,
                $"I have not found the right parameters: {fact} They may have to follow something that no measure shows. "
                + "Narrow the ranges under 'parameters', or add that measure.");
            yield break;
        }

        yield return new(CauseKind.BasicBehaviourIsCeiling, $"{fact} Improve it, or lower 'target-success'. {WhyItMisses()}");

        // These tries would leave half of the misses that the target allows.
        double tries = Math.Ceiling(Math.Log((1 - Skill.TargetSuccess) / 2) / Math.Log(1 - rate));
        if (tries > Skill.MaxTries && tries <= MostTries)
        {
            bool needsReadings = Skill.MaxReadings < 2 * tries && model.Words.Readable > 0;
            string readings = needsReadings ? $" and 'max-readings: {2 * tries:0}'" : "";
            yield return new(CauseKind.MoreTries, $"If a miss can be tried again, set 'max-tries: {tries:0}'{readings}.");
        }
    }

    /// <summary>
    /// The model may put the taught successes down to steps that were hardly ever made, and so see no ceiling. The tries with the
    /// same readings still show that something unseen differs.
    /// </summary>
    public IEnumerable<Cause> BetterWhereTaught()
    {
        bool ReadsAlike(Trial trial) => model.Goal.Consensus.Any(region => region.HoldsButForSteps(trial.At, trial.Parameters));
        (int hits, int tries) = Tally(trial => !trial.IsTaught && ReadsAlike(trial));
        double rate = (double)hits / tries;
        if (tries >= FewestTries && FallsShort(rate) && SignFromTaught(hits, tries) is { } sign)
        {
            yield return AlikeButDifferent($"{Basic} succeeds only {Words.Percent(rate)} of the time there.", sign);
        }
    }

    private static Cause AlikeButDifferent(string fact, string sign) => new(
        CauseKind.StateBehavesLikeTwo,
        $"Situations that read alike behave like two: {fact} Yet {sign}. Add a sensing action that tells them apart, "
        + "or a behaviour that makes them alike.");

    /// <summary>The record of the taught situation, if it is clearly better than that of some other tries.</summary>
    private string? SignFromTaught(int otherHits, int others)
    {
        (int hits, int visits) = Taught;
        bool isBetter = Estimate.FromCounts(hits, visits).Low > Estimate.FromCounts(otherHits, others).High;
        return isBetter ? $"it succeeded in {hits} of {visits} tries in '{Skill.WorksIn}'" : null;
    }

    private string WhyItMisses()
    {
        const string Doubt = "I do not know whether it misses by itself, or depends on something that no reading shows. "
            + "For that, add a sensing action.";
        if (Skill.WorksIn is null)
        {
            return $"{Doubt} A situation under 'works-in' lets me tell the two apart.";
        }

        (int hits, int visits) = Taught;
        bool missesThere = Estimate.FromCounts(hits, visits).High < Skill.TargetSuccess + Diagnostician.Noticeable;
        string tally = $"It succeeded in {hits} of {visits} tries in '{Skill.WorksIn}'.";
        return missesThere ? tally : $"{tally} {Doubt}";
    }

    /// <summary>
    /// A behaviour that misses by itself does so in the taught situation too, and has one place where it works best. Parts of two
    /// sorts each have their own.
    /// </summary>
    private string? SignOfHiddenState()
    {
        (int hits, int tries) = Tally(trial => !trial.IsTaught && model.Goal.Covers(trial.At, trial.Parameters));
        if (SignFromTaught(hits, tries) is { } sign)
        {
            return sign;
        }

        List<Region> partly = [.. model.Goal.Consensus.Where(region => model.Goal.HitsIn(region).Count >= Settings.PriorTrials)];
        bool AreRivals(Region one, Region other) =>
            one.Rate + other.Rate < 1 + Settings.WorthTrying
            && !model.Goal.HitsIn(one).Exists(hit => other.Holds(hit.At, hit.Parameters));
        return partly.Exists(one => partly.Exists(other => AreRivals(one, other)))
            ? "it works part of the time in two separate places, as if each suited one sort of part"
            : null;
    }

    private (int Hits, int Tries) Tally(Func<Trial, bool> counts) =>
        (model.Goal.Trials.Count(trial => trial.Hit && counts(trial)), model.Goal.Trials.Count(counts));

    private bool FallsShort(double rate)
    {
        if (Skill.MaxTries > 1 && rate > Skill.TargetSuccess)
        {
            return false;
        }

        // Further tries make up for misses only as far as the trials bear that out.
        double withRetries = Math.Min(1 - Math.Pow(1 - rate, Skill.MaxTries), judge.Rate + Diagnostician.Noticeable);
        double reach = Skill.MaxTries > 1 ? Math.Max(rate, withRetries) : rate;
        return reach * (1 - Math.Min(model.FaultRate, Settings.FaultRate)) < Skill.TargetSuccess + Settings.Tolerance;
    }

    private int TriesWhereBest() => model.Goal.Trials.Count(trial => model.Goal.Covers(trial.At, trial.Parameters));

    /// <summary>The rate in the best region, without the misses that misreadings have caused there.</summary>
    private double BestRate()
    {
        double readRightly = 1;
        foreach (int v in model.Relevance.Named)
        {
            double accuracy = model.Words.Variables[v].Sensors.Max(model.Calibration.Accuracy);
            readRightly *= Math.Max(accuracy, model.Goal.Ceiling);
        }

        return model.Goal.Ceiling / readRightly;
    }

    /// <summary>A sentence on what the user could tell about the parameters and has not, after a space; or nothing.</summary>
    private string WhatElseHelps()
    {
        List<string> untold = [];
        if (Skill.Basic.Parameters.All(each => each.Taught is null))
        {
            untold.Add("their 'taught' values");
        }

        if (model.Words.Numbers.Length > 0 && Skill.Basic.Parameters.All(each => each.Follows is null))
        {
            untold.Add("the measure that each 'follows'");
        }

        if (model.Goal.Trials.All(trial => trial.Score is null))
        {
            untold.Add("a 'score' from the check");
        }

        return AdviceOnScale() + (untold.Count > 0 ? $" It also helps to give {string.Join(", or ", untold)}." : "");
    }

    /// <summary>An even search hardly ever tries the lower decades of a wide range.</summary>
    private string AdviceOnScale() =>
        Skill.Basic.Parameters.FirstOrDefault(each => each is { IsLogarithmic: false, Min: > 0 } && each.Max >= Wide * each.Min)
            is { } wide
            ? $" The range of '{wide.Name}' spans several decades, so try 'scale: log' for it."
            : "";
}
