using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Policies;
using Knack.Robots;

namespace Knack.Learning.Tests.Bench;

public class UnnamedWorldTests
{
    [Fact]
    public async Task The_felt_angle_yields_to_an_expert_who_reads_it_from_the_last_forces()
    {
        var scenario = UnnamedWorlds.FeltAngle.Make(1);

        var rate = await RateAsync(scenario, scenario.World, recording => new("any")
        {
            Measures = new Dictionary<string, double>
            {
                [scenario.World.Measures[0].Name] = double.RadiansToDegrees(Math.Atan2(Last(recording, 1), Last(recording, 0))),
            },
        });

        Assert.InRange(rate, 0.95, 0.99);

        static double Last(Recording recording, int channel) =>
            Enumerable.Range(80, 20).Average(row => recording.Row(row)[channel]);
    }

    [Fact]
    public async Task The_unnamed_cell_plays_on_the_training_recordings_and_runs_on_the_others()
    {
        var folder = Outside.Data("recordings", "kuka-book-slide");
        var scenario = UnnamedWorlds.Unnamed(folder).Make(1);

        Assert.InRange(await RateAsync(scenario, scenario.World, Labels("train")), 0.95, 0.99);
        Assert.InRange(await RateAsync(scenario, scenario.InUse, Labels("test")), 0.95, 0.99);

        Func<Recording, Reading> Labels(string part)
        {
            var labels = RecordingFolder.Read(Path.Combine(folder, part))
                .ToLookup(each => Sum(each.Recording), each => each.State);
            return recording => new(labels[Sum(recording)].First());
        }

        static double Sum(Recording recording) => Enumerable.Range(0, recording.Length).Sum(row => recording.Row(row)[0]);
    }

    /// <summary>With these seeds, the first search lumps two poses and takes a quirk of the recordings for a state.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    public async Task States_that_were_cut_in_the_wrong_place_are_mended(int robot)
    {
        var (seed, token) = (SeededRandom.Derive(1, robot), TestContext.Current.CancellationToken);
        var scenario = UnnamedWorlds.Unnamed(Outside.Data("recordings", "kuka-book-slide")).Make(seed);
        Agent agent = new(scenario.Repertoire, options: new() { Seed = SeededRandom.Derive(seed, 0) });

        await agent.PlayAsync(new DescribedRobot(scenario.World), cancellation: token);

        var report = agent.Report(scenario.Skill.Name);
        Assert.InRange(report.Actions, 200, 700);
        var (success, _) = await new Examiner(scenario, agent, token).RunAsync(report.RulePolicy, scenario.InUse, 100);
        Assert.InRange(success, 0.9, 1);
    }

    private static async Task<double> RateAsync(Scenario scenario, World world, Func<Recording, Reading> read)
    {
        var (robot, token, successes) = (new DescribedRobot(world), TestContext.Current.CancellationToken, 0);
        List<Measure> measures = [.. world.Measures.Select(each => new Measure(each.Name))];
        SensingProfile ProfileOf(string name) => new(name, [], 1) { Measures = measures.Count > 0 ? measures : null };
        for (var run = 0; run < 1000; run++)
        {
            RolloutInProgress rollout = new();
            await robot.ResetAsync("skill", null, token);
            foreach (var move in new PolicyRun(scenario.Expert, rollout, ProfileOf).Moves())
            {
                if (move.Kind == StepKind.Sense)
                {
                    rollout.Reading = read((await robot.SenseAsync(move.Name, token)).Recording);
                }
                else
                {
                    await robot.BehaveAsync(move.Kind == StepKind.Basic ? scenario.Skill.Basic : new(move.Name), token);
                }
            }

            successes += await robot.CheckAsync(scenario.Skill.Success, token) ? 1 : 0;
        }

        return successes / 1000.0;
    }
}
