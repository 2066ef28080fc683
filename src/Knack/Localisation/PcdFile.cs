using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Knack;

/// <summary>Reads the Point Cloud Library's PCD files.</summary>
public static class PcdFile
{
    private const int MostBytes = 1 << 30;

    /// <summary>
    /// Reads x, y and z from an <c>ascii</c>, <c>binary</c> or <c>binary_compressed</c> file of at most 20 million points and
    /// 1 GiB. Other fields are skipped, and so are points without a depth.
    /// </summary>
    /// <exception cref="InputException">The file is missing, damaged, too large or no PCD file.</exception>
    public static PointCloud Read(string path)
    {
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "This is a folder. Name a PCD file." : "There is no such file.";
            throw new InputException(cause, path);
        }

        try
        {
            return new FileInfo(path).Length <= MostBytes
                ? Parse(File.ReadAllBytes(path), path)
                : throw new InputException("The file is larger than 1 GiB. Thin the cloud out.", path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be read: {error.Message}", path, inner: error);
        }
    }

    internal static PointCloud Parse(ReadOnlySpan<byte> file, string path)
    {
        // Editors and shells on Windows mark a text file's encoding.
        file = file switch
        {
            [0xEF, 0xBB, 0xBF, ..] => file[3..],
            [0xFF, 0xFE, ..] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(file[2..])),
            [0xFE, 0xFF, ..] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(file[2..])),
            _ => file,
        };
        PcdHeader header = new(file, path);
        ReadOnlySpan<byte> data = file[header.Length..];
        IEnumerable<Vector3> points = header.Encoding switch
        {
            "ascii" => ReadText(data, header, path),
            "binary" => ReadBinary(data, header, path, byField: false),
            "binary_compressed" => ReadBinary(header.Points == 0 ? [] : Unpack(data, header, path), header, path, byField: true),
            _ => throw new InputException("DATA must be ascii, binary or binary_compressed.", path, header.Lines),
        };
        return new PointCloud(points, header.Viewpoint) { Source = path };
    }

    private static List<Vector3> ReadText(ReadOnlySpan<byte> data, PcdHeader header, string path)
    {
        List<Vector3> points = [];
        int line = header.Lines;
        foreach (Range range in data.Split((byte)'\n'))
        {
            line++;
            ReadOnlySpan<byte> text = data[range].Trim(" \t\r\0\x1A"u8);
            if (text is [] or [(byte)'#', ..])
            {
                continue;
            }

            (Vector3 point, int column) = (default, 0);
            foreach (Range word in text.SplitAny(" \t"u8))
            {
                if (!text[word].IsEmpty)
                {
                    int axis = column == header.X.Column ? 0 : column == header.Y.Column ? 1 : column == header.Z.Column ? 2 : -1;
                    point = axis < 0 ? point : point.WithElement(axis, Number(text[word], path, line));
                    column++;
                }
            }

            points.Add(column == header.Columns
                ? point
                : throw new InputException(
                    $"The line has {column} values, but the header declares {header.Columns}.", path, line));
        }

        return points.Count == header.Points ? points : throw WrongCount(points.Count, header, path);
    }

    private static float Number(ReadOnlySpan<byte> word, string path, int line)
    {
        if (float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out float value))
        {
            return value;
        }

        // C libraries spell "no depth" in many ways: -nan(ind), 1.#QNAN, inf.
        string text = Encoding.UTF8.GetString(word[..Math.Min(word.Length, 20)]);
        bool infinite = text.TrimStart('+', '-') is "inf" or "Inf" or "1.#INF" or "1.#IND";
        return infinite || text.Contains("nan", StringComparison.OrdinalIgnoreCase)
            ? float.NaN
            : throw new InputException(
                $"'{text}' is no number. Write numbers such as 0.25, with blanks between them.", path, line);
    }

    /// <summary>A compressed file holds all x, then all y and so on; a plain one holds point after point.</summary>
    private static Vector3[] ReadBinary(ReadOnlySpan<byte> data, PcdHeader header, string path, bool byField)
    {
        if (data.Length < (long)header.Points * header.PointSize)
        {
            throw WrongCount(data.Length / header.PointSize, header, path);
        }

        int At(PcdField field, int point) =>
            byField ? field.Offset * header.Points + point * field.Size * field.Count : point * header.PointSize + field.Offset;
        Vector3[] points = new Vector3[header.Points];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = new(
                header.X.Read(data[At(header.X, i)..]),
                header.Y.Read(data[At(header.Y, i)..]),
                header.Z.Read(data[At(header.Z, i)..]));
        }

        return points;
    }

    private static byte[] Unpack(ReadOnlySpan<byte> data, PcdHeader header, string path)
    {
        InputException Damaged(string how) => new($"The compressed points {how}. Copy or save the file again.", path);
        long packed = data.Length < 8 ? long.MaxValue : BinaryPrimitives.ReadUInt32LittleEndian(data);
        if (packed > data.Length - 8)
        {
            throw Damaged("are cut short");
        }

        long size = BinaryPrimitives.ReadUInt32LittleEndian(data[4..]);
        if (size != (long)header.Points * header.PointSize || size > packed * Lzf.GreatestRatio)
        {
            throw Damaged("do not match the header");
        }

        byte[] unpacked = size <= MostBytes
            ? new byte[size]
            : throw new InputException("The points unpack to more than 1 GiB. Thin the cloud out.", path);
        return Lzf.TryUnpack(data.Slice(8, (int)packed), unpacked) ? unpacked : throw Damaged("are damaged");
    }

    private static InputException WrongCount(int found, PcdHeader header, string path) => new(
        $"The header declares {header.Points:N0} points, but the file holds {found:N0}. Copy it again, or correct POINTS.", path);
}
