using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Knack.Policies;

/// <summary>Reads and writes a formula through its <see cref="StoredFormula"/>.</summary>
internal sealed class FormulaConverter : JsonConverter<Formula>
{
    public override bool HandleNull => true;

    public override Formula Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, TypeInfo(options))?.ToFormula()
        ?? throw new JsonException("A formula is missing.");

    public override void Write(Utf8JsonWriter writer, Formula value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, StoredFormula.Of(value), TypeInfo(options));

    private static JsonTypeInfo<StoredFormula> TypeInfo(JsonSerializerOptions options) =>
        (JsonTypeInfo<StoredFormula>)options.GetTypeInfo(typeof(StoredFormula));
}
