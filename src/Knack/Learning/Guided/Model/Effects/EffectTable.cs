using System.Numerics.Tensors;
using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// The posterior on what one behaviour does to one named variable. From each state it has one target. It is of one kind (idle,
/// acting in a few states, acting in most, or leading most to one state) and of one reliability, and through those two, what was
/// seen in one state tells about the others. Instances never change.
/// </summary>
internal sealed class EffectTable
{
    private const int Kinds = 3;

    /// <summary>The share of states in which a behaviour that leads to one state does so.</summary>
    private const double FunnelReach = 0.7;

    /// <summary>Firm, slippery, often going astray, and always scattering.</summary>
    private static readonly (double Prior, double Slip, double Fault)[] Reliabilities =
        [(0.88, 0.01, Settings.FaultRate), (0.08, 0.4, Settings.FaultRate), (0.03, 0.01, 0.5), (0.01, 0, 1)];

    private readonly double[] starts;
    private readonly double[] kindPrior;
    private readonly double[] acting;

    /// <summary>By state, reliability and target, the likelihood of what was seen. Null where nothing was.</summary>
    private readonly double[][]?[] likelihoods;
    private readonly double[]?[] targets;
    private bool? acts;
    private double? scatter;

    /// <param name="starts">Where a fault leaves the variable.</param>
    /// <param name="behaviours">How many behaviours are on offer.</param>
    /// <param name="hinted">The factor by which a hint changes the odds that the behaviour acts on the variable.</param>
    public EffectTable(double[] starts, int behaviours, double hinted = 1)
    {
        double useful = hinted * Settings.UsefulBehaviours;
        double active = useful / (behaviours + useful);
        kindPrior = [1 - active, 0.45 * active, 0.4 * active, .. starts.Select(_ => 0.15 * active / starts.Length)];
        acting = starts.Length == 1 ? [0, 0, 0] : [0.003, Math.Min(0.35, 1.5 / starts.Length), 0.92];
        (this.starts, likelihoods, targets) = (starts, new double[starts.Length][][], new double[starts.Length][]);
    }

    private EffectTable(EffectTable other) => (starts, kindPrior, acting, likelihoods, targets) =
        (other.starts, other.kindPrior, other.acting, [.. other.likelihoods], new double[other.starts.Length][]);

    /// <summary>The chance that it neither slips nor goes astray more often than usual.</summary>
    public double Firm => Sums.Of(Weights[0]);

    /// <summary>The chance, beyond the usual, that a use leaves some start state.</summary>
    public double Scatter =>
        scatter ??= Reliabilities.Index().Skip(2)
            .Sum(each => each.Item.Fault * Sums.Of(Weights[each.Index]));

    /// <summary>Whether it is believed to change the variable anywhere that it was tried.</summary>
    public bool Acts => acts ??=
        Scatter > 0.3 || Enumerable.Range(0, starts.Length).Any(state => IsInformed(state) && Believed(state) != state);

    private double Slip => Reliabilities.Index().Sum(each => each.Item.Slip * Sums.Of(Weights[each.Index]));

    /// <summary>The posterior by reliability and kind.</summary>
    private double[][] Weights => field ??= Weigh();

    public bool IsInformed(int state) => likelihoods[state] is not null;

    /// <summary>The chance of each target. The state itself stands for no effect.</summary>
    public double[] Targets(int state) => targets[state] ??= Infer(state);

    /// <summary>The target that is more likely than all others together, or else the state itself.</summary>
    public int Believed(int state) =>
        TensorPrimitives.IndexOfMax<double>(Targets(state)) is var best && Targets(state)[best] > 0.5 ? best : state;

    /// <summary>The chance that a use leads from one state to another, or leaves it as it is.</summary>
    public double Chance(int from, int to) =>
        double.Lerp(Targets(from)[to], from == to ? 1 : 0, Math.Min(1, Slip + Settings.FaultRate));

    /// <summary>The belief after the behaviour.</summary>
    public double[] Predict(double[] belief)
    {
        double fault = Settings.FaultRate + (1 - Settings.FaultRate) * Scatter;
        double slip = Slip;
        double[] after = [.. starts.Select(share => fault * share)];
        for (int state = 0; state < belief.Length; state++)
        {
            // Unlikely states are taken to stay, which keeps large tables quick.
            double moving = belief[state] > 0.01 ? (1 - fault) * (1 - slip) * belief[state] : 0;
            after[state] += (1 - fault) * belief[state] - moving;
            if (moving > 0)
            {
                TensorPrimitives.MultiplyAdd<double>(Targets(state), moving, after, after);
            }
        }

        return after;
    }

