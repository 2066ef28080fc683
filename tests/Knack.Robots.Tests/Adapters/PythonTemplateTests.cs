using static Knack.Robots.Tests.Adapters.Script;

namespace Knack.Robots.Tests.Adapters;

public sealed class PythonTemplateTests
{
    [Fact]
    public async Task Printing_half_a_line_or_a_whole_reply_is_harmless_even_from_a_child_process()
    {
        await using var script = OnTemplate("""
            def check(name):
                print('{"jsonrpc": "2.0", "id": 1, "result": {"success": false}}')
                subprocess.run("cat; printf half", shell=True)
                print("a line", end="")
                return True
            """);

        Assert.True(await script.Robot.CheckAsync("held", Token));
    }

    [Fact]
    public async Task Stop_interrupts_a_move_runs_its_clean_up_and_leaves_the_adapter_usable()
    {
        await using var script = OnTemplate("""
            import os
            def say(word): os.write(2, word + b"\n")
            def behave(name, args, trajectory):
                try:
                    say(b"moving")
                    for _ in range(600): time.sleep(1)
                except Exception:
                    say(b"swallowed")
                finally:
                    say(b"cleaned up")
            def stop(): say(b"halted")
            def check(name): return True
            """);
        await script.InterruptAsync();

        await script.Robot.StopAsync(Token);

        await Task.WhenAll(script.LoggedAsync("halted"), script.LoggedAsync("cleaned up"));
        Assert.True(await script.Robot.CheckAsync("held", Token));
        Assert.DoesNotContain("swallowed", script.Log);
    }

    [Theory]
    [InlineData("async def stop(): pass", "stop is an 'async def'")]
    [InlineData("async def reset(skill, state): pass", "reset is an 'async def'")]
    [InlineData("def reset(skill, state): yield", "reset is a generator")]
    public async Task A_function_that_a_call_would_not_run_is_refused_before_any_request(string function, string words)
    {
        await using var script = OnTemplate($"def check(name): return True\n{function}");

        Assert.Contains(words, await script.CheckFaultAsync());
    }

    [Theory]
    [InlineData("pass", true, null)]
    [InlineData("return False", false, null)]
    [InlineData("raise Failed('force limit')", false, "force limit")]
    public async Task A_behaviour_ends_well_unless_it_says_otherwise(string body, bool ok, string? reason)
    {
        await using var script = OnTemplate($"def behave(name, args, trajectory): {body}");

        Assert.Equal(new(ok, reason), await script.Robot.BehaveAsync(new("push"), Token));
    }

    [Theory]
    [InlineData("pass", "must return True or False, not None")]
    [InlineData("return {'success': False, 'message': 'empty'}", "must return True or False")]
    [InlineData("return False, 'far'", "score must be a number or None, not 'far'")]
    [InlineData("return 0.0, True", "score must be a number or None, not True")]
    [InlineData("return 1 / 0", "ZeroDivisionError")]
    public async Task A_check_that_gives_no_verdict_is_a_fault(string body, string words)
    {
        await using var script = OnTemplate($"def check(name): {body}");

        Assert.Contains(words, await script.CheckFaultAsync());
    }

    [Fact]
    public async Task A_dictionary_of_numbers_is_measures_whatever_their_names_and_types()
    {
        Outside.NumPy();
        await using var script = OnTemplate("""
            import decimal, numpy, types
            def sense(name): return types.MappingProxyType({
                "state": numpy.int64(2), "values": numpy.float32(0.5), "measures": numpy.array(3.0), "time": None,
                "channels": float("nan"), "long": numpy.longdouble(4), "exact": decimal.Decimal(5), "on": numpy.bool_(True)})
            """);

        var sensation = await script.Robot.SenseAsync("camera", Token);

        Assert.Equal(["state", "values", "measures", "time", "channels", "long", "exact", "on"], sensation.Measures.Keys);
        Assert.Equal([2, 0.5, 3, null, null, 4, 5, 1], sensation.Measures.Values);
    }

    [Fact]
    public async Task A_dictionary_in_the_protocol_s_own_form_is_passed_on_as_it_is()
    {
        await using var script = OnTemplate("""
            def sense(name): return {
                "lid": {"state": "open", "confidence": 0.9},
                "slide": {"state": None, "channels": ["f"], "time": [0], "values": [[7]]},
                "camera": {"measures": {"yaw": 3}}}[name]
            """);

        Assert.Equal("open", (await script.Robot.SenseAsync("lid", Token)).State);
        Assert.Equal(["f"], (await script.Robot.SenseAsync("slide", Token)).Recording.Channels);
        Assert.Equal(3, (await script.Robot.SenseAsync("camera", Token)).Measures["yaw"]);
    }

    [Fact]
    public async Task Chosen_parameters_arrive_as_floats_beside_the_fixed_arguments()
    {
        await using var script = OnTemplate("def behave(name, args, trajectory): raise Failed(repr(args))");
        var turn = new Behaviour("turn")
        {
            Args = System.Text.Json.JsonElement.Parse("""{"speed": 2}"""),
            Parameters = [new("degrees", -180, 180), new("depth", 0, 1)],
        };

        var result = await script.Robot.BehaveAsync(
            turn.With(new Dictionary<string, double> { ["degrees"] = -999, ["depth"] = 1e-7 }), Token);

        Assert.Equal("{'speed': 2, 'degrees': -180.0, 'depth': 1e-07}", result.Reason);
    }

    [Fact]
    public async Task Arrays_and_generators_serve_as_recordings()
    {
        await using var script = OnTemplate("""
            from array import array
            def sense(name): return recording(("a", "b"), range(2), (array("d", [t, float("nan")]) for t in range(2)))
            """);

        var sensation = await script.Robot.SenseAsync("slide", Token);

        Assert.Equal([0, double.NaN, 1, double.NaN], sensation.Recording.Values.ToArray());
    }
}
