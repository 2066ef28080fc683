using System.IO.Compression;

namespace Knack.Tabletop;

/// <summary>
/// A replay as it is stored: a version byte, then a Brotli stream of the frame, cuboid and caption counts, the captions, and for
/// each cuboid its material and ten tracks (centre, size, quaternion). A track is one rounded number's changes from frame to
/// frame. Counts are 7-bit varints, and changes zigzag varints.
/// </summary>
internal static class ReplayFormat
{
    private const byte Version = 1;
    private const int Tracks = 10, MostCuboids = 64, MostBytes = 8 << 20;

    /// <summary>Stored units in a metre and in a quaternion's 1.</summary>
    private const float PerMetre = 4000, PerUnit = 1000;

    public static byte[] Write(Replay replay)
    {
        using var plain = new MemoryStream();
        using var writer = new BinaryWriter(plain);
        writer.Write7BitEncodedInt(replay.Frames.Count);
        writer.Write7BitEncodedInt(replay.Frames[0].Length);
        writer.Write7BitEncodedInt(replay.Captions.Count);
        foreach (Caption caption in replay.Captions)
        {
            writer.Write7BitEncodedInt(caption.Frame);
            writer.Write(caption.Text);
        }

        for (int cuboid = 0; cuboid < replay.Frames[0].Length; cuboid++)
        {
            writer.Write((byte)replay.Frames[0][cuboid].Material);
            for (int track = 0; track < Tracks; track++)
            {
                int previous = 0;
                foreach (Cuboid[] frame in replay.Frames)
                {
                    int value = (int)MathF.Round(Math.Clamp(Number(frame[cuboid], track), -short.MaxValue, short.MaxValue));
                    writer.Write7BitEncodedInt(((value - previous) << 1) ^ ((value - previous) >> 31));
                    previous = value;
                }
            }
        }

        byte[] stored = new byte[1 + BrotliEncoder.GetMaxCompressedLength((int)plain.Length)];
        stored[0] = Version;
        BrotliEncoder.TryCompress(plain.ToArray(), stored.AsSpan(1), out int length, quality: 5, window: 18);
        return stored[..(1 + length)];
    }

    /// <exception cref="InputException">The bytes are damaged, or of a later version.</exception>
    public static Replay Read(byte[] stored)
    {
        if (stored is [> Version and var version, ..])
        {
            throw new InputException($"The replay is of version {version}; this Knack reads version {Version}. Update Knack.");
        }

        byte[] plain = GC.AllocateUninitializedArray<byte>(MostBytes);
        if (stored is not [Version, ..] || !BrotliDecoder.TryDecompress(stored.AsSpan(1), plain, out int length))
        {
            throw Damaged();
        }

        try
        {
            using var reader = new BinaryReader(new MemoryStream(plain, 0, length));
            return Read(reader);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw Damaged();
        }
    }

    private static Replay Read(BinaryReader reader)
    {
        int frameCount = Within(1, Replay.MostFrames), cuboidCount = Within(1, MostCuboids);
        var captions = new Caption[Within(0, Replay.MostFrames)];
        for (int caption = 0; caption < captions.Length; caption++)
        {
            captions[caption] = new Caption(Within(0, frameCount - 1), reader.ReadString());
        }

        Cuboid[][] frames = [.. Enumerable.Range(0, frameCount).Select(_ => new Cuboid[cuboidCount])];
        float[] numbers = new float[frameCount * Tracks];
        for (int cuboid = 0; cuboid < cuboidCount; cuboid++)
        {
            var material = (Material)reader.ReadByte();
            for (int track = 0; track < Tracks; track++)
            {
                for (int frame = 0, value = 0; frame < frameCount; frame++)
                {
                    int change = reader.Read7BitEncodedInt();
                    numbers[(frame * Tracks) + track] = value = (short)(value + ((change >>> 1) ^ -(change & 1)));
                }
            }

            for (int frame = 0; frame < frameCount; frame++)
            {
                ReadOnlySpan<float> n = numbers.AsSpan(frame * Tracks);
                var turn = new Quaternion(n[6], n[7], n[8], n[9]);
                frames[frame][cuboid] = Enum.IsDefined(material) && turn.Length() > 0
                    ? new Cuboid(material, new Vector3(n) / PerMetre, new Vector3(n[3..]) / PerMetre, Quaternion.Normalize(turn))
                    : throw Damaged();
            }
        }

        return new Replay(frames, [.. captions.OrderBy(caption => caption.Frame)]);

        int Within(int least, int most) =>
            reader.Read7BitEncodedInt() is var count && count >= least && count <= most ? count : throw Damaged();
    }

    private static float Number(in Cuboid cuboid, int track) => track switch
    {
        < 3 => cuboid.Centre[track] * PerMetre,
        < 6 => cuboid.Size[track - 3] * PerMetre,
        _ => cuboid.Orientation[track - 6] * PerUnit,
    };

    private static InputException Damaged() =>
        new("The replay is damaged, and cannot be drawn. The rollout itself is not affected.");
}
