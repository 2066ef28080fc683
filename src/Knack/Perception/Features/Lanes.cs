using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Knack;

/// <summary>Views numbers as whole vectors. Buffers end in one spare vector, so that no loop needs a scalar tail.</summary>
internal static class Lanes
{
    public static int Spare => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(Span<float> buffer, int count) =>
        MemoryMarshal.Cast<float, Vector<float>>(buffer[..(count + Spare - 1)]);
}
