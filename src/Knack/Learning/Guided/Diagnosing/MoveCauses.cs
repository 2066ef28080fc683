using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Diagnosing;

/// <summary>
/// The causes that lie in the preparatory behaviours: what they do is not understood, or none of them does what is needed.
/// </summary>
internal sealed class MoveCauses(WorldModel model)
{
    /// <summary>Fewer uses do not show that a behaviour's results cannot be foreseen.</summary>
    private const int UsesToPredict = 10;

    /// <summary>The windows on measures in the likeliest region in which the basic behaviour works.</summary>
    private IEnumerable<InWindow> Windows => model.Goal.Consensus.Take(1)
        .SelectMany(region => region.Literals)
        .OfType<InWindow>()
        .Where(window => window.Dimension < model.Words.Variables.Length);

    /// <summary>The behaviour whose effect on a measure of the goal is least understood, if it is mostly unexplained.</summary>
    public IEnumerable<Cause> Unpredictable() => (
        from window in Windows
        from action in model.Relevance.Actions
        let v = window.Dimension
        where model[action].Acts(v) && model[action].Moved(v) >= UsesToPredict
        let unexplained = Unexplained(action, v)
        where unexplained > Settings.Hope
        orderby unexplained descending
        select new Cause(
            CauseKind.UnpredictableEffect,
            $"I could not predict what '{model.Words.NameOf(action)}' does to {model.Words.NameOfDimension(v)}. If that "
            + "measure comes round like an angle, give it a 'period'. Otherwise add what the result depends on under "
            + "'measures', or raise 'max-readings'.")).Take(1);

    /// <summary>Whether the lack of a way from some starts is evidence that there is none.</summary>
    public bool AllWereTriedIn(IReadOnlyList<Situation> starts) =>
        starts.Count > 0
        && !Unpredictable().Any()
        && starts.Count(new Coverage(model).IsComplete) >= Settings.Hope * starts.Count;

    public Cause Missing(string from, IReadOnlyList<string> solved) => new(
        CauseKind.NeedsBehaviour,
        $"No behaviour on offer leads reliably from {from} to where '{model.Words.Task.Skill.Basic.Name}' works"
        + (solved is [] or [SensingAction.AnyState] ? "" : $", as it does from {Words.List(solved)}")
        + $".{Unmoved()} Teach one that does, then play again.");

    private string Unmoved() => Windows.FirstOrDefault(window => !window.Variables.Any(model.IsMoved)) is { } unmoved
        ? $" None changes {model.Words.NameOfDimension(unmoved.Dimension)}."
        : "";

    /// <summary>The typical error of a behaviour's law on a measure, as a share of its typical move.</summary>
    private double Unexplained(int action, int v)
    {
        Scale scale = model.Calibration.Scales[v];
        Law law = model[action].LawOf(v);
        bool IsMeasured(Use use) => double.IsFinite(use.After[v] - use.Before.Values[v]);
        Use[] uses = [.. model[action].Uses.Where(use => IsMeasured(use) && model[action].Changed(use))];
        double error = uses.Average(use => Math.Abs(scale.Wrap(use.After[v] - law.Predict(use.Before, use.Parameters))));
        return error / uses.Average(use => Math.Abs(scale.Wrap(use.After[v] - use.Before.Values[v])));
    }
}
