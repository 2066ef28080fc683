using Knack.Robots.Yaml;

namespace Knack.Robots.Tests.Described;

internal static class Worlds
{
    /// <summary>A world that uses every key but <c>recordings</c> from folders.</summary>
    public const string Box = """
        states: [open, closed, jammed, filled]
        start: {open: 1, closed: 3}
        skills:
          unjam: {start: jammed}
        reset: {duration: 8}
        behaviours:
          toggle: {cycle: [open, closed], reliability: 0.8, fault: jammed, duration: 2.5}
          shake:
            effects: {jammed: {open: 1, jammed: 4}, "*": closed}
          drop: {effects: {open: filled}, trips: [closed, jammed]}
        sensing:
          lid:
            readings: {filled: open, jammed: {closed: 9, open: 1}}
            reports: [open, closed]
          knock: {recordings: {noise: 0.1}, effects: {open: closed}, duration: 3}
          guess: {misread: 1}
        checks:
          full: filled
          free: [open, closed]
        """;

    public static World Parse(string text) => WorldFile.Read(YamlFile.Parse(text, "world.yaml"));

    /// <summary>The share of 4,000 seeded tries in which each result came. Its standard error is below 0.008.</summary>
    public static async Task<Dictionary<string, double>> SharesAsync(World world, Func<DescribedRobot, Task<string>> attempt)
    {
        var (robot, shares) = (new DescribedRobot(world), new Dictionary<string, double>());
        for (var seed = 0; seed < 4000; seed++)
        {
            robot.Reseed(seed);
            var result = await attempt(robot);
            shares[result] = shares.GetValueOrDefault(result) + 1 / 4000.0;
        }

        return shares;
    }
}
