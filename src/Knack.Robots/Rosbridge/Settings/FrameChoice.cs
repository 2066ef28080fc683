using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// One transform of a topic such as <c>/tf</c>, which carries those of many frames, in any order and from many nodes.
/// Transforms are taken as they are published, and never chained.
/// </summary>
/// <param name="Child">The frame that it places.</param>
/// <param name="Parent">The frame that it must be given in, or null for any.</param>
internal sealed record FrameChoice(string Child, string? Parent)
{
    /// <summary>The field in which a <c>TFMessage</c> lists its transforms.</summary>
    public const string List = "transforms";

    /// <summary>The frames of a transform, or null if it is none.</summary>
    public static FrameChoice? Of(JsonElement? transform)
    {
        string? child = transform?.Field("child_frame_id")?.AsText();
        string? parent = transform?.Field("header")?.Field("frame_id")?.AsText();
        return string.IsNullOrEmpty(child) ? null : Named(child, parent);
    }

    /// <summary>As in tf2, a leading slash is no part of a name.</summary>
    public static FrameChoice Named(string child, string? parent) => new(child.TrimStart('/'), parent?.TrimStart('/'));

    /// <summary>This transform in a message, which may be a list of transforms or a single one. Null if it is absent.</summary>
    public JsonElement? Pick(JsonElement message)
    {
        if (message.Field(List) is not { ValueKind: JsonValueKind.Array } transforms)
        {
            return Matches(message) ? message : null;
        }

        return transforms.EnumerateArray().Where(Matches).Cast<JsonElement?>().LastOrDefault();
    }

    public override string ToString()
    {
        string child = $"frame '{LenientJson.Shorten(Child, 100)}'";
        return Parent is null ? child : $"{child} in '{LenientJson.Shorten(Parent, 100)}'";
    }

    private bool Matches(JsonElement transform) =>
        Of(transform) is { } found && found.Child == Child && (Parent is null || found.Parent == Parent);
}
