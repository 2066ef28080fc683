using System.Globalization;
using System.Text.Json;
using Knack.Common;
using Knack.Export;
using Knack.Learning.Tests.Rules;
using Knack.Pins;
using Knack.Policies;

namespace Knack.Learning.Tests.Export;

public class RuleExportTests
{
    [Theory]
    [InlineData("linear")]
    [InlineData("scriptable")]
    [InlineData("all")]
    public async Task Random_rules_make_the_same_requests_to_the_last_digit_from_run_the_tree_the_json_and_a_pin(string forms)
    {
        var functions = forms switch
        {
            "linear" => null,
            "scriptable" => RandomExpressions.Scriptable,
            _ => Enum.GetValues<Function>(),
        };
        var (random, reasons) = (new SeededRandom(1), new HashSet<string>());
        for (var trial = 0; trial < 120; trial++)
        {
            var deployment = await RuleSamples.RandomAsync(random, functions);
            var runs = new List<List<string>>();
            for (var seed = 0; seed < 10; seed++)
            {
                runs.Add(await deployment.RunAsync(seed));
                reasons.Add(deployment.Reason ?? runs[seed][^1]);
                Assert.Equal(runs[seed], deployment.Interpret(seed));
                if (forms != "all")
                {
                    Assert.Equal(runs[seed], deployment.Tick(seed));
                }
            }

            var pinned = deployment.Pinned();
            Assert.Equal(deployment.Json, pinned.Json);
            foreach (var (seed, run) in runs.Index())
            {
                Assert.Equal(run, await pinned.RunAsync(seed));
            }
        }

        string[] endings =
        [
            "success", "failure", "No way is known", "No reading was left", "could not measure", "at most 30 behaviours",
            "unfamiliar",
            "destroy the grasp", "forbidden in the state", "forbidden where", "cannot be sensed now", "was cut short",
        ];
        Assert.All(endings, ending => Assert.Contains(reasons, reason => reason.Contains(ending, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Rules_come_in_a_format_of_their_own_with_nothing_that_passes_for_a_table()
    {
        var json = JsonElement.Parse((await RuleSamples.BarAsync()).Json);

        var skill = json.GetProperty("skills")[0];
        Assert.Equal(2, json.GetProperty("format").GetInt32());
        Assert.All(["sensing", "policy"], field => Assert.Equal(JsonValueKind.Null, skill.GetProperty(field).ValueKind));
    }

    [Theory]
    [InlineData("If x is at most 0.5: turn(degrees = 2 × (yaw - 3)), grasp", 2)]
    [InlineData("If x is at most 0.5: turn(degrees = abs(yaw - 3)), grasp", 3)]
    [InlineData("If nothing has been moved yet: centre, grasp", 3)]
    public async Task A_document_and_a_pin_have_format_3_only_if_their_rules_need_it(string rules, int format)
    {
        var deployment = await RuleSamples.WrittenAsync(rules);
        deployment.Agent.Pin("pick");

        Assert.Equal(format, JsonElement.Parse(deployment.Json).GetProperty("format").GetInt32());
        Assert.Equal(format, Pin.Read("pick", deployment.Agent.Journal.PinOf("pick")).Format);
    }

    [Fact]
    public async Task Rules_that_remember_make_the_same_requests_from_run_the_tree_and_the_json()
    {
        const string look = "look again (or with no reading left: grasp)";
        var deployment = await RuleSamples.WrittenAsync($"""
            If previous feel reads a and feel reads b: grasp(opening = 0.1 × max(x, previous x))
            If x - previous x is at most 0: turn(degrees = -0.5 × turn's last degrees); {look}
            If the last move was turn and feel reads c: centre; {look}
            If possible: turn(degrees = turn's last degrees + (yaw - previous yaw) / x); {look}
            Otherwise: turn(degrees = 40 × sign(yaw)); {look}
            'camera' is read 2 times and averaged.
            After a miss it starts over, for up to 3 tries.
            It takes at most 25 readings.
            """);

        for (var seed = 0; seed < 200; seed++)
        {
            var run = await deployment.RunAsync(seed);
            Assert.Equal(run, deployment.Interpret(seed));
            Assert.Equal(run, deployment.Tick(seed));
        }
    }

    [Fact]
    public async Task A_function_that_scripts_lack_is_drawn_in_the_graph_but_refused_in_a_tree_with_the_way_to_deploy_it()
    {
        var deployment = await RuleSamples.WrittenAsync("If previous x is at most 1: turn(degrees = sqrt(x) / log(2)), grasp");

        Assert.Matches("'sqrt'.*'knack pin'.*'knack run'", Assert.Throws<InputException>(() => deployment.Xml).Message);
        Assert.Contains("1. previous x is at most 1", PolicyGraph.Write(deployment.Export));
        Assert.Contains("degrees = sqrt(x) / log(2), from -180 to 180", PolicyGraph.Write(deployment.Export));
    }

    [Fact]
    public async Task The_deepest_expression_that_can_be_written_can_be_pinned_and_exported()
    {
        var levels = ExpressionParser.MostDepth - 1;
        var value = $"{string.Concat(Enumerable.Repeat("abs(", levels))}x{new string(')', levels)}";
        var deployment = await RuleSamples.WrittenAsync($"Always: turn(degrees = {value}), grasp");
        deployment.Agent.Pin("pick");

        var run = await deployment.RunAsync(1);

        Assert.Equal(3, Pin.Read("pick", deployment.Agent.Journal.PinOf("pick")).Format);
        Assert.Equal(run, deployment.Interpret(1));
        Assert.Equal(run, deployment.Tick(1));
    }

    /// <summary>Each verdict is the one that BehaviorTree.CPP 4.6.2 gave.</summary>
    [Theory]
    [InlineData("a + b > 0", false)]
    [InlineData("r <= a + b", false)]
    [InlineData("a > -1", false)]
    [InlineData("!a && b > 1", false)]
    [InlineData("a + 1 && !b", false)]
    [InlineData("a > 1 ? 1 : -1", false)]
    [InlineData("(a + b) > 0", true)]
    [InlineData("a > (-1)", true)]
    [InlineData("a > 1 && b < 2", true)]
    [InlineData("a > 1 ? a + 1 : b", true)]
    [InlineData("x := a > 1; y := a + 1", true)]
    public void The_stand_in_parser_refuses_the_mixed_operators_that_the_library_refuses(string code, bool loads)
    {
        var error = Record.Exception(() => ScriptParser.Parse(code));

        Assert.Equal(loads ? null : typeof(FormatException), error?.GetType());
    }

    [Theory]
    [InlineData(0, "0.0")]
    [InlineData(360, "360.0")]
    [InlineData(-0.25, "(-0.25)")]
    [InlineData(1.5e-7, "0.00000015")]
    [InlineData(1.25e20, "125000000000000000000.0")]
    public void A_scripts_numbers_are_real_and_have_no_exponent(double value, string expected)
    {
        Assert.Equal(expected, TreeScript.Number(value));
        Assert.Equal(value, double.Parse(expected.Trim('(', ')'), CultureInfo.InvariantCulture));
    }
}
