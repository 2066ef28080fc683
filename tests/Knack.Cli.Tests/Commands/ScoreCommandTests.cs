using System.Reflection;
using Knack.Dashboard;
using Knack.Projects;
using Knack.Robots;
using Knack.Robots.Yaml;

namespace Knack.Cli.Tests;

public sealed class ScoreCommandTests
{
    [Fact]
    public async Task The_history_gives_the_score_in_every_form_and_so_does_its_copy()
    {
        using var folder = new TempFolder();
        folder.Write("world.yaml", """
            states: [lying, held]
            start: lying
            measures: {x: {start: 0.75}}
            behaviours: {grasp: {when: {x: [0, 0.5]}, effects: {lying: held}}}
            checks: {holding: {states: held, score: {near: grasp}}}
            """);
        const string Project = "robot: {model: world.yaml}\nskills: {pick: {basic: grasp, success: holding}}";
        folder.Write("knack.yaml", Project);
        (await folder.KnackAsync("play", "--rollouts", "1")).Exits(0);
        (await folder.KnackAsync("copy", folder["knack.db"], folder["copy.db"])).Exits(0);
        folder.Write("knack.yaml", $"{Project}\nstore: copy.db");

        var json = (await folder.KnackAsync("history", "--steps", "--json")).Json[0];

        Assert.Equal(-0.25, json.GetProperty("score").GetDouble());
        Assert.Equal(-0.25, json.GetProperty("steps").EnumerateArray().Last().GetProperty("score").GetDouble());
        Assert.Contains("failure, score -0.25", (await folder.KnackAsync("history")).Out);
        Assert.Contains("failed, score -0.25", (await folder.KnackAsync("history", "--steps")).Out);
        Assert.EndsWith(",-0.25,reset,,,", (await folder.KnackAsync("history", "--csv")).Out.TrimEnd());
        Assert.Contains("failure, score -0.25", (await folder.KnackAsync("run", "pick", "--basic-only")).Out);
    }

    [Fact]
    public void Adding_a_score_to_a_check_in_ros_does_not_outdate_its_verdicts()
    {
        static string WiringOf(string check) =>
            new Wiring(YamlFile.Parse($"robot: {{rosbridge: {{checks: {{held: {check}}}}}}}", "test")).Of("checks", "held");

        Assert.Equal(WiringOf("/held"), WiringOf("{service: /held, score: -gap}"));
    }

    /// <summary>The interface's default would compile, and silently drop the score.</summary>
    [Fact]
    public void Every_robot_that_wraps_another_passes_the_score_on()
    {
        Assembly[] assemblies = [.. new[] { typeof(Agent), typeof(ProcessRobot), typeof(Project), typeof(PlayControl) }
            .Select(type => type.Assembly)];
        var wrappers = assemblies.SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IRobot)))
            .Where(type => type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
                .Any(field => field.FieldType.IsAssignableTo(typeof(IRobot))))
            .ToList();

        Assert.NotEmpty(wrappers);
        Assert.All(wrappers, type => Assert.Contains(
            type.GetInterfaceMap(typeof(IRobot)).TargetMethods,
            method => method.DeclaringType == type && method.Name.Contains(nameof(IRobot.CheckWithScoreAsync))));
    }
}
