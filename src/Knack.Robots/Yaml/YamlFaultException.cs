namespace Knack.Robots.Yaml;

/// <summary>The inner exception of an error in a YAML file. It says which node is at fault, for a line may hold many.</summary>
internal sealed class YamlFaultException(YamlValue node) : Exception
{
    public YamlValue Node => node;

    /// <summary>The keys that are unknown in that node, if they are the fault.</summary>
    public IReadOnlyList<UnknownKey> UnknownKeys { get; init; } = [];
}

/// <param name="Key">The key as it was written.</param>
/// <param name="Meant">The known key that it is probably a misspelling of.</param>
/// <param name="Error">What to tell the user.</param>
internal sealed record UnknownKey(YamlValue Key, string? Meant, InputException Error);
