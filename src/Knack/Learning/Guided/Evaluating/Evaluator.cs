using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Evaluating;

/// <summary>A policy with the result of each of an evaluator's runs.</summary>
/// <param name="Policy">The policy.</param>
/// <param name="Outlook">The weighted mean of the runs.</param>
/// <param name="Values">By run, its value.</param>
internal sealed record Rated(RulePolicy Policy, Outlook Outlook, double[] Values)
{
    public double Value => Outlook.Value;
}

/// <summary>Tells what policies are worth, by running each from the same starts with the same luck.</summary>
internal sealed class Evaluator
{
    /// <summary>A challenger is looked at after each so many runs, and is given up if it is clearly behind.</summary>
    private const int Heat = 40;

    private const int ImpartialRuns = 600;

    /// <summary>The number of an impartial evaluator's first run, beyond all that a search uses.</summary>
    public const int FirstImpartialRun = 1 << 24;

    private readonly Simulator simulator;
    private readonly Case[] starts;

    /// <summary>The runs in an order in which any first few are a fair sample.</summary>
    private readonly int[] order;
    private readonly int firstRun;

    /// <param name="simulator">Runs the policies.</param>
    /// <param name="starts">One start for each run.</param>
    /// <param name="firstRun">The number of the first run. Evaluators whose numbers do not overlap have different luck.</param>
    public Evaluator(Simulator simulator, IReadOnlyList<Case> starts, int firstRun = 0)
    {
        this.simulator = simulator;
        this.starts = [.. starts];
        this.firstRun = firstRun;
        order = [.. Enumerable.Range(0, starts.Count)];
        new SeededRandom(0).Shuffle(order);
    }

    /// <summary>
    /// One whose starts and luck no search has met. A search's own flatters the policy that it was used to tune.
    /// </summary>
    public static Evaluator Impartial(WorldModel model, IWorlds? worlds = null) => new(
        new(model.Words, worlds ?? model.Worlds), model.Worlds.Starts(ImpartialRuns, new SeededRandom(1)), FirstImpartialRun);

    /// <param name="policy">The policy.</param>
    /// <param name="watch">Is told of each choice: the moment, the index of the rule, and the weight of the run.</param>
    public Rated Rate(RulePolicy policy, Action<Moment, int, double>? watch = null)
    {
        BoundPolicy bound = new(policy, simulator.Layout);
        double[] values = new double[starts.Length];
        Outlook mean = default;
        foreach (int i in order)
        {
            Outlook outlook = Run(bound, i, watch is null ? null : (moment, rule) => watch(moment, rule, starts[i].Weight));
            values[i] = outlook.Value;
            mean += starts[i].Weight * outlook;
        }

        return new(policy, mean, values);
    }

    /// <summary>Rates a challenger, unless it fails to gain more than a margin and its own standard error.</summary>
    /// <param name="challenger">The policy to try.</param>
    /// <param name="holder">The one to beat.</param>
    /// <param name="margin">What it must gain. A simpler policy may be allowed a loss, and then its error is ignored.</param>
    public Rated? Challenge(RulePolicy challenger, Rated holder, double margin)
    {
        BoundPolicy bound = new(challenger, simulator.Layout);
        double[] values = new double[starts.Length];
        Outlook mean = default;
        double gain = 0;
        double squares = 0;
        for (int done = 1; done <= order.Length; done++)
        {
            int i = order[done - 1];
            Outlook outlook = Run(bound, i, null);
            values[i] = outlook.Value;
            mean += starts[i].Weight * outlook;
            double difference = starts[i].Weight * (values[i] - holder.Values[i]);
            gain += difference;
            squares += difference * difference;

            if (done % Heat == 0 && gain + StandardError(gain, squares, done) < LeastToGoOn(margin, done))
            {
                return null;
            }
        }

        double needed = margin < 0 ? margin : Math.Max(margin, StandardError(gain, squares, order.Length));
        return gain > needed ? new(challenger, mean, values) : null;
    }

    /// <summary>The standard error of a sum over some runs, given the sum of their squares.</summary>
    private static double StandardError(double sum, double squares, int runs) =>
        Math.Sqrt(Math.Max(0, squares - sum * sum / runs));

    /// <summary>What a challenger must have gained after some of its runs.</summary>
    private double LeastToGoOn(double margin, int done)
    {
        double share = (double)done / order.Length;

        // Rare events such as faults may not have come up yet, so a small loss is no reason to stop early.
        double allowance = (1 - share) * Heat * Settings.ActionCost / order.Length;
        return share * margin - allowance;
    }

    private Outlook Run(BoundPolicy policy, int i, Action<Moment, int>? watch) =>
        simulator.Run(policy, simulator.Start(starts[i].Situation, firstRun + i), watch: watch);
}
