using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// Finds the least edit of written rules that does about as well in the model as the freely found policy. It makes one edit at a
/// time: a sign or a number if that is enough, and otherwise a step or a rule. It never tidies.
/// </summary>
internal sealed class Reviser
{
    public const int MostEdits = 6;

    /// <summary>An edit has to gain this much, so that rules which work are left alone.</summary>
    private const double LeastGain = 2 * Settings.ActionCost;

    /// <summary>A search for edits may take so many times the effort of a free one. Most of its candidates fall at once.</summary>
    private const double MostEffort = 2;

    private readonly Workshop workshop;
    private readonly WrittenPolicy written;
    private readonly Sightings example;
    private readonly Imitation imitation;
    private readonly NumberSearch numbers;
    private readonly ShapeEdits shapes;
    private readonly double goodEnough;

    /// <param name="model">The model. Something must have succeeded in it.</param>
    /// <param name="written">The rules.</param>
    /// <param name="free">The best policy that was found without them.</param>
    /// <param name="failures">How many revisions have failed on the robot.</param>
    public Reviser(WorldModel model, WrittenPolicy written, RulePolicy free, int failures)
    {
        this.written = written;
        workshop = new(model, model.Worlds, model.Words.Task.Skill.MaxReadings, Settings.ThriftWhenShort);
        example = new(workshop, free, written.Policy.Sensing);
        imitation = new(example);
        numbers = new(workshop, imitation);
        shapes = new(workshop, free);

        // The free policy is fitted to whatever the model has wrong, and the engineer may know better. So the written rules get
        // the benefit of the doubt, but less with each revision that fails.
        double rival = workshop.Evaluator.Rate(free).Outlook.Success;
        double doubt = Settings.ModestShare * rival / (1 + failures);
        goodEnough = Math.Max(Settings.Hope, rival - Math.Max(Settings.Tolerance, doubt));
    }

    /// <param name="earlier">The latest policy.</param>
    /// <param name="hasFailed">Tells whether a policy has failed on the robot, whatever the model thinks of it.</param>
    /// <returns>The revised rules, or null if no few edits are enough.</returns>
    public RulePolicy? Find(RulePolicy? earlier, Func<RulePolicy, bool> hasFailed)
    {
        Rated? best = written.IsOpen
            ? new Filler(workshop, example, imitation, numbers).Fill(written, earlier)
            : workshop.Evaluator.Rate(written.Policy);
        for (int edits = 0; best is not null; edits++)
        {
            if (IsGoodEnough(best) && !hasFailed(best.Policy))
            {
                return best.Policy;
            }

            best = edits < MostEdits ? Edited(best) : null;
        }

        return null;
    }

    private bool IsGoodEnough(Rated rated) => rated.Outlook.Success >= goodEnough;

    private bool HasEffortLeft<T>(T candidate) => workshop.Spent < MostEffort;

    private Rated? Edited(Rated from)
    {
        Sightings seen = new(workshop, from.Policy, from.Policy.Sensing);
        IEnumerable<RulePolicy> signs = Site.Of(from.Policy)
            .SelectMany(site => SignEdits.At(from.Policy, site).Select(edit => numbers.Eased(edit, site)));
        Rated? best = Best(signs, from, null);
        foreach (PolicyNumber number in PolicyNumber.Of(from.Policy).TakeWhile(HasEffortLeft))
        {
            Rated? changed = numbers.Improve(from, number, seen, LeastGain);
            best = IsBetter(changed, best, number) ? changed : best;
        }

        return best is not null && IsGoodEnough(best) ? best : Best(shapes.Of(from.Policy, PlacesByLoss(from)), from, best);
    }

    /// <summary>Of two edits that are about as good, a change of sign is the likelier to undo the mistake.</summary>
    private static bool IsBetter(Rated? changed, Rated? best, PolicyNumber number)
    {
        bool isSign = changed is not null && number.In(changed.Policy) == -number.Value;
        double margin = isSign ? -Settings.ActionCost : Settings.ActionCost;
        return changed is not null && (best is null || changed.Value > best.Value + margin);
    }

    /// <summary>The best of some edits. A later one has to be clearly better than the best so far.</summary>
    private Rated? Best(IEnumerable<RulePolicy> edits, Rated from, Rated? best)
    {
        foreach (RulePolicy edit in edits.TakeWhile(HasEffortLeft))
        {
            best = workshop.Evaluator.Challenge(edit, best ?? from, LeastGain) ?? best;
        }

        return best;
    }

    /// <summary>The rules that runs come to, in the order of the value that those runs lose.</summary>
    private List<int> PlacesByLoss(Rated rated)
    {
        Dictionary<int, double> losses = [];
        workshop.Evaluator.Rate(rated.Policy, (moment, rule, weight) =>
            losses[rule] = losses.GetValueOrDefault(rule) + weight * (1 - rated.Values[moment.Run]));
        return [.. losses.Where(each => each.Key >= 0).OrderByDescending(each => each.Value).Select(each => each.Key)];
    }
}
