using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Proposes the next revision of written rules that have failed, or that have open numbers. It takes the engineer to be right
/// about all but one thing for as long as it can, since a model of few rollouts is wrong about more. It never tidies.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="written">The rules.</param>
/// <param name="free">The best policy that was found without them.</param>
/// <param name="record">What has been played under the rules.</param>
/// <param name="failed">The ids of the revisions that have failed on the robot.</param>
internal sealed class Reviser(
    WorldModel model, WrittenPolicy written, RulePolicy free, WrittenRecord record, IReadOnlySet<string> failed)
{
    private const int MostEdits = 6;

    /// <summary>After so many failed revisions, an edit needs the support of the model's own goal.</summary>
    public const int MostGuesses = 4;

    /// <summary>A guess has to mend this share of the runs that fail, or multiply those that succeed by its inverse.</summary>
    private const double LeastMended = 0.5;

    private EditSearch InModel => field ??= new(model, BelievedWorlds(), written, free);

    /// <param name="earlier">The latest policy.</param>
    /// <returns>The revised rules, or null if there is none that is worth a trial.</returns>
    public RulePolicy? Find(RulePolicy? earlier)
    {
        if (written.IsOpen)
        {
            return model.Goal.HasHit ? AsGoodAsFree(InModel.Fill(written, earlier)) : null;
        }

        return failed.Count < MostGuesses
            ? TowardsIntendedGoal() ?? SignOfJammedFormula() ?? Supported() ?? LikeliestSign()
            : Supported();
    }

    /// <summary>The conditions of a rule say where the basic behaviour works, but not with which parameters.</summary>
    private IWorlds BelievedWorlds()
    {
        bool mayAdd = !written.IsOpen && model.Goal.HasHit && model.Words.Task.Skill.Basic.Parameters.Count == 0;
        return mayAdd && new IntendedWorlds(model, written.Policy) { AddsToModel = true } is { IsCredible: true } both
            ? both
            : model.Worlds;
    }

    private RulePolicy? Supported() => model.Goal.HasHit ? AsGoodAsFree(InModel.Rate(written.Policy)) : null;

    /// <summary>Rules that leave numbers open have no trials of their own to go by.</summary>
    private bool MayChangeSteps(Rule rule) => written.IsOpen || rule.Declines || record.HasFailedWith(rule);

    private bool HasFailed(Rated rated) =>
        failed.Contains(rated.Policy.Id) || (!written.IsOpen && rated.Policy.Id == written.Policy.Id);

    /// <summary>The one sign or number that brings runs to where the rules themselves would try.</summary>
    private RulePolicy? TowardsIntendedGoal()
    {
        IntendedWorlds worlds = new(model, written.Policy);
        if (!worlds.IsCredible)
        {
            return null;
        }

        EditSearch search = new(model, worlds, written, free);
        Rated before = search.Rate(written.Policy);
        Rated? after = search.ChangeNumber(before, rule => !worlds.JustTries(rule));
        bool mends = after?.Outlook.Success >= double.Lerp(before.Outlook.Success, 1, LeastMended);
        return mends && !HasFailed(after!) ? after!.Policy : null;
    }

    /// <summary>
    /// The free policy, after the written rules for named states that have never failed, or null if there are none. The model
    /// may not have seen their routes yet, and that is no reason to replace them.
    /// </summary>
    private RulePolicy? FreeBehindBlameless()
    {
        IEnumerable<Rule> blameless = written.Policy.Rules
            .Where(rule => rule.When.Count > 0 && rule.When.All(condition => condition is StateIs) && !MayChangeSteps(rule));
        return blameless.Any() ? free.WithRules([.. blameless, .. free.Rules]) : null;
    }

    /// <summary>The fewest edits after which a policy does about as well as the free one, in the model as it is.</summary>
    private RulePolicy? AsGoodAsFree(Rated from)
    {
        // The free policy is fitted to whatever the model has wrong, and the engineer may know better. So the written rules get
        // the benefit of the doubt, but less with each revision that fails.
        double freely = InModel.Rate(free).Outlook.Success;
        double rival = FreeBehindBlameless() is { } mixed ? Math.Min(freely, InModel.Rate(mixed).Outlook.Success) : freely;
        double doubt = Math.Max(Settings.Tolerance, Settings.ModestShare * rival / (1 + failed.Count));
        bool IsEnough(Rated rated) => rated.Outlook.Success >= Math.Max(Settings.Hope, rival - doubt) && !HasFailed(rated);

        // A model that knows no way to the target would only mend its own errors with more edits.
        bool knowsWay = freely >= model.Words.Task.Skill.TargetSuccess;
        int mostEdits = knowsWay ? MostEdits : written.IsOpen ? 0 : 1;
        Rated? best = from;
        for (int edits = 0; edits < mostEdits && best is not null && !IsEnough(best); edits++)
        {
            Rated? number = InModel.ChangeNumber(best, _ => true);
            bool triesShapes = knowsWay && (number is null || !IsEnough(number));
            best = triesShapes ? InModel.ChangeShape(best, number, MayChangeSteps) : number;
        }

        if (best is not null && IsEnough(best))
        {
            Rated pruned = InModel.Prune(best, from.Policy);
            return (IsEnough(pruned) ? pruned : best).Policy;
        }

        // If the model finds nothing wrong with the rules, they may just have had bad luck.
        bool seemsRight = knowsWay && from.Outlook.Success >= rival - Settings.Tolerance;
        return seemsRight && !written.IsOpen ? written.Policy : null;
    }

    /// <summary>
    /// There are few signs, and a wrong one is a common mistake. So the best is worth a trial even while the model is too vague
    /// to promise much for any policy.
    /// </summary>
    private RulePolicy? LikeliestSign()
    {
        double least = InModel.Rate(written.Policy).Outlook.Success / LeastMended;
        Sightings before = InModel.Sight(written.Policy);
        return Untried(InModel.Signs(written.Policy, _ => true))
            .TakeWhile(rated => rated.Outlook.Success > least)
            .FirstOrDefault(rated => InModel.MayBeMeant(rated.Policy, before))?.Policy;
    }

    /// <summary>
    /// Nobody writes a formula for it to sit at a limit, so a sign that brings it into its range needs no model.
    /// </summary>
    private RulePolicy? SignOfJammedFormula() => Untried(InModel.SignsThatFree(written.Policy)).FirstOrDefault()?.Policy;

    /// <summary>The edits that have not failed yet, the likeliest first.</summary>
    private IEnumerable<Rated> Untried(IEnumerable<RulePolicy> edits) =>
        edits.Where(edit => !failed.Contains(edit.Id)).Select(InModel.Rate).OrderByDescending(rated => rated.Outlook.Success);
}
