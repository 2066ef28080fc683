using System.Text.Json.Serialization;
using Knack.Rollouts;

namespace Knack.Storage;

/// <summary>The store's smaller JSON values. The fixture store's test fails if a renamed property changes their keys.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(LearnerSetup))]
[JsonSerializable(typeof(Invention))]
[JsonSerializable(typeof(MadeStart))]
[JsonSerializable(typeof(Dictionary<string, string>), TypeInfoPropertyName = "Outline")]
internal sealed partial class StoredJson : JsonSerializerContext;