    /// <summary>The table after one more use.</summary>
    /// <param name="before">The belief before the use.</param>
    /// <param name="predicted">What <see cref="Predict"/> made of that.</param>
    /// <param name="seen">The likelihood of the readings afterwards, by state.</param>
    /// <param name="deadEnd">The chance that it began where nothing has any effect.</param>
    public EffectTable With(double[] before, double[] predicted, double[] seen, double deadEnd)
    {
        EffectTable next = new(this);
        (double astray, double anyhow) =
            (Sums.OfProducts(starts, seen), Sums.OfProducts(predicted, seen));
        foreach (int state in Enumerable.Range(0, before.Length).Where(state => before[state] > 1 - Settings.Sure))
        {
            // L(t) = P(it began here) P(readings | target t) + P(it began elsewhere) P(readings).
            double[][] rows = next.likelihoods[state] = new double[Reliabilities.Length][];
            foreach ((int level, (_, double slip, double fault)) in Reliabilities.Index())
            {
                rows[level] = new double[seen.Length];
                for (int t = 0; t < seen.Length; t++)
                {
                    double here = (1 - fault) * ((1 - slip) * seen[t] + slip * seen[state]) + fault * astray;
                    here = double.Lerp(here, seen[state], deadEnd);
                    rows[level][t] = (before[state] * here + (1 - before[state]) * Math.Max(anyhow, astray)) / anyhow;
                }

                if (likelihoods[state] is { } earlier)
                {
                    double[] faded = Array.ConvertAll(earlier[level], each => Math.Pow(each, Settings.Retention));
                    TensorPrimitives.Multiply<double>(rows[level], faded, rows[level]);
                }
            }
        }

        return next;
    }

    /// <summary>By kind, Σₜ P(t | kind) L(t).</summary>
    private double[] Evidence(int state, double[] likelihood)
    {
        double moved = (Sums.Of(likelihood) - likelihood[state]) / Math.Max(1, likelihood.Length - 1);
        double[] evidence = new double[kindPrior.Length];
        for (int kind = 0; kind < evidence.Length; kind++)
        {
            evidence[kind] = kind < Kinds
                ? acting[kind] * Math.Max(0, moved) + (1 - acting[kind]) * likelihood[state] + double.Epsilon
                : FunnelReach * likelihood[kind - Kinds] + (1 - FunnelReach) * evidence[1];
        }

        return evidence;
    }

    private double[][] Weigh()
    {
        double[][] weights = [.. Reliabilities.Select(double[] (each) => [.. kindPrior.Select(kind => kind * each.Prior)])];
        foreach (int state in Enumerable.Range(0, starts.Length).Where(IsInformed))
        {
            foreach ((int level, double[] row) in weights.Index())
            {
                TensorPrimitives.Multiply<double>(row, Evidence(state, likelihoods[state]![level]), row);
            }

            double total = weights.Sum(row => Sums.Of(row));
            Array.ForEach(weights, row => TensorPrimitives.Divide<double>(row, total, row));
        }

        return weights;
    }

    /// <summary>P(t) = Σ weight(reliability, kind) P(t | kind) L(t) / evidence(kind).</summary>
    private double[] Infer(int state)
    {
        double[] chances = new double[starts.Length];
        for (int level = 0; level < Reliabilities.Length; level++)
        {
            double[]? likelihood = likelihoods[state]?[level];
            double[] shares = [.. Weights[level]];
            if (likelihood is not null)
            {
                TensorPrimitives.Divide<double>(shares, Evidence(state, likelihood), shares);
            }

            shares[1] += (1 - FunnelReach) * Sums.Of(shares.AsSpan(Kinds));
            double moves = Sums.OfProducts(shares.AsSpan(0, Kinds), acting);
            for (int t = 0; t < chances.Length; t++)
            {
                double plain = t == state ? Sums.Of(shares.AsSpan(0, Kinds)) - moves
                    : moves / (chances.Length - 1);
                chances[t] += (plain + FunnelReach * shares[Kinds + t]) * (likelihood?[t] ?? 1);
            }
        }

        return chances;
    }
}
