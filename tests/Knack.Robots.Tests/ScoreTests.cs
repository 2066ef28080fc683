using Knack.Robots.Tests.Adapters;
using Knack.Robots.Tests.Described;
using Knack.Robots.Tests.Rosbridge;

namespace Knack.Robots.Tests;

/// <summary>A check's score, through each way of connecting a robot.</summary>
public sealed class ScoreTests
{
    private const string World = """
        states: [lying, held]
        start: lying
        measures:
          x: {start: 0.5}
          yaw: {start: 178, period: 360}
        behaviours:
          wave: {}
          grasp:
            parameters: [dx, degrees]
            when: {x - dx: [-1, 1], yaw - degrees: [-10, 10]}
            effects: {lying: held}
        checks:
          holding: {states: held, score: SCORE}
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("-0.25", -0.25)]
    [InlineData("3", 3.0)]
    [InlineData("None", null)]
    [InlineData("float('nan')", null)]
    [InlineData("-float('inf')", null)]
    [InlineData("'good'", null)]
    [InlineData("True", null)]
    [InlineData("[1]", null)]
    public async Task A_process_gives_a_number_or_no_score_and_junk_is_no_fault(string sent, double? score)
    {
        await using var script = Script.Raw($"while True: reply(read(), {{'success': False, 'score': {sent}}})");

        var result = await script.Robot.CheckWithScoreAsync("held", Token);

        Assert.Equal((false, score), (result.Success, result.Score));
    }

    [Theory]
    [InlineData("-0.25", "Ok", "success, score")]
    [InlineData("'good'", "Note", "its \"score\" is \"good\", which is ignored")]
    public async Task The_test_of_a_robot_shows_its_score_and_names_junk(string sent, string result, string detail)
    {
        await using var script = Script.Raw($$"""
            while True:
                request = read()
                if "id" in request: reply(request, {"success": True, "score": {{sent}}})
            """);
        List<Finding> findings = [];
        var repertoire = new Repertoire { Skills = [new("grasp", Behaviour.Void, "held")] };
        var withoutProbe = new DelegateRobot(null, null, null, null);

        await new AdapterCheck(script.Robot, repertoire, findings.Add, Token).RunAsync(withoutProbe, move: true);

        var finding = findings.Single(each => each.Call == "check held");
        Assert.Equal(result, $"{finding.Result}");
        Assert.Contains(detail, finding.Detail);
    }

    [Theory]
    [InlineData("True", true, null)]
    [InlineData("False, -2", false, -2.0)]
    [InlineData("False, None", false, null)]
    [InlineData("verdict(True, 0.5)", true, 0.5)]
    [InlineData("{'success': False}", false, null)]
    public async Task A_python_check_returns_a_flag_a_pair_or_a_verdict(string answer, bool success, double? score)
    {
        await using var script = Script.OnTemplate($"def check(name): return {answer}");

        Assert.Equal(new(success, score), await script.Robot.CheckWithScoreAsync("held", Token));
    }

    [Theory]
    [InlineData("fit.quality", """{"success": false, "fit": {"quality": 0.4}}""", 0.4)]
    [InlineData("-distance", """{"success": false, "distance": 0.02}""", -0.02)]
    [InlineData("-distance", """{"success": false, "distance": NaN}""", null)]
    [InlineData("'gaps[0]'", """{"success": false, "gaps": []}""", null)]
    [InlineData("", """{"success": false, "score": 1}""", null)]
    public async Task In_ros_the_score_stands_in_the_field_that_the_project_names(string field, string response, double? score)
    {
        await using var cell = new Cell();
        cell.Bridge.Services["/held"] = _ => Task.FromResult(response);
        var robot = await cell.ConnectAsync($"checks: {{held: {{service: /held, score: {field} }}}}");

        Assert.Equal(new(false, score), await robot.CheckWithScoreAsync("held", Token));
    }

    [Fact]
    public async Task In_ros_a_topic_gives_a_score_too_and_a_misspelt_field_is_a_fault()
    {
        const string Topic = "topic: /held, type: cell/Fit, settle: 0";
        await using var cell = new Cell();
        await using var misspelt = new Cell();
        foreach (var bridge in new[] { cell.Bridge, misspelt.Bridge })
        {
            bridge.Topics["/held"] = "cell/Fit";
            bridge.Latch("/held", """{"data": true, "gap": 0.5}""");
        }

        await cell.ConnectAsync($"checks: {{held: {{{Topic}, score: -gap}}}}");
        await misspelt.ConnectAsync($"checks: {{held: {{{Topic}, score: -gab}}}}");

        Assert.Equal(new(true, -0.5), await cell.Robot.CheckWithScoreAsync("held", Token));
        Assert.Contains("Did you mean 'gap'?", await Cell.FaultAsync(misspelt.Robot.CheckWithScoreAsync("held", Token)));
    }

    [Theory]
    [InlineData("{near: grasp}", 0, -175, true, 0)]
    [InlineData("{near: grasp}", 4.5, -168, false, -5)]
    [InlineData("{near: grasp, floor: -2}", 4.5, -168, false, -2)]
    [InlineData("{of: 1 - 4 * x}", 4.5, 0, false, -1)]
    public async Task A_described_world_scores_by_the_distance_of_a_miss_or_by_a_formula(
        string described, double dx, double degrees, bool success, double score)
    {
        var robot = new DescribedRobot(Worlds.Parse(World.Replace("SCORE", described)));

        var result = await TryAsync(robot, dx, degrees);

        Assert.Equal(success, result.Success);
        Assert.Equal(score, result.Score.Value, 1e-9);
    }

    [Fact]
    public async Task A_described_score_has_its_noise_and_its_gaps_and_does_not_outlast_a_reset()
    {
        var robot = new DescribedRobot(Worlds.Parse(World.Replace("SCORE", "{near: grasp, noise: 0.5, dropout: 0.25}")));
        List<double?> scores = [];
        for (var trial = 0; trial < 1000; trial++)
        {
            scores.Add((await TryAsync(robot, 4.5, 178)).Score);
        }

        await robot.ResetAsync("pick", null, Token);

        Assert.InRange(scores.Count(score => score is null), 200, 300);
        Assert.Equal(-3, scores.Average().Value, 0.1);
        Assert.Equal(0.25, scores.Average(score => (score + 3) * (score + 3)).Value, 0.05);
        Assert.Null((await robot.CheckWithScoreAsync("holding", Token)).Score);
    }

    [Theory]
    [InlineData("{noise: 1}", "Give either 'near'")]
    [InlineData("{near: grasb}", "Did you mean 'grasp'?")]
    [InlineData("{near: wave}", "'wave' never misses")]
    public void A_mistake_in_a_described_score_is_told_with_its_line(string described, string cause)
    {
        var error = Assert.Throws<InputException>(() => Worlds.Parse(World.Replace("SCORE", described)));

        Assert.Equal(13, error.Line);
        Assert.Contains(cause, error.Cause);
    }

    private static async Task<CheckResult> TryAsync(DescribedRobot robot, double dx, double degrees)
    {
        var grasp = new Behaviour("grasp") { Parameters = [new("dx", -10, 10), new("degrees", -180, 180)] };
        await robot.ResetAsync("pick", null, Token);
        await robot.BehaveAsync(grasp.With(new Dictionary<string, double> { ["dx"] = dx, ["degrees"] = degrees }), Token);
        return await robot.CheckWithScoreAsync("holding", Token);
    }
}
