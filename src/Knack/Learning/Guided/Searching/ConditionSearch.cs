using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>Some conditions, and by moment whether all of them hold.</summary>
internal sealed record Cover(IReadOnlyList<Condition> When, bool[] Holds)
{
    /// <summary>Of many covers, some gain by luck alone. So many standard errors are taken off for that.</summary>
    private const double Caution = 1.5;

    /// <summary>What the moments that it holds can be trusted to gain.</summary>
    public double Sum(double[] gains)
    {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < gains.Length; i++)
        {
            double gain = Holds[i] ? gains[i] : 0;
            sum += gain;
            squares += gain * gain;
        }

        return sum - Caution * Math.Sqrt(squares);
    }
}

/// <summary>Finds the conditions under which the gains of some moments sum highest, by improving one at a time.</summary>
internal sealed class ConditionSearch
{
    public const double CostOfCondition = Editor.LeastGain;

    /// <summary>
    /// What a loss counts for in each sweep. The first overlooks most of it, or else a small region could never be found among
    /// the losses around it.
    /// </summary>
    private static readonly double[] LossShares = [0.1, 1, 1];

    private readonly Layout layout;
    private readonly RunMemory[] moments;
    private readonly Gauge[] gauges;

    public ConditionSearch(Workshop workshop, RunMemory[] moments)
    {
        layout = workshop.Simulator.Layout;
        this.moments = moments;
        gauges = [.. Gauges.Of(workshop, moments)];
    }

    public Cover Of(IReadOnlyList<Condition> when)
    {
        Func<RunMemory, bool>[] tests = [.. when.Select(layout.Compile)];
        return new(when, [.. moments.Select(moment => Array.TrueForAll(tests, test => test(moment)))]);
    }

    public Cover Best(double[] gains)
    {
        Cut?[] cuts = new Cut?[gauges.Length];
        int[] failed = new int[gains.Length];
        double[] open = new double[gains.Length];
        foreach (double lossShare in LossShares)
        {
            for (int g = 0; g < gauges.Length; g++)
            {
                Count(cuts[g], failed, -1);
                for (int i = 0; i < gains.Length; i++)
                {
                    double weight = gains[i] < 0 ? lossShare : 1;
                    open[i] = failed[i] > 0 ? 0 : gains[i] * weight;
                }

                cuts[g] = gauges[g].Best(open, lossShare * CostOfCondition);
                Count(cuts[g], failed, +1);
            }
        }

        return new([.. cuts.OfType<Cut>().Select(cut => cut.Condition())], [.. failed.Select(count => count == 0)]);
    }

    private static void Count(Cut? cut, int[] failed, int change)
    {
        for (int i = 0; cut is not null && i < failed.Length; i++)
        {
            failed[i] += cut.Holds[i] ? 0 : change;
        }
    }
}
