using System.Text.Json;
using System.Text.Json.Serialization;

namespace Knack.Policies;

/// <summary>Reads and writes a condition through its <see cref="StoredCondition"/>.</summary>
internal sealed class ConditionConverter : JsonConverter<Condition>
{
    public override Condition Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, RulePolicyJson.Default.StoredCondition)!.ToCondition();

    public override void Write(Utf8JsonWriter writer, Condition value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, StoredCondition.Of(value), RulePolicyJson.Default.StoredCondition);
}
