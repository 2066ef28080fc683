using System.Numerics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Some of a list of trials, as a bit for each, so that a step of the sampler takes a fraction of a microsecond.
/// </summary>
internal readonly struct TrialSet(ulong[] bits)
{
    private ulong[] Bits => bits;

    public int Count => CountIn(this, this);

    public static TrialSet Empty(int trials) => new(new ulong[(trials + 63) / 64]);

    public static TrialSet Of<T>(IReadOnlyList<T> trials, Func<T, bool> holds)
    {
        TrialSet set = Empty(trials.Count);
        for (int i = 0; i < trials.Count; i++)
        {
            if (holds(trials[i]))
            {
                set.Add(i);
            }
        }

        return set;
    }

    public void Add(int trial) => bits[trial >> 6] |= 1UL << trial;

    /// <summary>Adds some of the trials from one on, given as a bit for each. They must not cross a multiple of 64.</summary>
    public void Add(int first, ulong trials) => bits[first >> 6] |= trials << first;

    /// <summary>The number of its trials that are in both of the others.</summary>
    public int CountIn(TrialSet first, TrialSet second)
    {
        int count = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            count += BitOperations.PopCount(bits[i] & first.Bits[i] & second.Bits[i]);
        }

        return count;
    }

    public TrialSet Intersect(TrialSet other) => Combine(other, static (a, b) => a & b);

    public TrialSet Union(TrialSet other) => Combine(other, static (a, b) => a | b);

    public TrialSet Except(TrialSet other) => Combine(other, static (a, b) => a & ~b);

    /// <summary>The places of its trials in the list, in order.</summary>
    public IEnumerable<int> Members()
    {
        for (int word = 0; word < Bits.Length; word++)
        {
            for (ulong left = Bits[word]; left != 0; left &= left - 1)
            {
                yield return 64 * word + BitOperations.TrailingZeroCount(left);
            }
        }
    }

    private TrialSet Combine(TrialSet other, Func<ulong, ulong, ulong> combine)
    {
        ulong[] result = new ulong[bits.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = combine(bits[i], other.Bits[i]);
        }

        return new(result);
    }
}
