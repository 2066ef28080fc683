using System.Text.Json;
using Knack.Robots;

namespace Knack.Learning.Tests.Paper;

public class RealRecordingTests
{
    [Fact]
    public async Task On_the_KUKA_recordings_it_chooses_slide_and_succeeds_on_recordings_that_it_has_not_seen()
    {
        using var folder = new TempFolder();
        var token = TestContext.Current.CancellationToken;
        string Folder(string set, string part) => JsonSerializer.Serialize(Outside.Data("recordings", $"kuka-book-{set}", part));
        string Source(string set) => $"recordings: {{collect: {Folder(set, "train")}, play: {Folder(set, "test")}}}";
        var world = WorldFile.Read(folder.Write("world.yaml", $$$"""
            states: [class_0, class_1, class_2, class_3, held]
            start: [class_0, class_1, class_2, class_3]
            behaviours:
              rotate-90: {cycle: [class_0, class_1, class_2, class_3], reliability: 0.95}
              rotate-180: {effects: {class_0: class_2, class_1: class_3, class_2: class_0, class_3: class_1}, reliability: 0.95}
              rotate-270: {cycle: [class_3, class_2, class_1, class_0], reliability: 0.95}
              flip: {reliability: 0.95}
              lift: {effects: {class_0: held}, reliability: 0.95}
            sensing:
              slide: { {{{Source("slide")}}} }
              poke: { {{{Source("poke")}}}, misread: 1 }
            checks: {held: held}
            """));
        var reliable = world.Behaviours.Select(each => each with { Reliability = 1 });
        var faultless = new DescribedRobot(world with { Behaviours = [.. reliable] });
        var repertoire = new Repertoire
        {
            Behaviours = [new("rotate-90"), new("rotate-180"), new("rotate-270"), new("flip")],
            Sensing = [new("slide"), new("poke")],
            Skills = [new("book", new("lift"), "held") { States = [.. world.States.Take(4)] }],
        };
        var agent = new Agent(repertoire, null, new() { Learner = Learners.Paper });

        await agent.PlayAsync(new DescribedRobot(world), new() { Rollouts = 100 }, token);

        var successes = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            var run = await agent.RunAsync(faultless, "book", new() { Reset = true, Seed = seed }, token);
            successes += run.Outcome == Outcome.Success ? 1 : 0;
        }

        Assert.Equal("slide", agent.Report("book").Policy.Sensing);
        Assert.InRange(successes, 90, 100);
    }
}
