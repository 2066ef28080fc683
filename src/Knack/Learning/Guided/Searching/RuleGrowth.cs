using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Policy iteration over lists of rules. Each round collects the moments at which the policy chooses, proposes other things to do
/// at those that it serves worst, values each proposal at each moment with the policy carrying on afterwards, and draws up the
/// short list of rules that gains most.
/// </summary>
internal sealed class RuleGrowth(Workshop workshop)
{
    private const int MostRounds = 6, Met = 128, Strayed = 96, Seeds = 4;

    /// <summary>No round begins once this share of the search's effort is spent. The rest is for editing and tuning.</summary>
    private const double ShareOfEffort = 0.7;

    /// <summary>The weight of all moments that only proposals lead to, where a run's first look weighs 1.</summary>
    private const double StrayWeight = 0.7;

    /// <summary>A check may let a try go ahead in these shares of the goal's windows. Tuning does the rest.</summary>
    private static readonly double[] WindowShares = [1, 0.7, 0.4];

    private static readonly Rule Decline = new([], []) { Declines = true };

    private readonly Proposer proposer = new(workshop);

    private Simulator Simulator => workshop.Simulator;

    /// <param name="earlier">A policy to go on from, or null to start from one that declines.</param>
    public Rated Improve(RulePolicy? earlier)
    {
        Rated best = workshop.Evaluator.Rate(workshop.Assemble([Decline]));
        if (earlier is not null)
        {
            best = workshop.Evaluator.Challenge(workshop.Assemble(earlier.Rules, earlier), best, margin: 0) ?? best;
        }

        List<Rule> proposals = [];
        for (int round = 0, idle = 0; round < MostRounds && workshop.Spent < ShareOfEffort; round++)
        {
            Rated next = Iterate(best, proposals, isFirst: round == 0);
            idle = next.Value > best.Value + Settings.ActionCost ? 0 : idle + 1;
            best = next;

            // Other seeds may find what these missed, which is worth a further round where the policy falls short.
            if (idle > (best.Outlook.Success < workshop.Words.Task.Skill.TargetSuccess ? 1 : 0))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>A rule's cost to the reader counts too, so that lists do not grow for gains that are only luck.</summary>
    private static double Length(RulePolicy policy) => policy.Rules.Sum(rule => RuleList.CostOf(rule.When));

    private Rated Iterate(Rated best, List<Rule> proposals, bool isFirst)
    {
        ValueTable table = new(Simulator, new(best.Policy, Simulator.Layout));
        table.Moments.AddRange(MomentsOf(best.Policy));
        if (table.Moments.Count == 0)
        {
            return best;
        }

        Situation[] situations = [.. table.Moments.Select(each => each.Moment.At)];
        Rule[] own = [.. best.Policy.Rules.Select(rule => rule with { When = [] })];
        IEnumerable<Rule> parted = own.Where(MovesBlindly).SelectMany(rule => proposer.WithLooks(rule).Append(proposer.Ending(rule)));
        proposals.AddRange(isFirst ? proposer.Anywhere(situations) : []);
        Array.ForEach([Decline, .. own, .. parted, .. proposals], table.Add);
        foreach (Rule proposal in WorstServed(table).TakeWhile(_ => workshop.Spent < ShareOfEffort).SelectMany(seed => proposer.Around(seed, situations)))
        {
            proposals.Add(proposal);
            table.Add(proposal);
        }

        AddStrays(table);
        List<List<Rule>> drafts = Drafts(table, best.Policy);
        proposals.RemoveAll(proposal => proposal.Measures().Any()
            && !drafts.Any(draft => draft.Exists(rule => rule.Steps == proposal.Steps && rule.Basic == proposal.Basic)));
        foreach (RulePolicy draft in drafts.Select(rules => workshop.Assemble(rules, best.Policy)))
        {
            best = workshop.Evaluator.Challenge(draft, best, (Length(draft) - Length(best.Policy)) / 2) ?? best;
        }

        return best;
    }

    /// <summary>The present list amended, a new one, and the present one with checks.</summary>
    private List<List<Rule>> Drafts(ValueTable table, RulePolicy present)
    {
        ConditionSearch conditions = new(workshop, [.. table.Moments.Select(each => each.Moment.Memory)]);
        RuleList list = new(conditions, table.Options, table.Weighted());
        List<List<Rule>> drafts = [list.From(present.Rules), list.From([])];
        if (workshop.MayLookAgain && present.Rules.Any(MovesBlindly))
        {
            // A look and the rule that then just tries gain nothing without each other, so no single change would come to them.
            Rule[] checking = [.. present.Rules.Where(rule => !workshop.IsEnding(rule))
                .Select(rule => MovesBlindly(rule) ? proposer.WithLooks(rule).LastOrDefault(rule) : rule)];
            drafts.AddRange(WindowShares.Select(List<Rule> (share) => [.. ReadyRules(table, conditions, share), .. checking]));
        }

        return drafts;
    }

    /// <summary>For the middle of each region in which the basic behaviour works, the best way to end the run there.</summary>
    private IEnumerable<Rule> ReadyRules(ValueTable table, ConditionSearch conditions, double share) =>
        from region in workshop.Model.Goal.Consensus
        let cover = conditions.Of([.. Gauges.ConditionsOf(workshop, region, share)])
        where cover.When.Count > 0
        let ending = table.Options.Zip(table.Weighted()).Where(each => workshop.IsEnding(each.First))
            .MaxBy(each => cover.Sum(each.Second)).First
        select ending with { When = cover.When };

    private bool MovesBlindly(Rule rule) => rule.LookAgainAfter is null && rule.Steps.Any(workshop.IsFelt);

    /// <summary>A sample of the moments at which the policy chooses, weighted by how often they come in a run.</summary>
    private List<(Moment Moment, double Weight)> MomentsOf(RulePolicy policy)
    {
        List<(Moment Moment, double Weight)> all = [];
        workshop.Evaluator.Rate(policy, (moment, rule, weight) =>
        {
            if (rule >= 0)
            {
                all.Add((Simulator.Informed(moment, workshop.Sensors), weight));
            }
        });

        (Moment Moment, double Weight)[] shuffled = [.. all];
        workshop.Random.Shuffle(shuffled);
        double scale = Math.Max(1, (double)all.Count / Met);
        return [.. shuffled.Take(Met).Select(each => (each.Moment, each.Weight * scale))];
    }

    /// <summary>Some situations, drawn by the value that no option has won there yet.</summary>
    private List<Situation> WorstServed(ValueTable table)
    {
        double ceiling = workshop.Model.Goal.Ceiling;
        double[] regrets = [.. table.Moments.Select((each, i) => each.Weight * Math.Pow(Math.Max(0, ceiling - table.BestAt(i)), 2))];
        return [.. Enumerable.Range(0, Seeds)
            .Select(seed => table.Moments[Draws.IndexAt(regrets, (seed + workshop.Random.NextDouble()) / Seeds)].Moment.At)];
    }

    /// <summary>
    /// Adds the moments that options lead to, mostly the best ones. A new list needs an answer to those as well.
    /// </summary>
    private void AddStrays(ValueTable table)
    {
        BoundPolicy halt = new(workshop.Assemble([Decline]), Simulator.Layout);
        int met = table.Moments.Count;
        for (int tried = 0; tried < Strayed; tried++)
        {
            int origin = tried % 3 == 2 ? table.Moments.Count - 1 : workshop.Random.Next(met);
            if (table.LookingAt(origin) is not [_, ..] options)
            {
                return;
            }

            Moment moment = table.Moments[origin].Moment;
            Moment? next = null;
            Simulator.Run(
                halt,
                moment with { Memory = moment.Memory.Copy() },
                options[tried % 3 == 1 ? workshop.Random.Next(options.Length) : 0],
                (now, rule) => next = rule >= 0 ? now : null);
            if (next?.Memory.ReadingsUsed < workshop.MaxReadings)
            {
                table.Add(Simulator.Informed(next, workshop.Sensors), StrayWeight / Strayed);
            }
        }
    }
}
