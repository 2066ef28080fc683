using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>
/// Each channel's mean and deviation over the whole recording, its halves, quarters and eighths. Filters see neither a steady
/// level nor when something happened, and these use every row, so that a click between two resampled points still counts.
/// </summary>
internal sealed class Intervals(ChannelScales scales, int length)
{
    private const int Parts = Signal.Parts;

    // The intervals form a binary tree: 1 is the whole, and the halves of n are 2n and 2n + 1.
    private const int Nodes = 2 * Parts - 1;

    /// <summary>The intervals, widest first, that have enough points for a deviation.</summary>
    private readonly int wide = Math.Min(Nodes, 2 * (1 << int.Log2(length / 3)) - 1);

    public int Levels => Nodes * scales.Varying.Length;

    public int Spreads => wide * scales.Varying.Length;

    /// <summary>Writes all levels, and then all spreads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(Signal signal, Span<float> features)
    {
        Span<Moments> tree = stackalloc Moments[Nodes + 1];
        for (int index = 0; index < scales.Varying.Length; index++)
        {
            int channel = scales.Varying[index];
            for (int node = Nodes; node > 0; node--)
            {
                tree[node] = node >= Parts ? signal.Part(channel, node - Parts) : tree[2 * node] + tree[2 * node + 1];
                features[index * Nodes + node - 1] = scales.Level(channel, tree[node].Mean);
                if (node <= wide)
                {
                    features[Levels + index * wide + node - 1] =
                        MathF.Log(ConvolutionFeatures.Floor + scales.Spread(channel, tree[node].Deviation));
                }
            }
        }
    }
}
