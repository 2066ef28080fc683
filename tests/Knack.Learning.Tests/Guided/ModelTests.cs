using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Reporting;

namespace Knack.Learning.Tests.Guided;

/// <summary>The rollouts are made here from a known formula, which the model has to find again.</summary>
public class ModelTests
{
    private static readonly Dictionary<string, Func<double, double, double, double>> Laws = new()
    {
        ["shift"] = (x, _, _) => x + 0.3,
        ["gain"] = (x, _, p) => x - (0.9 * p),
        ["set"] = (_, _, p) => 0.2 + (0.5 * p),
        ["mirror"] = (x, _, _) => 0.4 - x,
        ["proportion"] = (x, y, _) => x + (0.6 * y),
    };

    [Theory]
    [InlineData("shift", 1)]
    [InlineData("gain", 1)]
    [InlineData("set", 1)]
    [InlineData("mirror", 1)]
    [InlineData("proportion", 1)]
    [InlineData("gain", 1000)]
    [InlineData("mirror", 0.001)]
    public void A_law_is_found_from_twelve_moves_of_which_one_slips_in_any_unit(string name, double unit)
    {
        var (law, random) = (Laws[name], new SeededRandom(1));
        var model = Fit(Enumerable.Range(0, 12).Select(i =>
        {
            var (x, y, p) = (Draw(random), Draw(random), Draw(random));
            Step move = new(StepKind.Behave, "move") { Values = new Dictionary<string, double> { ["p"] = p } };
            return Played(false, Look(x, y), Look(x, y), move, Look(i == 4 ? x : law(x, y, p), y));
        }));

        foreach (var (x, y, p) in Enumerable.Range(0, 20).Select(_ => (Draw(random), Draw(random), Draw(random))))
        {
            Assert.Equal(law(x, y, p), model[0].LawOf(0).Predict(new([x * unit, y]), [p]) / unit, 0.05);
        }

        Assert.False(model[0].LawOf(1).Acts);

        Step Look(double x, double y) => Reading((x + (0.01 * Draw(random))) * unit, y + (0.01 * Draw(random)));
    }

    [Fact]
    public void Two_regions_are_found_and_a_measure_that_does_not_matter_is_left_out()
    {
        static bool Works(double x) => Math.Abs(Math.Abs(x) - 0.6) < 0.2;
        var random = new SeededRandom(2);
        var model = Fit(Enumerable.Range(0, 150).Select(_ => Draw(random))
            .Select(x => Played(Works(x) && random.NextDouble() < 0.95, Reading(x, Draw(random)))));

        Assert.All(new[] { -0.6, 0.6 }, x => Assert.InRange(model.Goal.Chance(new([x, 0]), []), 0.8, 1));
        Assert.All(new[] { -0.95, 0, 0.95 }, x => Assert.InRange(model.Goal.Chance(new([x, 0]), []), 0, 0.15));
        Assert.Equal([0, 0], model.Goal.Consensus.SelectMany(region => region.Literals).SelectMany(each => each.Variables));
    }

    [Fact]
    public void The_findings_give_the_range_of_the_successes_the_nearest_failures_and_the_law()
    {
        var random = new SeededRandom(3);
        var model = Fit(Enumerable.Range(-10, 21).SelectMany(tenths => Enumerable.Repeat(tenths / 10.0, 4)).Select(x =>
        {
            var (y, p) = (Draw(random), Draw(random) / 2);
            Step move = new(StepKind.Behave, "move") { Values = new Dictionary<string, double> { ["p"] = p } };
            return Played(x is > -0.25 and < 0.35, Reading(x - (0.9 * p), y), move, Reading(x, y));
        }));

        Assert.Equal(
            [
                "'basic' works where x is -0.2 to 0.3. The nearest failures were at x -0.3 and 0.4.",
                "'move' moves x by 0.9 × p.",
                "'y' does not matter.",
            ],
            new Findings(model, ["move"]).Sentences);
    }

    [Fact]
    public void A_measure_that_hardly_varied_among_the_successes_is_not_said_not_to_matter()
    {
        var model = Fit([.. Enumerable.Range(0, 6).Select(i => Played(true, Reading(0.01 * i, 0.01 * i))),
            .. Enumerable.Range(0, 30).Select(i => Played(false, Reading(0.2 + (0.02 * i), i % 3 * 0.02))),
            Played(false, Reading(0.9, 1))]);

        Assert.Contains(
            "'y' has varied too little among the successes to tell whether it matters.", new Findings(model, []).Sentences);
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.3, false)]
    [InlineData(1.0, true)]
    public void A_sensing_action_that_gives_only_noise_is_told_across_moves(double misread, bool isNoise)
    {
        var play = Playground.Of(world => StandardWorlds.Book(world, 5).Sensing(misread: misread), 0);

        Assert.Equal(isNoise, play.ModelOfRandomPlay(150).Calibration.IsUseless(0));
    }

    [Fact]
    public void A_try_after_a_miss_is_learnt_from_as_well()
    {
        Step[] miss = [Reading(0.9, 0), new(StepKind.Basic, "basic"), new(StepKind.Check, "done")];

        var model = Fit([Played(true, [.. miss, Reading(0.1, 0)])]);

        Assert.Equal([(0.9, false), (0.1, true)], model.Goal.Trials.Select(trial => (trial.At.Values[0], trial.Hit)));
    }

    [Fact]
    public void Sets_of_trials_agree_with_ordinary_sets()
    {
        var random = new SeededRandom(5);
        foreach (var size in new[] { 1, 63, 64, 65, 200 })
        {
            var plain = Enumerable.Range(0, 2)
                .Select(_ => Enumerable.Range(0, size).Where(_ => random.Next(2) == 0).ToList()).ToList();
            var (a, b) = (TrialSet.Empty(size), TrialSet.Empty(size));
            plain[0].ForEach(a.Add);
            plain[1].ForEach(b.Add);

            Assert.Equal(plain[0].Intersect(plain[1]), a.Intersect(b).Members());
            Assert.Equal(plain[0].Union(plain[1]).Order(), a.Union(b).Members());
            Assert.Equal(plain[0].Except(plain[1]), a.Except(b).Members());
            Assert.Equal(plain[0].Intersect(plain[1]).Count(), a.CountIn(b, a));
        }
    }

    private static double Draw(Random random) => (2 * random.NextDouble()) - 1;

    private static Step Reading(double x, double y) =>
        new(StepKind.Sense, "look") { Reading = new("") { Measures = new Dictionary<string, double> { ["x"] = x, ["y"] = y } } };

    private static Rollout Played(bool success, params Step[] steps) => new(
        0, "skill", [.. steps, new(StepKind.Basic, "basic"), new(StepKind.Check, "done")],
        success ? Outcome.Success : Outcome.Failure);

    private static WorldModel Fit(IEnumerable<Rollout> rollouts)
    {
        Vocabulary words = new(new(
            new("skill", new("basic"), "done"),
            [new("move") { Parameters = [new("p", -1, 1)] }],
            [new("look", [], 1) { Measures = [new("x"), new("y")] }, SensingProfile.None]));
        return ModelFitter.Fit(words, [.. rollouts.SelectMany(rollout => Trace.Of(rollout, words, isDated: false))]);
    }
}
