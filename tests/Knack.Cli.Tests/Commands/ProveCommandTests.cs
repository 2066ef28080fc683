using System.Text.Json;
using Knack.Cli.Tests.Discovery;
using Knack.Projects;

namespace Knack.Cli.Tests;

/// <summary><c>play --prove</c> and <c>play --max-actions</c>.</summary>
public sealed class ProveCommandTests : IDisposable
{
    private const string World = """
        states: [open, closed, filled]
        start: [open, closed]
        behaviours: {toggle: {cycle: [open, closed]}, drop: {effects: {open: filled}}}
        sensing: {lid: {reports: [open, closed]}}
        checks: {full: filled}
        """;

    private readonly TempFolder folder = new();

    public ProveCommandTests()
    {
        folder.Write("world.yaml", World);
        folder.Write("knack.yaml", """
            robot: {model: world.yaml}
            behaviours: {toggle: {}}
            sensing: {lid: {reports: [open, closed]}}
            skills: {place: {basic: drop, success: full}}
            """);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_limit_gives_status_1_and_a_diagnosis_only_while_the_skill_is_not_done()
    {
        var cut = await SkillAsync(1, "play", "--max-actions", "10");

        Assert.Equal("limitReached", cut.GetProperty("diagnosis").GetProperty("causes")[0].GetProperty("kind").GetString());
        Assert.Contains("10 robot actions came first", (await folder.KnackAsync("play", "--max-actions", "10")).Out);
        Assert.InRange((await SkillAsync(0, "play", "--max-actions", "5000")).GetProperty("actions").GetInt32(), 20, 300);
    }

    [Fact]
    public async Task A_refutation_lists_the_starts_that_failed_and_show_run_and_pin_agree_with_it()
    {
        (await folder.KnackAsync("play")).Exits(0);
        Assert.Contains("Acceptance test. Proven: 17 of 17", (await folder.KnackAsync("play", "--prove")).Exits(0).Out);
        folder.Write("world.yaml", World.Replace("{cycle: [open, closed]}", "{}"));

        var text = (await folder.KnackAsync("play", "--prove")).Exits(1).Out;

        var shown = await SkillAsync(0, "show");
        var proof = shown.GetProperty("proof");
        var failures = proof.GetProperty("failures").EnumerateArray();
        var failed = failures.Select(each => each.GetProperty("rollout").GetInt64()).ToList();
        Assert.Equal("refuted", proof.GetProperty("verdict").GetString());
        Assert.False(shown.GetProperty("wellTrained").GetBoolean());
        Assert.Matches($"closed +{failed.Count} of {failed.Count} +{failed.Count} missed", text);
        Assert.All(failed, id => Assert.Matches($"{id} +lid: closed +missed", text));
        Assert.Contains("failure, test 2", (await folder.KnackAsync("history", "--id", $"{failed[0]}")).Out);
        Assert.Contains("not well-trained", (await folder.KnackAsync("run", "place")).Error);
        Assert.Contains("toggle", (await folder.KnackAsync("pin", "place")).Exits(0).Out);
    }

    [Fact]
    public async Task A_test_that_the_limit_cuts_short_is_undecided_and_an_old_verdict_does_not_pass_for_a_new_one()
    {
        (await folder.KnackAsync("play")).Exits(0);

        var cut = await SkillAsync(1, "play", "--prove", "--max-actions", "12");
        var finished = await SkillAsync(0, "play", "--prove");

        Assert.Equal("undecided", cut.GetProperty("proof").GetProperty("verdict").GetString());
        Assert.Equal(17, finished.GetProperty("proof").GetProperty("trials").GetInt32());
        Assert.Contains("no new verdict", (await folder.KnackAsync("play", "--prove", "--time", "0.0000001")).Exits(1).Error);
    }

    [Fact]
    public async Task A_test_says_so_if_runs_follow_another_policy_than_it_has_tried()
    {
        (await folder.KnackAsync("play", "--rollouts", "1")).Exits(0);
        (await folder.KnackAsync("pin", "place")).Exits(0);
        (await folder.KnackAsync("play")).Exits(0);

        Assert.Contains("not the pin that runs follow", (await folder.KnackAsync("play", "--prove")).Exits(0).Out);
        (await folder.KnackAsync("pin", "place")).Exits(0);
        Assert.DoesNotContain("not the pin", (await folder.KnackAsync("play", "--prove")).Exits(0).Out);
    }

    [Fact]
    public async Task Skills_that_call_skills_are_each_proven_as_they_stand()
    {
        foreach (var name in new[] { "knack.yaml", "world.yaml" })
        {
            File.Copy(Path.Combine(Outside.Repository, "examples", "05-hierarchy", name), folder[name], overwrite: true);
        }

        var before = (await folder.KnackAsync("play", "--json")).Exits(0).Json.GetProperty("skills").EnumerateArray().ToList();

        var after = (await folder.KnackAsync("play", "--prove", "--json")).Exits(0).Json.GetProperty("skills").EnumerateArray();

        Assert.Equal(before.Select(RulesOf), after.Select(RulesOf));
        Assert.All(after, skill => Assert.Equal("proven", skill.GetProperty("proof").GetProperty("verdict").GetString()));

        static string RulesOf(JsonElement skill) => skill.GetProperty("rules").GetRawText();
    }

    [Fact]
    public async Task No_states_are_discovered_in_the_middle_of_a_test()
    {
        var token = TestContext.Current.CancellationToken;
        folder.Write("knack.yaml", FeltBar.Project);
        using var project = Project.Load(folder.Path);
        var robot = new FeltBar(1).Robot;
        await project.Agent.PlayAsync(robot, new() { Rollouts = 19 }, token);
        var before = project.Agent.Report("pick");

        await project.Agent.PlayAsync(robot, new() { Prove = true }, token);

        var after = project.Agent.Report("pick");
        Assert.Equal(ProofVerdict.Refuted, after.Proof.Verdict);
        Assert.Equal(before.Rules, after.Rules);
        Assert.Empty(after.Discovered);
    }

    [Theory]
    [InlineData("--prove", "has no policy to prove")]
    [InlineData("--prove --rollouts 5", "To limit the test, use 'max-actions'")]
    [InlineData("--prove --no-creativity", "--no-creativity has nothing to act on")]
    [InlineData("--max-actions 5 --actions 5", "Give only one of the two")]
    [InlineData("--max-actions 0", "from 1 up")]
    public async Task What_makes_no_sense_is_refused_with_nothing_played(string flags, string cause)
    {
        Assert.Contains(cause, (await folder.KnackAsync(["play", .. flags.Split(' ')])).Exits(2).Error);
        Assert.Empty((await folder.KnackAsync("history", "--json")).Json.EnumerateArray());
    }

    private async Task<JsonElement> SkillAsync(int status, params string[] args) =>
        (await folder.KnackAsync([.. args, "--json"])).Exits(status).Json.GetProperty("skills")[0];
}
