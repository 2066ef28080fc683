using Knack.Skills;

namespace Knack.Robots.Tests.Adapters;

/// <summary>Arguments, kinds of parameter, poses and seconds between Knack and an adapter.</summary>
public sealed class LineProtocolTests
{
    private const string Echo = """
        while True:
            request = read()
            log(request["method"], json.dumps(request["params"]))
            if request["method"] == "knack.probe": print(json.dumps({"id": request["id"], "error": {"code": -32601}}))
            elif "id" in request: reply(request, {"ok": True, "success": True, "seconds": SECONDS})
        """;

    private static readonly Skill Place = new("place", Behaviour.Void, "in-slot")
    {
        Arguments = [new("slot", 1, 6) { Step = 1 }, new("depth", 0, 2), Parameter.OfChoices("tool", ["soft", "hard"])],
    };

    private static CancellationToken Token => Script.Token;

    [Fact]
    public async Task Only_a_skill_with_arguments_sends_them()
    {
        await using var script = Script.Raw(Echo.Replace("SECONDS", "None"));

        await script.Robot.ResetAsync("pick", null, Token);
        await script.Robot.CheckAsync("held", Token);
        await script.Robot.CheckWithArgumentsAsync("in-slot", SkillArguments.Chosen(Place, null), Token);

        await script.LoggedAsync("""reset {"skill": "pick"}""");
        await script.LoggedAsync("""check {"name": "held"}""");
        await script.LoggedAsync("""check {"name": "in-slot", "arguments": {"slot": 4, "depth": 1.0, "tool": "soft"}}""");
    }

    [Fact]
    public async Task The_test_of_a_robot_sends_valid_steps_choices_and_arguments_and_names_junk_seconds()
    {
        Parameter[] parameters =
        [
            new("taps", 1, 6) { Step = 1 }, new("gap", 0, 2) { Step = 0.5 }, new("stiffness", 1, 10_000) { IsLogarithmic = true },
            Parameter.OfChoices("grip", ["wide", "narrow"]), Parameter.OfChoices("bar", ["10", "20"]),
        ];
        var repertoire = new Repertoire { Skills = [Place with { Basic = new("push") { Parameters = parameters } }] };
        List<Finding> findings = [];
        await using var script = Script.Raw(Echo.Replace("SECONDS", "1.7e9"));

        await new AdapterCheck(script.Robot, repertoire, findings.Add, Token).RunAsync(script.Robot, move: true);

        await script.LoggedAsync(
            """behave {"name": "push", "args": {"taps": 4, "gap": 1.0, "stiffness": 100.0, "grip": "wide", "bar": 10}}""");
        Assert.Equal(["reset place", "behave push", "check in-slot"], findings[2..].Select(each => each.Call));
        Assert.All(findings[2..], each => Assert.Equal(FindingResult.Note, each.Result));
        Assert.StartsWith("done with slot = 4, depth = 1, tool = soft. Its \"seconds\" is 1700000000.0", findings[2].Detail);
        Assert.Contains("grip = wide, bar = 10", findings[3].Detail);
    }

    [Theory]
    [InlineData("4.25", 4.25)]
    [InlineData("0", 0.0)]
    [InlineData("-1", null)]
    [InlineData("1.7e9", null)]
    [InlineData("float('inf')", null)]
    [InlineData("'4 s'", null)]
    [InlineData("True", null)]
    public async Task Sensible_seconds_replace_the_measured_time_exactly_and_others_are_ignored(string sent, double? seconds)
    {
        await using var script =
            Script.Raw($"while True: r = read(); time.sleep(0.02); reply(r, {{'ok': True, 'seconds': {sent}}})");
        var clock = ((IRobot)script.Robot).Clock;

        await script.Robot.BehaveAsync(new("push"), Token);

        Assert.InRange(clock.GetElapsedTime(0).TotalSeconds, seconds ?? 0.02, seconds ?? 120);
    }

    [Fact]
    public async Task A_list_of_seven_is_a_pose_and_a_gap_in_it_makes_it_missing()
    {
        await using var script = Script.OnTemplate(
            "def sense(name): return {'part': (1, 2, 3, 0, 0.6, 0, 0.8), 'lost': [float('nan')] * 7, 'seconds': 5}");

        var answer = await script.Robot.SenseAsync("camera", Token);

        Assert.Equal([new(1, 2, 3, 0, 0.6, 0, 0.8), null], answer.Poses.Values);
        Assert.Equal([new("seconds", 5)], answer.Measures);
    }

    [Theory]
    [InlineData("[1, 2, 3, 0, 0, 0]")]
    [InlineData("[[1, 2, 3], [0, 0, 0, 1]]")]
    [InlineData("{'x': 1}")]
    public async Task A_pose_of_another_form_is_a_fault_that_gives_the_right_one(string pose)
    {
        await using var script = Script.OnTemplate($"def sense(name): return {{'part': {pose}}}");

        var fault = await Assert.ThrowsAsync<RobotFaultException>(async () => await script.Robot.SenseAsync("camera", Token));

        Assert.Contains("'part', or [x, y, z, qx, qy, qz, qw]", fault.Message);
    }

    [Fact]
    public async Task The_template_does_not_even_reset_if_its_check_could_not_hear_the_arguments()
    {
        await using var script = Script.OnTemplate("def reset(skill, state, arguments): print('moved')\ndef check(name): pass");

        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            async () => await script.Robot.ResetWithArgumentsAsync("place", null, SkillArguments.Chosen(Place, null), Token));

        Assert.Contains("Write check(name, arguments)", fault.Message);
        Assert.DoesNotContain("moved", script.Log);
    }
}
