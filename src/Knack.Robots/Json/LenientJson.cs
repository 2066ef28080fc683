using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Knack.Robots;

/// <summary>
/// Reads JSON as Python and rosbridge write it: bare <c>NaN</c> and <c>Infinity</c> become null, and broken text becomes
/// U+FFFD, so that no later read of a string or key can throw.
/// </summary>
internal static class LenientJson
{
    /// <summary>The most that one message from a robot may hold.</summary>
    public const int MaxBytes = 32 << 20;

    /// <summary>Each value costs the parser more memory than a short one has bytes, so they are limited too.</summary>
    public const int MaxValues = 4_000_000;

    private const int LongestExcerpt = 120;
    private const int EscapeLength = 6;

    /// <summary>The value, or null if this is no JSON, has too many values or is nested deeper than 64 levels.</summary>
    public static JsonElement? Parse(ReadOnlySpan<byte> text)
    {
        if (HasTooManyValues(text))
        {
            return null;
        }

        text = Utf8.IsValid(text) ? text : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text));
        bool suspect = text.IndexOf("NaN"u8) >= 0 || text.IndexOf("Infinity"u8) >= 0 || text.IndexOf("\\u"u8) >= 0;
        try
        {
            return JsonElement.Parse(suspect ? Mend(text) : text);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static bool HasTooManyValues(ReadOnlySpan<byte> text) =>
        text.Count((byte)',') + text.Count((byte)'[') + text.Count((byte)'{') > MaxValues;

    /// <summary>The value under a key, or null if this is no object or lacks the key.</summary>
    public static JsonElement? Field(this JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(key, out JsonElement field) ? field : null;

    public static string? AsText(this JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    public static bool? AsFlag(this JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : null;

    /// <summary>The value if it is a finite number.</summary>
    public static double? AsNumber(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A number, or text or a flag as a choice. Null if it is none of those.</summary>
    public static ArgumentValue? AsArgument(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number when value.AsNumber() is { } number => new ArgumentValue(number),
        JsonValueKind.String => new ArgumentValue(value.GetString()!),
        JsonValueKind.True or JsonValueKind.False => new ArgumentValue(value.GetRawText()),
        _ => default(ArgumentValue?),
    };

    /// <summary>A sensor value: flags count as 0 and 1, and whatever is not finite as a gap (NaN). Null if it is none.</summary>
    public static double? AsSample(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.Null => value.AsNumber() ?? double.NaN,
        JsonValueKind.True => 1,
        JsonValueKind.False => 0,
        _ => null,
    };

    /// <summary>The start of the value as it was written, for a message.</summary>
    public static string Excerpt(this JsonElement value)
    {
        ReadOnlySpan<byte> raw = JsonMarshal.GetRawUtf8Value(value);
        return Shorten(Encoding.UTF8.GetString(raw[..Math.Min(raw.Length, 4 * LongestExcerpt)]), LongestExcerpt);
    }

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "...";

    private static ReadOnlySpan<byte> Mend(ReadOnlySpan<byte> text)
    {
        ArrayBufferWriter<byte> mended = new(text.Length + 16);
        bool inString = false;
        while (!text.IsEmpty)
        {
            int taken;
            if (!inString && (taken = NonFiniteLength(text)) > 0)
            {
                mended.Write("null"u8);
            }
            else if (inString && Escaped(text) is { } unit && char.IsSurrogate(unit))
            {
                bool paired = Escaped(text[EscapeLength..]) is { } next && char.IsSurrogatePair(unit, next);
                taken = paired ? 2 * EscapeLength : EscapeLength;
                mended.Write(paired ? text[..taken] : "\\uFFFD"u8);
            }
            else
            {
                inString ^= text[0] == '"';
                taken = inString && text is [(byte)'\\', _, ..] ? 2 : 1;
                mended.Write(text[..taken]);
            }

            text = text[taken..];
        }

        return mended.WrittenSpan;
    }

    private static int NonFiniteLength(ReadOnlySpan<byte> text) =>
        text.StartsWith("NaN"u8) ? 3 : text.StartsWith("Infinity"u8) ? 8 : text.StartsWith("-Infinity"u8) ? 9 : 0;

    private static char? Escaped(ReadOnlySpan<byte> text) =>
        text.Length >= EscapeLength && text.StartsWith("\\u"u8)
        && ushort.TryParse(text[2..EscapeLength], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort unit)
            ? (char)unit
            : null;
}
