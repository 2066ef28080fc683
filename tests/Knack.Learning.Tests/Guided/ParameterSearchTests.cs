using Knack.Common;

namespace Knack.Learning.Tests.Guided;

/// <summary>A lid opens if it is pried with a force from 50 to 80, of a range from −100 to 100.</summary>
public class ParameterSearchTests
{
    private static readonly SensingAction Lid = new("lid") { Reports = ["open", "shut"] };
    private static readonly SensingAction Thermometer = new("thermometer") { Measures = [new("celsius")] };
    private static readonly SensingAction Gauge = new("gauge") { Measures = [new("gap")] };

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(2, 4)]
    [InlineData(3, 4)]
    public async Task A_measure_that_does_not_matter_leaves_the_search_for_a_setting_on(int seed, int readings)
    {
        var box = new Box(seed);
        var agent = new Agent(Opening(readings, Lid, Thermometer), options: new() { Seed = seed });

        await agent.PlayAsync(box.Robot, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(SkillStatus.WellTrained, agent.Report("fill").Status);
        var forces = agent.Report("fill").RulePolicy.Rules.SelectMany(rule => rule.Steps).Where(step => step.Name == "pry");
        Assert.InRange(Assert.IsType<Policies.Constant>(forces.First().Parameters["force"].Value).Value, 50, 80);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_prior_does_not_spare_this_robot_the_modest_start(bool measures)
    {
        var repertoire = Opening(readings: 1, measures ? Gauge : Lid);
        var token = TestContext.Current.CancellationToken;
        var simulated = new Agent(repertoire);
        await simulated.PlayAsync(new Box(0).Robot, cancellation: token);
        Assert.Equal(SkillStatus.WellTrained, simulated.Report("fill").Status);
        var (real, box) = (new Agent(repertoire, options: new() { Prior = simulated.Journal }), new Box(1));

        await real.PlayAsync(box.Robot, cancellation: token);

        AssertModest(box.Forces);
        Assert.Equal(SkillStatus.WellTrained, real.Report("fill").Status);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_survey_for_unnamed_states_starts_modestly_too(int seed)
    {
        var repertoire = Opening(readings: 1, new SensingAction("touch"));
        var agent = new Agent(
            repertoire with { Skills = [repertoire.Skills[0] with { DiscoversStates = true }] }, options: new() { Seed = seed });
        var box = new Box(seed);

        await agent.PlayAsync(box.Robot, new() { Rollouts = 12 }, TestContext.Current.CancellationToken);

        AssertModest(box.Forces);
    }

    private static void AssertModest(List<double> forces)
    {
        Assert.All(forces.Index(), use => Assert.InRange(Math.Abs(use.Item), 0, 25 * Math.Pow(2, use.Index / 2.0) + 1e-6));
        Assert.Contains(forces, force => Math.Abs(force) >= 50);
    }

    private static Repertoire Opening(int readings, params SensingAction[] sensing) => new()
    {
        Behaviours = [new("pry") { Parameters = [new("force", -100, 100)] }, new("tap")],
        Sensing = sensing,
        Skills = [new("fill", new("pour"), "full") { MaxReadings = readings }],
    };

    private sealed class Box
    {
        private readonly SeededRandom random;
        private double gap, celsius;

        public Box(int seed)
        {
            random = new(seed);
            Robot = new((_, _) => Reset(), Sense, Behave, _ => gap > 50);
        }

        public DelegateRobot Robot { get; }

        public List<double> Forces { get; } = [];

        private void Reset() => (gap, celsius) = (random.Next(3) == 0 ? 65 : 0, 15 + 10 * random.NextDouble());

        private Sensation Sense(string name) => name switch
        {
            "lid" => new(gap > 50 ? "open" : "shut"),
            "thermometer" => new(new Dictionary<string, double?> { ["celsius"] = celsius + 0.1 * random.NextDouble() }),
            "gauge" => new(new Dictionary<string, double?> { ["gap"] = gap + random.NextDouble() }),
            _ => new(new Recording(
                ["force"], [.. Enumerable.Range(0, 20).Select(row => row / 10.0)],
                [.. Enumerable.Range(0, 20).Select(row => gap * row + random.NextDouble())])),
        };

        private bool Behave(Behaviour move)
        {
            if (move.Name == "pry")
            {
                Forces.Add(move.Values["force"]);
                gap = Forces[^1] is >= 50 and <= 80 ? 65 : gap;
            }

            return true;
        }
    }
}
