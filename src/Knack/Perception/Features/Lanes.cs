using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Knack;

/// <summary>Views numbers as whole vectors. Buffers are long enough for that, so that no loop needs a scalar tail.</summary>
/// <remarks>
/// These loops are written out and compiled at once, because a command is over before the runtime has optimised those of a
/// library:
/// through TensorPrimitives, the first few fits took three times as long.
/// </remarks>
internal static class Lanes
{
    /// <summary>The numbers that a buffer needs beyond its end if it is to be read from any offset.</summary>
    public static int Spare => Vector<float>.Count;

    /// <summary>The length, rounded up to whole vectors, of an array for so many features. The filling stays zero.</summary>
    public static int Whole(int count) => (count + Spare - 1) / Spare * Spare;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(Span<float> buffer, int count) => Of(buffer[..(count + Spare - 1)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(Span<float> features) => MemoryMarshal.Cast<float, Vector<float>>(features);
}
