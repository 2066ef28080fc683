using System.Text.Json;
using System.Text.Json.Serialization;

namespace Knack.Policies;

/// <summary>Reads and writes a formula through its <see cref="StoredFormula"/>.</summary>
internal sealed class FormulaConverter : JsonConverter<Formula>
{
    public override Formula Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, RulePolicyJson.Default.StoredFormula)!.ToFormula();

    public override void Write(Utf8JsonWriter writer, Formula value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, StoredFormula.Of(value), RulePolicyJson.Default.StoredFormula);
}
