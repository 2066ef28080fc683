using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Tests.Guided;

/// <summary>
/// Writes down rollouts with two measures, a switch, a move with a parameter and a plain one, and fits a model to them.
/// </summary>
internal sealed class Notebook(int seed, bool hasSwitch = false)
{
    public const int Push = 0, Tap = 1;

    private readonly List<Rollout> rollouts = [];

    public SeededRandom Random { get; } = new(seed);

    public WorldModel Model => field ??= Fit();

    public static Step Moving(double p) => new(StepKind.Behave, "move") { Values = new Dictionary<string, double> { ["p"] = p } };

    public static Step Tapping() => new(StepKind.Behave, "tap");

    public static Step Switch(bool isOn) => new(StepKind.Sense, "switch") { Reading = new(isOn ? "on" : "off") };

    public static Step Reading(Dictionary<string, double> measures) =>
        new(StepKind.Sense, "look") { Reading = new("") { Measures = measures } };

    /// <summary>A number from −1 to 1.</summary>
    public double Any() => (2 * Random.NextDouble()) - 1;

    /// <summary>Two readings, so that the noise is known.</summary>
    public Step[] Look(double x, double y = 0, double view = double.PositiveInfinity) =>
    [
        .. Enumerable.Range(0, 2).Select(_ =>
            Reading(new() { ["x"] = Math.Clamp(x + (0.01 * Any()), -view, view), ["y"] = y + (0.01 * Any()) })),
    ];

    public void Add(bool success, Step[] steps, string prepared = null) => rollouts.Add(new(
        rollouts.Count,
        "skill",
        [
            new(StepKind.Reset, "skill") { Prepared = prepared },
            .. steps,
            new(StepKind.Basic, "basic"),
            new(StepKind.Check, "done"),
        ],
        success ? Outcome.Success : Outcome.Failure));

    /// <summary>What a behaviour leaves of a variable in 400 drawn worlds.</summary>
    public double[] Results(Situation at, int action, double[] parameters, int variable = 0)
    {
        Luck luck = new();
        return [.. Enumerable.Range(0, 400).Select(run =>
        {
            luck.Begin(run);
            luck.ForMove(0);
            return Model.Worlds.Move(at, action, parameters, luck).Values[variable];
        })];
    }

    private WorldModel Fit()
    {
        SensingProfile[] switches = hasSwitch ? [new("switch", ["off", "on"], 1)] : [];
        Vocabulary words = new(new(
            new("skill", new("basic"), "done"),
            [new("move") { Parameters = [new("p", -1, 1)] }, new("tap")],
            [new("look", [], 1) { Measures = [new("x"), new("y")] }, .. switches, SensingProfile.None]));
        return ModelFitter.Fit(words, [.. rollouts.SelectMany(rollout => Trace.Of(rollout, words, isDated: false))]);
    }
}
