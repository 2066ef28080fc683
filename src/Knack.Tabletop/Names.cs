namespace Knack.Tabletop;

internal static class Names
{
    /// <exception cref="RobotFaultException">The name is not among those known.</exception>
    public static T Find<T>(Dictionary<string, T> known, string name, string kind) => known.TryGetValue(name, out T? found)
        ? found
        : throw new RobotFaultException($"The tabletop has no {kind} '{name}'. It has: {string.Join(", ", known.Keys)}.");
}
