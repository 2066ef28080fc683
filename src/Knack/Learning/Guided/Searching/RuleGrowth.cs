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
    private const int MostRounds = 6, Met = 160, Strayed = 80, Seeds = 4;

    /// <summary>The runs that value a proposal at one moment.</summary>
    private const int Repeats = 3;

    /// <summary>The weight of all moments that only proposals lead to, where a run's first look weighs 1.</summary>
    private const double StrayWeight = 0.5;

    private static readonly Rule Decline = new([], []) { Declines = true };

    private readonly Proposer proposer = new(workshop);

    private Simulator Simulator => workshop.Simulator;

    /// <param name="earlier">A policy to go on from, or null to start from one that declines.</param>
    public Rated Improve(RulePolicy? earlier)
    {
        Rated best = workshop.Evaluator.Rate(workshop.Assemble([Decline]));
        if (earlier is not null)
        {
            best = workshop.Evaluator.Challenge(workshop.Assemble(earlier.Rules, earlier.Lead), best, margin: 0) ?? best;
        }

        List<Rule> proposals = [];
        for (int round = 0, idle = 0; round < MostRounds && !workshop.IsSpent; round++)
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
        BoundPolicy policy = new(best.Policy, Simulator.Layout);
        List<(Moment Moment, double Weight)> moments = MomentsOf(best.Policy);
        Situation[] situations = [.. moments.Select(each => each.Moment.At)];
        proposals.AddRange(isFirst ? proposer.Anywhere(situations) : []);
        proposals.AddRange(WorstServed(policy, moments).SelectMany(seed => proposer.Around(seed, situations)));

        Rule[] options = [Decline, .. best.Policy.Rules.Select(rule => rule with { When = [] }), .. proposals];
        BoundRule[] bound = [.. options.Select(option => new BoundRule(option, Simulator.Layout))];
        moments.AddRange(StrayedFrom(moments, [.. bound.Where(option => option.Rule.LookAgainAfter is not null)]));
        double[][] values =
            [.. bound.Select(double[] (option) => [.. moments.Select(each => each.Weight * ValueOf(each.Moment, option, policy))])];

        RuleList list = new(new(workshop, [.. moments.Select(each => each.Moment.Memory)]), options, values);
        List<Rule>[] drafts = [list.From(best.Policy.Rules), list.From([])];
        proposals.RemoveAll(proposal => !list.HasUsed(proposal) && proposal.Formulas().Any(formula => formula.Max > formula.Min));
        foreach (RulePolicy draft in drafts.Select(rules => workshop.Assemble(rules, best.Policy.Lead)))
        {
            best = workshop.Evaluator.Challenge(draft, best, Length(draft) - Length(best.Policy)) ?? best;
        }

        return best;
    }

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

    /// <summary>Some situations, drawn by the value that is left to be won there.</summary>
    private IEnumerable<Situation> WorstServed(BoundPolicy policy, List<(Moment Moment, double Weight)> moments)
    {
        double[] regrets = [.. moments.Select(each =>
            each.Weight * Math.Pow(Math.Max(0, workshop.Model.Goal.Ceiling - ValueOf(each.Moment, null, policy)), 2))];
        return Enumerable.Range(0, moments.Count == 0 ? 0 : Seeds)
            .Select(seed => moments[Draws.IndexAt(regrets, (seed + workshop.Random.NextDouble()) / Seeds)].Moment.At);
    }

    /// <summary>The moments that proposals lead to. A new list has to have an answer to those as well.</summary>
    private List<(Moment Moment, double Weight)> StrayedFrom(List<(Moment Moment, double Weight)> moments, BoundRule[] moving)
    {
        List<(Moment Moment, double Weight)> strayed = [];
        BoundPolicy halt = new(workshop.Assemble([Decline]), Simulator.Layout);
        for (int tried = 0; tried < Strayed && moving.Length > 0 && moments.Count > 0; tried++)
        {
            bool goesOn = strayed.Count > 0 && tried % 2 == 1;
            Moment origin = goesOn ? strayed[^1].Moment : moments[workshop.Random.Next(moments.Count)].Moment;
            Simulator.Run(halt, origin with { Memory = origin.Memory.Copy() }, moving[workshop.Random.Next(moving.Length)], (next, rule) =>
            {
                if (rule >= 0 && next.Memory.ReadingsUsed < workshop.MaxReadings)
                {
                    strayed.Add((Simulator.Informed(next, workshop.Sensors), StrayWeight / Strayed));
                }
            });
        }

        return strayed;
    }

    private double ValueOf(Moment moment, BoundRule? first, BoundPolicy policy)
    {
        bool isCertain = first?.Steps.Length == 0 && policy.Policy.MaxTries == 1;
        int repeats = isCertain ? 1 : Repeats;
        double sum = 0;
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            sum += Simulator.Run(policy, moment with { Memory = moment.Memory.Copy(), Run = Repeats * moment.Run + repeat + (1 << 20) }, first).Value;
        }

        return sum / repeats;
    }
}
