namespace Knack.Guided;

internal static class Knob
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Values = new();

    public static double Of(string name, double value) => Values.GetOrAdd(name, static (n, v) =>
        Environment.GetEnvironmentVariable("K_" + n) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : v, value);
}
