using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>Finds the best single edit of a policy in some worlds.</summary>
internal sealed class EditSearch
{
    /// <summary>An edit has to gain this much, so that rules which work are left alone.</summary>
    private const double LeastGain = 2 * Settings.ActionCost;

    /// <summary>
    /// A search for edits may take so many times the effort of a free one. Most of its candidates fall at once.
    /// </summary>
    private const double MostEffort = 2;

    /// <summary>
    /// A formula is jammed if it lies within its limits less often than this, and free if beyond them as seldom.
    /// </summary>
    private const double Seldom = 0.1;

    private readonly Workshop workshop;
    private readonly Sightings example;
    private readonly Imitation imitation;
    private readonly NumberSearch numbers;
    private readonly ShapeEdits shapes;

    /// <param name="model">The model.</param>
    /// <param name="worlds">Decide what an edit is worth.</param>
    /// <param name="written">The rules.</param>
    /// <param name="free">The best policy that was found without them. Numbers and rules are borrowed from it.</param>
    public EditSearch(WorldModel model, IWorlds worlds, WrittenPolicy written, RulePolicy free)
    {
        workshop = new(model, worlds, model.Words.Task.Skill.MaxReadings, Settings.ThriftWhenShort);
        example = new(workshop, free, written.Policy.Sensing);
        imitation = new(example);
        numbers = new(workshop, imitation);
        shapes = new(workshop, free);
    }

    public Rated Rate(RulePolicy policy) => workshop.Evaluator.Rate(policy);

    public Sightings Sight(RulePolicy policy) => new(workshop, policy, policy.Sensing);

    /// <inheritdoc cref="Filler.Fill"/>
    public Rated Fill(WrittenPolicy written, RulePolicy? earlier) =>
        new Filler(workshop, example, imitation, numbers).Fill(written, earlier);

    /// <summary>The policy with each of its signs turned round in turn, those of its numbers included.</summary>
    public IEnumerable<RulePolicy> Signs(RulePolicy policy, Func<Rule, bool> mayChange) => Site.Of(policy)
        .Where(site => mayChange(policy.Rules[site.Rule]))
        .SelectMany(site => Signs(policy, site))
        .TakeWhile(HasEffortLeft);

    /// <summary>Those changes of sign that bring a formula which runs always find at a limit into its range.</summary>
    public IEnumerable<RulePolicy> SignsThatFree(RulePolicy policy)
    {
        Sightings seen = Sight(policy);
        bool Frees(RulePolicy edit, Site site) => seen.ShareWithinLimits(site, site.ValueIn(edit)) > 1 - Seldom;
        return Site.Of(policy)
            .Where(site => IsJammed(seen, site))
            .SelectMany(site => Signs(policy, site).Where(edit => Frees(edit, site)))
            .TakeWhile(HasEffortLeft);
    }

    /// <summary>
    /// Whether the engineer may have meant a policy that differs in a sign or a number. Nobody writes a rule for it never to
    /// apply, or a formula for it to sit at a limit.
    /// </summary>
    public bool MayBeMeant(RulePolicy edit, Sightings before)
    {
        Sightings after = Sight(edit);
        bool silencesRule = Enumerable.Range(0, edit.Rules.Count)
            .Any(place => before.AtRule(place).Count > 0 && after.AtRule(place).Count == 0);
        bool jams = Site.Of(edit).Any(site => site.ValueIn(edit) != site.ValueIn(before.Policy) && IsJammed(after, site));
        return !silencesRule && !jams;
    }

    /// <summary>
    /// The best change of one sign or number, or null if none gains. A sign wins over a number that is as good.
    /// </summary>
    public Rated? ChangeNumber(Rated from, Func<Rule, bool> mayChange)
    {
        Sightings seen = Sight(from.Policy);
        Rated? BestMeant(IEnumerable<Rated?> edits) =>
            edits.OfType<Rated>().OrderByDescending(edit => edit.Value).FirstOrDefault(edit => MayBeMeant(edit.Policy, seen));
        Rated? sign = BestMeant(Signs(from.Policy, mayChange)
            .Select(edit => workshop.Evaluator.Challenge(edit, from, LeastGain)));
        Rated? number = BestMeant(PolicyNumber.Of(from.Policy)
            .Where(each => mayChange(from.Policy.Rules[each.Site.Rule]))
            .TakeWhile(HasEffortLeft)
            .Select(each => numbers.Improve(from, each, seen, LeastGain)));
        if (sign is null || number is null)
        {
            return sign ?? number;
        }

        // A number has many values to choose from, and so gains more by luck and by the model's errors.
        double gain = number.Value - from.Value;
        return sign.Value + Settings.ModestShare * gain >= number.Value ? sign : number;
    }

    /// <summary>The best change of one step, rule or note, unless it is no better than an edit that is known already.</summary>
    public Rated? ChangeShape(Rated from, Rated? known, Func<Rule, bool> mayChange)
    {
        Rated? best = known;
        foreach (RulePolicy edit in shapes.Of(from.Policy, PlacesByLoss(from), mayChange).TakeWhile(HasEffortLeft))
        {
            best = workshop.Evaluator.Challenge(edit, best ?? from, LeastGain) ?? best;
        }

        return best;
    }

    /// <summary>Takes back each edit that later ones have made needless.</summary>
    public Rated Prune(Rated revised, RulePolicy written)
    {
        while (Undoings(revised.Policy, written).Select(Keeping).FirstOrDefault(rated => rated is not null) is { } fewer)
        {
            revised = fewer;
        }

        return revised;

        Rated? Keeping(RulePolicy undone) => workshop.Evaluator.Challenge(undone, revised, -Settings.ActionCost);
    }

    /// <summary>The policy with one rule as it was written, or without one that was added.</summary>
    private static IEnumerable<RulePolicy> Undoings(RulePolicy policy, RulePolicy written) =>
        from pair in RuleLikeness.Pair(written, policy)
        where pair.Now is not null
        let undone = pair.Written is { } was
            ? policy.WithRule(pair.Now!.Value, written.Rules[was])
            : policy.WithRules(policy.Rules.Without(pair.Now!.Value))
        where undone.Id != policy.Id
        select undone;

    private static bool IsJammed(Sightings seen, Site site) =>
        !site.IsCondition && seen.ShareWithinLimits(site, site.ValueIn(seen.Policy)) < Seldom;

    private IEnumerable<RulePolicy> Signs(RulePolicy policy, Site site)
    {
        IEnumerable<RulePolicy> ofNumbers =
            from number in PolicyNumber.Of(policy, site)
            where number.Value != 0 && numbers.Fitted(policy, number, -number.Value) == -number.Value
            select numbers.With(policy, number, -number.Value);
        IEnumerable<RulePolicy> others = SignEdits.At(policy, site).Select(edit => numbers.Eased(edit, site));
        return ofNumbers.Concat(others).DistinctBy(edit => edit.Id);
    }

    private bool HasEffortLeft<T>(T candidate) => workshop.Spent < MostEffort;

    /// <summary>The rules that runs come to, in the order of the value that those runs lose.</summary>
    private List<int> PlacesByLoss(Rated rated)
    {
        Dictionary<int, double> losses = [];
        workshop.Evaluator.Rate(rated.Policy, (moment, rule, weight) =>
            losses[rule] = losses.GetValueOrDefault(rule) + weight * (1 - rated.Values[moment.Run]));
        return [.. losses.Where(each => each.Key >= 0).OrderByDescending(each => each.Value).Select(each => each.Key)];
    }
}
