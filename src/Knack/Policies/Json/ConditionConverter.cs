using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Knack.Policies;

/// <summary>Reads and writes a condition through its <see cref="StoredCondition"/>.</summary>
internal sealed class ConditionConverter : JsonConverter<Condition>
{
    public override bool HandleNull => true;

    public override Condition Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, TypeInfo(options))?.ToCondition()
        ?? throw new JsonException("A condition is missing.");

    public override void Write(Utf8JsonWriter writer, Condition value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, StoredCondition.Of(value), TypeInfo(options));

    private static JsonTypeInfo<StoredCondition> TypeInfo(JsonSerializerOptions options) =>
        (JsonTypeInfo<StoredCondition>)options.GetTypeInfo(typeof(StoredCondition));
}
