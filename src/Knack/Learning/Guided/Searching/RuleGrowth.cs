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
    private const int MostRounds = 6;

    /// <summary>A round values the options at so many of the policy's moments, and tries to add so many strays.</summary>
    private const int MostMoments = 128, Strays = 96;

    /// <summary>A round makes proposals around so many situations.</summary>
    private const int Seeds = 4;

    /// <summary>No round begins once this share of the search's effort is spent. The rest is for editing and tuning.</summary>
    private const double ShareOfEffort = 0.7;

    /// <summary>The weight of all moments that only proposals lead to, where a run's first look weighs 1.</summary>
    private const double StrayWeight = 0.7;

    /// <summary>In the units of <see cref="Aiming.Distance"/>, this is 20 half-widths from the goal.</summary>
    private const double FadingDistance = 6;

    /// <summary>A check may let a try go ahead in these shares of the goal's windows. Tuning does the rest.</summary>
    private static readonly double[] WindowShares = [1, 0.7, 0.4];

    private static readonly Rule Decline = new([], []) { Declines = true };

    private readonly Proposer proposer = new(workshop);
    private readonly Aiming aiming = new(workshop);
    private readonly BoundPolicy halt = new(workshop.Assemble([Decline]), workshop.Simulator.Layout);
    private bool hasBegun;

    private Simulator Simulator => workshop.Simulator;

    private bool HasEffortLeft => workshop.Spent < ShareOfEffort;

    /// <param name="earlier">A policy to go on from, or null to start from one that declines.</param>
    public Rated Improve(RulePolicy? earlier)
    {
        Rated best = workshop.Evaluator.Rate(workshop.Assemble([Decline]));
        if (earlier is not null)
        {
            best = workshop.Evaluator.Challenge(workshop.Assemble(earlier.Rules, earlier), best, margin: 0) ?? best;
        }

        List<Rule> proposals = [];
        if (workshop.MayLookAgain && best.Outlook.Success < workshop.Words.Task.Skill.TargetSuccess)
        {
            best = Iterate(best, proposals, ValueByNearness);
        }

        int idle = 0;
        for (int round = 0; round < MostRounds && HasEffortLeft; round++)
        {
            BoundPolicy present = new(best.Policy, Simulator.Layout);
            Rated next = Iterate(best, proposals, (moment, option) => Simulator.Run(present, moment, option).Value);
            idle = next.Value > best.Value + Settings.ActionCost ? 0 : idle + 1;
            best = next;

            // Other seeds may find what these missed, which is worth a further round where the policy falls short.
            bool fallsShort = best.Outlook.Success < workshop.Words.Task.Skill.TargetSuccess;
            if (idle > (fallsShort ? 1 : 0))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>A rule's cost to the reader counts too, so that lists do not grow for gains that are only luck.</summary>
    private static double Length(RulePolicy policy) => policy.Rules.Sum(rule => RuleList.CostOf(rule.When));

    private static bool IsTakenUp(Rule proposal, List<List<Rule>> drafts) =>
        drafts.SelectMany(draft => draft).Any(rule => rule.Steps == proposal.Steps && rule.Basic == proposal.Basic);

    /// <summary>
    /// Values a look by how near to the goal it is taken. A policy that falls short cannot tell that, since it may give up at
    /// every distance, so that a rule which goes only part of the way would never gain anything.
    /// </summary>
    private double ValueByNearness(Moment moment, BoundRule option)
    {
        Situation? looked = null;
        Outlook outlook = Simulator.Run(halt, moment, option, (now, rule) => looked = rule >= 0 ? now.At : null);
        if (looked is null || option.Rule.LookAgainAfter is null)
        {
            return outlook.Value;
        }

        double nearness = Math.Exp(-aiming.Distance(looked) / FadingDistance);
        double atGoal = Math.Max(Settings.WorthTrying, Settings.Sure * workshop.Model.Goal.Ceiling);
        return double.Lerp(Settings.WorthTrying, atGoal, nearness) - Settings.ActionCost * outlook.Cost;
    }

    /// <summary>One round. It leaves in the proposals those that the next round should value again.</summary>
    private Rated Iterate(Rated best, List<Rule> proposals, Func<Moment, BoundRule, double> valueOf)
    {
        ValueTable table = new(Simulator.Layout, valueOf, triesOnce: best.Policy.MaxTries == 1);
        table.Moments.AddRange(MomentsOf(best.Policy));
        if (table.Moments.Count == 0)
        {
            return best;
        }

        Situation[] situations = [.. table.Moments.Select(each => each.Moment.At)];
        if (!hasBegun)
        {
            hasBegun = true;
            proposals.AddRange(proposer.Anywhere(situations));
        }

        AddKnownOptions(table, best.Policy, proposals);
        proposals.AddRange(AddNewOptions(table, situations));
        AddStrays(table);
        List<List<Rule>> drafts = Drafts(table, best.Policy);
        proposals.RemoveAll(proposal => proposal.Measures().Any() && !IsTakenUp(proposal, drafts));
        foreach (List<Rule> rules in drafts)
        {
            RulePolicy draft = workshop.Assemble(rules, best.Policy);
            double margin = (Length(draft) - Length(best.Policy)) / 2;
            best = workshop.Evaluator.Challenge(draft, best, margin) ?? best;
        }

        return best;
    }

    /// <summary>Declining comes first and the policy's own rules next, as <see cref="RuleList"/> expects.</summary>
    private void AddKnownOptions(ValueTable table, RulePolicy policy, List<Rule> proposals)
    {
        Rule[] own = [.. policy.Rules.Select(rule => rule with { When = [] })];
        Array.ForEach([Decline, .. own], table.Add);
        List<Rule> options = [];
        foreach (Rule rule in own.Where(MovesBlindly))
        {
            options.AddRange(proposer.WithLooks(rule));
            options.Add(proposer.Ending(rule));
        }

        options.AddRange(proposals);
        options.ForEach(option => table.AddNew(option));
    }

    /// <summary>Adds and returns proposals for the worst served situations, for as long as the effort lasts.</summary>
    private List<Rule> AddNewOptions(ValueTable table, Situation[] situations)
    {
        List<Rule> added = [];
        foreach (Situation seed in WorstServed(table).TakeWhile(_ => HasEffortLeft))
        {
            added.AddRange(proposer.Around(seed, situations).Where(table.AddNew));
        }

        return added;
    }

    /// <summary>The present list amended, a new one, and the present one with checks.</summary>
    private List<List<Rule>> Drafts(ValueTable table, RulePolicy present)
    {
        ConditionSearch conditions = new(workshop, [.. table.Moments.Select(each => each.Moment.Memory)]);
        Rule[] options = table.Options;
        double[][] values = table.Weighted();
        RuleList list = new(conditions, options, values);
        List<List<Rule>> drafts = [list.From(present.Rules), list.From([])];
        if (workshop.MayLookAgain && present.Rules.Any(MovesBlindly))
        {
            // A look and the rule that then just tries gain nothing without each other, so no single change would come to them.
            Rule[] checking = [.. present.Rules.Where(rule => !workshop.IsEnding(rule)).Select(WithLastLook)];
            (Rule Rule, double[] Values)[] endings = [.. options.Zip(values).Where(each => workshop.IsEnding(each.First))];
            foreach (double share in WindowShares)
            {
                drafts.Add([.. ReadyRules(endings, conditions, share), .. checking]);
            }
        }

        return drafts;
    }

    /// <summary>For the middle of each region in which the basic behaviour works, the best way to end the run there.</summary>
    private IEnumerable<Rule> ReadyRules((Rule Rule, double[] Values)[] endings, ConditionSearch conditions, double share)
    {
        foreach (Region region in workshop.Model.Goal.Consensus)
        {
            Cover cover = conditions.Of([.. Gauges.ConditionsOf(workshop, region, share)]);
            if (cover.When.Count > 0)
            {
                Rule ending = endings.MaxBy(each => cover.Sum(each.Values)).Rule;
                yield return ending with { When = cover.When };
            }
        }
    }

    private Rule WithLastLook(Rule rule) => MovesBlindly(rule) ? proposer.WithLooks(rule).LastOrDefault(rule) : rule;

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
        double scale = Math.Max(1, (double)all.Count / MostMoments);
        return [.. shuffled.Take(MostMoments).Select(each => (each.Moment, each.Weight * scale))];
    }

    /// <summary>Some situations, drawn by the value that no option has won there yet.</summary>
    private List<Situation> WorstServed(ValueTable table)
    {
        double ceiling = workshop.Model.Goal.Ceiling;
        double[] regrets = new double[table.Moments.Count];
        for (int i = 0; i < regrets.Length; i++)
        {
            double shortfall = Math.Max(0, ceiling - table.BestAt(i));
            regrets[i] = table.Moments[i].Weight * Math.Pow(shortfall, 2);
        }

        List<Situation> seeds = [];
        for (int seed = 0; seed < Seeds; seed++)
        {
            double quantile = (seed + workshop.Random.NextDouble()) / Seeds;
            seeds.Add(table.Moments[Draws.IndexAt(regrets, quantile)].Moment.At);
        }

        return seeds;
    }

    /// <summary>
    /// Adds the moments that options lead to, mostly the best ones. A new list needs an answer to those as well.
    /// </summary>
    private void AddStrays(ValueTable table)
    {
        int met = table.Moments.Count;
        for (int tried = 0; tried < Strays; tried++)
        {
            // Of each three, one takes the best option, one takes any, and one goes on from the latest moment.
            bool takesAny = tried % 3 == 1;
            bool goesOn = tried % 3 == 2;
            int origin = goesOn ? table.Moments.Count - 1 : workshop.Random.Next(met);
            if (table.LookingAt(origin) is not [_, ..] options)
            {
                return;
            }

            Moment moment = table.Moments[origin].Moment;
            BoundRule option = options[takesAny ? workshop.Random.Next(options.Length) : 0];
            Moment? next = null;
            Moment copy = moment with { Memory = moment.Memory.Copy() };
            Simulator.Run(halt, copy, option, (now, rule) => next = rule >= 0 ? now : null);
            if (next?.Memory.ReadingsUsed < workshop.MaxReadings)
            {
                table.Add(Simulator.Informed(next, workshop.Sensors), StrayWeight / Strays);
            }
        }
    }
}
