namespace Knack.Guided;

/// <summary>
/// Whether a sensing action says the same twice in a row. One that reports states is never cross-validated, so this is the
/// quickest way to find out that it is useless.
/// </summary>
internal sealed class Repeatability(int readings)
{
    /// <summary>The shares of readings that may be random, and their prior.</summary>
    private static readonly (double Noise, double Prior)[] Hypotheses = [(0.02, 0.75), (0.3, 0.17), (1, 0.08)];

    private int agreements, disagreements, intervals, changes;
    private int? first;
    private bool varied;

    /// <summary>Whether the reading changes so often between behaviours that it is worth reading twice.</summary>
    public bool IsInDoubt =>
        agreements + disagreements < 4 && agreements < disagreements + 1 && changes >= 3 && 2 * changes > intervals;

    /// <summary>The posterior mean of the share of readings that are not random, squared.</summary>
    public double Fidelity
    {
        get
        {
            double[] logs = [.. Hypotheses.Select(each => Math.Log(each.Prior) + LogLikelihood(each.Noise))];
            double[] posterior = Vectors.Normalise([.. logs.Select(log => Math.Exp(log - logs.Max()))]);
            return Hypotheses.Select((each, i) => posterior[i] * (1 - each.Noise) * (1 - each.Noise)).Sum();
        }
    }

    /// <summary>How many readings in a row have been the same, from the first on. It is 0 once two have differed.</summary>
    public int Monotony { get; private set; }

    public void Learn(TraceEvent[] events)
    {
        for (int i = 0, last = -1; i < events.Length; i++)
        {
            if (events[i].IsReading)
            {
                int changed = last >= 0 && events[last].Reading != events[i].Reading ? 1 : 0;
                if (last >= 0 && last == i - 1)
                {
                    (agreements, disagreements) = (agreements + 1 - changed, disagreements + changed);
                }
                else if (last >= 0)
                {
                    (intervals, changes) = (intervals + 1, changes + changed);
                }

                first ??= events[i].Reading;
                varied |= first != events[i].Reading;
                (Monotony, last) = (varied ? 0 : Monotony + 1, i);
            }
        }
    }

    /// <summary>
    /// Two readings differ only if one is random. The first of a pair is often one that surprised, hence the floor.
    /// </summary>
    private double LogLikelihood(double noise)
    {
        double differ = Math.Max(0.1, (1 - (1 - noise) * (1 - noise)) * (1 - 1.0 / readings));
        return agreements * Math.Log(1 - differ) + disagreements * Math.Log(differ);
    }
}
