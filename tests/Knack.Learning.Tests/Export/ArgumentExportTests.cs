using System.Text.Json;
using System.Xml.Linq;
using Knack.Common;
using Knack.Export;
using Knack.Policies;

namespace Knack.Learning.Tests.Export;

public class ArgumentExportTests
{
    private const string Missing = "(missing)";

    private const string Rules = """
        If tool is hard and slot is at least 100: tap(count = slot / 40, tip = hard), place(goal_x = 0.001 × slot, open = false)
        Otherwise: place(duration = 0.75)
        """;

    private static readonly Skill Fill = new("fill", ArgumentSamples.Behaviours[2], "done")
    {
        Arguments = [new("slot", 0, 200) { Step = 0.1 }, Parameter.OfChoices("tool", ["soft", "hard"])],
    };

    [Fact]
    public async Task Random_skills_with_arguments_steps_and_choices_make_the_same_requests_from_run_the_tree_the_json_and_a_pin()
    {
        var samples = new ArgumentSamples(new SeededRandom(1));
        var requests = new HashSet<string>();
        for (var trial = 0; trial < 40; trial++)
        {
            var skills = samples.Skills();
            var deployment = await RuleSamples.DeployAsync(ArgumentSamples.Behaviours, skills);
            var runs = new List<(Dictionary<string, object> Arguments, List<string> Requests)>();
            for (var seed = 0; seed < 8; seed++)
            {
                deployment.Arguments = samples.ValuesFor(skills[^1].Skill);
                runs.Add((deployment.Arguments, await deployment.RunAsync(seed)));
                requests.UnionWith(runs[seed].Requests);
                Assert.Equal(runs[seed].Requests, deployment.Interpret(seed));
                Assert.Equal(runs[seed].Requests, deployment.Tick(seed));
            }

            var pinned = deployment.Pinned();
            Assert.Equal(deployment.Json, pinned.Json);
            Assert.DoesNotContain("argument:", PolicyGraph.Write(deployment.Export) + deployment.Xml);
            foreach (var (seed, run) in runs.Index())
            {
                pinned.Arguments = run.Arguments;
                Assert.Equal(run.Requests, await pinned.RunAsync(seed));
                Assert.Equal(run.Requests, pinned.Tick(seed));
            }
        }

        string[] signs =
            ["\"depth\":0.1,", "\"tip\":\"01\"", "\"gear\":2.5", "\"open\":true", "+goal_x", "+gap 0.1", "+tool \"is\""];
        Assert.All(signs, sign => Assert.Contains(requests, request => request.Contains(sign, StringComparison.Ordinal)));
    }

    [Fact]
    public void Exact_rules_with_arguments_steps_and_choices_are_read_back_as_the_same_policy()
    {
        var samples = new ArgumentSamples(new SeededRandom(2));
        for (var trial = 0; trial < 500; trial++)
        {
            var skills = samples.Skills();
            var (skill, policy) = skills[^1];
            var names = NamesOf(skill, [.. skills.Select(each => each.Skill)]);
            var text = string.Join('\n', PolicyText.ExactLines(policy, names));

            Assert.DoesNotContain("argument:", text + string.Concat(PolicyText.Lines(policy, skill.Basic)));
            Assert.True(policy.Json == PolicyText.Parse(text, names, text).Json, text);
            Assert.Equal(policy.Json, RulePolicy.Parse(policy.Json).Json);
        }
    }

    [Theory]
    [InlineData(Missing, "soft")]
    [InlineData(200.1, "soft")]
    [InlineData(-0.1, "soft")]
    [InlineData(0.25, "soft")]
    [InlineData(double.NaN, "soft")]
    [InlineData("far", "soft")]
    [InlineData(40.0, Missing)]
    [InlineData(40.0, "blunt")]
    public async Task An_argument_that_a_run_refuses_fails_the_tree_and_the_json_before_any_request(object slot, object tool)
    {
        var deployment = await FillAsync();
        var given = new Dictionary<string, object> { ["slot"] = slot, ["tool"] = tool };
        deployment.Arguments = given.Where(each => each.Value is not Missing).ToDictionary();

        await Assert.ThrowsAsync<InputException>(() => deployment.RunAsync(1));
        Assert.Equal(["failure"], deployment.Tick(1));
        Assert.Equal(["failure"], deployment.Interpret(1));
    }

    [Fact]
    public async Task A_tree_takes_arguments_at_its_ports_and_keeps_a_motions_values_out_of_the_args()
    {
        var deployment = await FillAsync();
        deployment.Arguments = new() { ["slot"] = "130", ["tool"] = "hard" };

        var models = XDocument.Parse(deployment.Xml).Descendants("TreeNodesModel").Elements("SubTree");
        var ports = models.Select(tree => string.Join(' ', tree.DescendantsAndSelf().Attributes().Select(each => each.Value)));

        Assert.Equal(["run_fill slot double tool std::string", "skill_fill slot double tool std::string"], ports);
        Assert.Equal(
            [
                """Behave tap {"count":3,"depth":-0.05,"stiffness":100,"tip":"hard"}""",
                """Behave place {"open":false} +goal_x 0.13 +duration 1""",
                "Check done +slot 130 +tool \"hard\"",
            ],
            deployment.Tick(1).SkipLast(1));
    }

    [Fact]
    public async Task The_graph_and_the_rules_name_arguments_steps_and_choices()
    {
        var deployment = await FillAsync();

        var graph = PolicyGraph.Write(deployment.Export);
        var rules = deployment.Agent.ExportRules("fill");

        string[] drawn = ["slot: 0 to 200 in steps of 0.1", "tool is hard", "tip = hard", "from 1 to 6 in steps of 1"];
        Assert.All(drawn, text => Assert.Contains(text, graph));
        Assert.Contains("#   tool, an argument, which is soft or hard\n", rules);
        Assert.Contains("count = 1 to 6 in steps of 1", rules);
        Assert.Equal(deployment.Export.Root.Policy.Id, PolicyText.Parse(rules, NamesOf(Fill, [Fill])).Id);
    }

    [Fact]
    public async Task A_skill_whose_rules_ignore_its_argument_is_still_no_table_since_its_check_hears_it()
    {
        var skill = new Skill("fill", new("drop"), "done") { Arguments = [new("slot", 0, 200)] };
        var deployment = await RuleSamples.DeployAsync([], [(skill, RulePolicy.BasicOnly)]);
        deployment.Arguments = new() { ["slot"] = 7.5 };

        Assert.Equal(3, JsonElement.Parse(deployment.Json).GetProperty("format").GetInt32());
        Assert.Contains("Check done +slot 7.5", deployment.Tick(1));
    }

    private static RuleNames NamesOf(Skill skill, Skill[] all) =>
        DeclaredNames.Of(new() { Behaviours = ArgumentSamples.Behaviours, Sensing = RuleSamples.Sensing, Skills = all }, skill);

    private static Task<Deployment> FillAsync() =>
        RuleSamples.DeployAsync(ArgumentSamples.Behaviours, [(Fill, PolicyText.Parse(Rules, NamesOf(Fill, [Fill])))]);
}
