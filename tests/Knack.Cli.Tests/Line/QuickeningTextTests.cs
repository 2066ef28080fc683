using Knack.Projects;
using Knack.Robots;

namespace Knack.Cli.Tests.Line;

public sealed class QuickeningTextTests
{
    [Fact]
    public async Task Progress_says_why_a_well_trained_skill_plays_on_and_show_says_what_that_gained()
    {
        using var folder = new TempFolder();
        folder.Write("knack.yaml", """
            skills:
              pick: {basic: {name: grasp, parameters: {speed: {min: 0.1, max: 1, taught: 0.2}}}, success: held, minimise: time}
            """);
        var robot = new DescribedRobot(WorldFile.Read(folder.Write("world.yaml", """
            states: [lying, held]
            start: lying
            behaviours: {grasp: {parameters: [speed], when: {speed: {max: 0.8}}, effects: {lying: held}, duration: 4 / speed}}
            checks: {held: held}
            """)));
        List<string> lines = [];
        using (var project = Project.Load(folder.Path))
        {
            var agent = new Agent(project.Repertoire, project.Store, new() { Clock = robot.Clock });
            var tally = new PlayTally(agent);
            await agent.PlayAsync(robot, new() { Progress = Note }, TestContext.Current.CancellationToken);

            void Note(PlayProgress progress)
            {
                tally.Add(progress);
                lines.Add(tally.Text);
            }
        }

        var json = (await folder.KnackAsync("show", "--json")).Json.GetProperty("skills")[0];

        Assert.Contains(lines, line => line.EndsWith("s a run, and trying for less", StringComparison.Ordinal));
        Assert.All([lines[0], lines[^1]], line => Assert.EndsWith("succeeded", line));
        Assert.InRange(json.GetProperty("secondsPerRun").GetDouble(), 5, json.GetProperty("secondsPerRunBefore").GetDouble() - 1);
        Assert.False(json.GetProperty("mayGetQuicker").GetBoolean());
        Assert.Matches(@"A run takes [\d.]+ s, against [\d.]+ s", (await folder.KnackAsync("show")).Out);
    }
}
