using System.Text.Json;
using System.Text.Json.Nodes;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// The program around an export: it passes requests on to a robot, and lists them with every digit of their arguments.
/// </summary>
internal sealed class ExportHost(IRobot robot, Func<string, string, Sensation, string> classify)
{
    private readonly List<string> calls = [];

    private readonly List<string> forNextRequest = [];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The mean of the numbers that are there. With a period, it is the circular mean nearest to the first.</summary>
    public static double? Mean(IEnumerable<double?> numbers, double period)
    {
        var known = numbers.OfType<double>().ToList();
        var angles = known.Select(each => Math.Tau * (each - known[0]) / period);
        return known.Count == 0 ? null
            : period == 0 ? known.Average()
            : known[0] + Math.Atan2(angles.Sum(Math.Sin), angles.Sum(Math.Cos)) * period / Math.Tau;
    }

    public static string Merge(string args, JsonObject parameters)
    {
        var all = JsonNode.Parse(args ?? "{}");
        foreach (var (name, value) in parameters)
        {
            all[name] = value.DeepClone();
        }

        return args is null && parameters.Count == 0 ? null : all.ToJsonString();
    }

    public Sensation Sense(string name)
    {
        calls.Add($"Sense {name}");
        return robot.SenseAsync(name, Token).AsTask().Result;
    }

    public string State(string skill, string sensing) => classify(skill, sensing, Sense(sensing));

    /// <summary>Notes an argument of the next check, or a value that varies the next motion.</summary>
    public void Give(string name, JsonNode value) => forNextRequest.Add(
        value.GetValueKind() == JsonValueKind.Number
            ? FormattableString.Invariant($" +{name} {JsonElement.Parse(value.ToJsonString()).GetDouble()}")
            : $" +{name} {value.ToJsonString()}");

    public bool Behave(string name, string args)
    {
        calls.Add($"Behave {name}{(args is null ? "" : $" {JsonNode.Parse(args).ToJsonString()}")}{Given()}");
        return robot.BehaveAsync(new(name), Token).AsTask().Result.Ok;
    }

    public bool Check(string name)
    {
        calls.Add($"Check {name}{Given()}");
        return robot.CheckAsync(name, Token).AsTask().Result;
    }

    public List<string> End(bool success) => [.. calls, success ? "success" : "failure"];

    private string Given()
    {
        var text = string.Concat(forNextRequest);
        forNextRequest.Clear();
        return text;
    }
}
