using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Tests.Guided;

/// <summary>What the learner makes of the check's scores.</summary>
public class NearMissTests
{
    private const int Budget = 400;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_noisy_patchy_score_that_is_flat_far_away_leads_to_a_goal_that_verdicts_do_not_find(int seed)
    {
        SeededRandom luck = new(seed);
        double? Score(double distance) => luck.NextDouble() < 0.2 ? null : -Math.Min(distance, 0.9) + (0.03 * luck.Normal());

        var scored = await PlayAsync(seed, Score);
        var unscored = await PlayAsync(seed, _ => null);

        Assert.Equal(SkillStatus.WellTrained, scored.Report("tune").Status);
        Assert.NotEqual(SkillStatus.WellTrained, unscored.Report("tune").Status);
    }

    [Fact]
    public async Task The_best_of_scores_proves_nothing()
    {
        var agent = await PlayAsync(seed: 0, distance => -distance, tolerance: 0, budget: 150);

        var report = agent.Report("tune");
        Assert.NotEqual(SkillStatus.WellTrained, report.Status);
        Assert.True(Assert.Single(report.RulePolicy.Rules).Declines);
        Assert.InRange(agent.Journal.Rollouts.Max(rollout => rollout.Steps[^1].Score) ?? -1, -0.15, 0);
    }

    [Theory]
    [InlineData("constant")]
    [InlineData("noise")]
    [InlineData("extreme")]
    [InlineData("backwards")]
    public async Task A_worthless_score_does_not_keep_an_easy_goal_from_being_found(string kind)
    {
        SeededRandom luck = new(3);
        double? Score(double distance) => kind switch
        {
            "constant" => 1,
            "noise" => luck.NextDouble(),
            "extreme" => luck.Next(2) == 0 ? double.MinValue : double.MaxValue,
            _ => distance,
        };

        var agent = await PlayAsync(seed: 0, Score, tolerance: 0.6);

        Assert.Equal(SkillStatus.WellTrained, agent.Report("tune").Status);
    }

    [Fact]
    public void Scores_speak_for_the_rings_that_hold_the_best_misses_whatever_their_unit()
    {
        double[] places = [.. Enumerable.Range(0, 40).Select(i => (i - 20) / 20.0)];
        double Evidence(double centre, Func<double, double> score) =>
            new NearMisses([.. places.Select(x => (double?)score(Math.Abs(x - 0.31)))]).LogEvidence(
                [.. NearMisses.Rings.Select(ring => TrialSet.Of(places, x => Math.Abs(x - centre) < 0.05 * ring))]);

        Assert.InRange(Evidence(0.3, distance => -distance), 5, double.MaxValue);
        Assert.InRange(Evidence(-0.5, distance => -distance), double.MinValue, 0);
        Assert.Equal(Evidence(0.3, distance => -distance), Evidence(0.3, distance => 1000 / (1 + distance)));
        Assert.Equal(0, Evidence(0.3, _ => 7));
    }

    /// <summary>A likelihood ratio has a mean of 1 under chance, so noise favours no region.</summary>
    [Fact]
    public void Over_all_orders_of_the_misses_the_evidence_averages_to_nothing()
    {
        int[] misses = [0, 1, 2, 3, 4, 5, 6];
        TrialSet[] rings = [.. NearMisses.Rings.Select(ring => TrialSet.Of(misses, miss => miss < ring - 1))];
        static IEnumerable<int[]> Orders(int[] left) => left.Length == 0
            ? [[]]
            : left.SelectMany(first => Orders([.. left.Except([first])]).Select(int[] (rest) => [first, .. rest]));

        var ratios = Orders(misses).Select(order => Math.Exp(new NearMisses([.. order]).LogEvidence(rings))).ToList();

        Assert.Equal(1, ratios.Average(), 1e-9);
        Assert.InRange(ratios.Max(), 5, double.MaxValue);
    }

    [Fact]
    public void A_score_that_a_lucky_start_explains_is_not_the_best()
    {
        Notebook notes = new(1);
        notes.Add(false, [.. notes.Look(-1, -1), Notebook.Tapping(), .. notes.Look(1, 1)]);
        LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, [], moved: []);
        List<Trial> misses = [.. Enumerable.Range(0, 20).Select(_ => MissAt(notes.Any(), notes.Any(), gain: 0))];
        misses.Add(MissAt(0.9, 0, gain: 0.3));

        var scores = ScoreTrend.Remove(misses, prior.Windows);

        Assert.InRange(misses.Count(miss => miss.Score > misses[^1].Score), 10, 20);
        Assert.Equal(scores.Max(), scores[^1]);

        Trial MissAt(double x, double y, double gain) =>
            new(new([x, y]), [], Hit: false) { Score = gain - x + (0.01 * notes.Any()) };
    }

    /// <summary>Three knobs from −1 to 1 have to be near some values. By chance, one try in 4,000 is.</summary>
    private static async Task<Agent> PlayAsync(
        int seed, Func<double, double?> score, double tolerance = 0.08, int budget = Budget)
    {
        Dictionary<string, double> right = new() { ["a"] = 0.55, ["b"] = -0.4, ["c"] = 0.3 };
        var distance = 0.0;
        bool Set(Behaviour move)
        {
            distance = Math.Sqrt(right.Sum(knob => Math.Pow(move.Values[knob.Key] - knob.Value, 2)));
            return true;
        }

        Behaviour set = new("set") { Parameters = [.. right.Keys.Select(name => new Parameter(name, -1, 1))] };
        Agent agent = new(new() { Skills = [new("tune", set, "done")] }, options: new() { Seed = seed });
        DelegateRobot robot = new((_, _) => { }, _ => new("any"), Set, _ => distance < tolerance)
        {
            Score = _ => score(distance),
        };
        await agent.PlayAsync(robot, new() { MaxActions = budget }, TestContext.Current.CancellationToken);
        return agent;
    }
}
