using System.Globalization;
using System.Text.Json;
using Knack.Common;
using Knack.Export;

namespace Knack.Learning.Tests.Export;

public class RuleExportTests
{
    [Fact]
    public async Task Random_rules_make_the_same_requests_to_the_last_digit_from_run_the_tree_the_json_and_a_pin()
    {
        var (random, reasons) = (new SeededRandom(1), new HashSet<string>());
        for (var trial = 0; trial < 120; trial++)
        {
            var deployment = await RuleSamples.RandomAsync(random);
            var runs = new List<List<string>>();
            for (var seed = 0; seed < 10; seed++)
            {
                runs.Add(await deployment.RunAsync(seed));
                reasons.Add(deployment.Reason ?? runs[seed][^1]);
                Assert.Equal(runs[seed], deployment.Interpret(seed));
                Assert.Equal(runs[seed], deployment.Tick(seed));
            }

            // This agent has neither the learner nor the history.
            var pinned = new Agent(deployment.Agent.Repertoire);
            deployment.Agent.Pin(deployment.Skill);
            pinned.Journal.SavePin(deployment.Skill, deployment.Agent.Journal.PinOf(deployment.Skill));
            Assert.Equal(deployment.Json, PolicyJson.Write(pinned.Export(deployment.Skill)));
            foreach (var (seed, run) in runs.Index())
            {
                Assert.Equal(run, await deployment.RunAsync(seed, pinned));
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
