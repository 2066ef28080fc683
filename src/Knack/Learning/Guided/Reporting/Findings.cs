using Knack.Learning.Guided.Model;
using Knack.Plausibility;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Says what the model has found out about numbers, in the user's units.</summary>
/// <param name="model">The model.</param>
/// <param name="used">The behaviours that the policy uses.</param>
internal sealed class Findings(WorldModel model, IReadOnlyCollection<string> used)
{
    /// <summary>
    /// A law that the policy does not use is told only after so many moves, since two faults can look like one.
    /// </summary>
    private const int MovesToTell = 3;

    /// <summary>Beyond this correlation, the successes cannot tell the parts of two numbers apart.</summary>
    private const double Matched = 0.8;

    private Vocabulary Words => model.Words;

    /// <summary>The laws that are worth telling, with their actions.</summary>
    public IEnumerable<(int Action, Law Law)> Laws =>
        from action in model.Relevance.Actions
        where action < Words.Basic
        from v in model.Relevance.Numbers
        where model[action].LawOf(v).Acts && (used.Contains(Words.NameOf(action)) || model[action].Moved(v) >= MovesToTell)
        select (action, model[action].LawOf(v));

    public IEnumerable<string> Sentences => !model.Goal.HasHit ? [] :
    [
        WhereItWorks(),
        .. Laws.GroupBy(each => each.Action, each => LawText.Of(model, each.Action, each.Law))
            .Select(laws => $"'{Words.NameOf(laws.Key)}' {string.Join(", and ", laws)}."),
        .. WhatDoesNotMatter(),
    ];

    private string WhereItWorks()
    {
        string basic = Words.Task.Skill.Basic.Name;
        List<RegionText> regions = [.. model.Goal.Consensus.Select(region => new RegionText(model, region))];
        string failures = string.Join(", and at ", regions.SelectMany(region => region.NearestFailures));
        return model.Goal.Consensus is [{ Literals: [] }, ..]
            ? $"'{basic}' works alike wherever it was tried."
            : $"'{basic}' works where {string.Join("; or where ", regions.Select(region => region.Conditions))}."
                + (failures.Length > 0 ? $" The nearest failures were at {failures}." : "");
    }

    /// <summary>
    /// That nothing depends on a number is known only if the successes cover most of its range, and not merely because a
    /// parameter was always set to match a measure.
    /// </summary>
    private IEnumerable<string> WhatDoesNotMatter() =>
        from d in model.Goal.Prior.Dimensions
        where model.Goal.Share(d) < 0.5 && !Laws.Any(each => model[each.Action].Inputs(each.Law.Variable).Contains(d))
        where !model.Goal.Prior.Dimensions.Any(other => WereMatched(d, other))
        group (d < Words.Variables.Length ? Words.NameOfDimension(d) : Words.DialAt(d).Name) by ShareCovered(d) >= 0.5 into names
        orderby names.Key descending
        let one = names.Count() == 1
        select Common.Words.List([.. names]) + (names.Key
            ? $" {(one ? "does" : "do")} not matter."
            : $" {(one ? "has" : "have")} varied too little among the successes to tell whether "
                + (one ? "it matters." : "they matter."));

    /// <summary>Whether, of two numbers, one is a parameter that has followed the other throughout the successes.</summary>
    private bool WereMatched(int one, int other)
    {
        bool isMeasureAndParameter = one < Words.Variables.Length != other < Words.Variables.Length;
        if (!isMeasureAndParameter)
        {
            return false;
        }

        Trial[] hits = [.. model.Goal.Trials.Where(trial => trial.Hit && double.IsFinite(trial[one] + trial[other]))];
        return hits.Length > Settings.PriorTrials
            && Math.Abs(Correlation.Pearson(hits.Select(hit => hit[one]), hits.Select(hit => hit[other]))) > Matched;
    }

    /// <summary>
    /// The share of a number's range from its least success to its greatest; for an angle, all but the widest gap.
    /// </summary>
    private double ShareCovered(int dimension)
    {
        Scale scale = model.Goal.Prior.Scales[dimension];
        double[] hits = [.. model.Goal.Trials.Where(trial => trial.Hit).Select(trial => scale.Wrap(trial[dimension]))
            .Where(double.IsFinite).Order().DefaultIfEmpty(0)];
        double covered = scale.Period is { } turn ? Stretch.ArcAround(hits, turn).Length : hits[^1] - hits[0];
        return covered / scale.Span;
    }
}
