using System.IO.Compression;
using System.Text;

namespace Knack.Storage;

/// <summary>A recording as stored: exact to the bit, NaN included, inside gzip, whose checksum reveals damage.</summary>
internal static class RecordingBlob
{
    public static byte[] Write(Recording recording)
    {
        using MemoryStream blob = new();
        using (BinaryWriter writer = new(new BufferedStream(new GZipStream(blob, CompressionLevel.Fastest))))
        {
            writer.Write(recording.Channels.Count);
            writer.Write(recording.Length);
            foreach (byte[] name in recording.Channels.Select(Encoding.UTF8.GetBytes))
            {
                writer.Write(name.Length);
                writer.Write(name);
            }

            foreach (double number in (double[])[.. recording.Time, .. recording.Values])
            {
                writer.Write(number);
            }
        }

        return blob.ToArray();
    }

    public static Recording Read(byte[] blob, string? source = null)
    {
        // Unpacked whole first, so that the checksum is seen before any length is believed.
        using MemoryStream bytes = new();
        using (GZipStream packed = new(new MemoryStream(blob), CompressionMode.Decompress))
        {
            packed.CopyTo(bytes);
        }

        bytes.Position = 0;
        using BinaryReader reader = new(bytes);
        (int channels, int rows) = (reader.ReadInt32(), reader.ReadInt32());
        List<string> names = [];
        while (names.Count < channels)
        {
            names.Add(Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadInt32())));
        }

        if (bytes.Length - bytes.Position != sizeof(double) * (channels + 1L) * rows)
        {
            throw new InvalidDataException("a recording is cut short");
        }

        return new(names, Numbers(reader, rows), Numbers(reader, rows * channels)) { Source = source };
    }

    private static double[] Numbers(BinaryReader reader, int count)
    {
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = reader.ReadDouble();
        }

        return numbers;
    }
}
