using System.Net;
using System.Text.RegularExpressions;
using Knack.Policies;

namespace Knack.Dashboard.Tests;

public class PolicyPageTests
{
    [Fact]
    public async Task What_play_changed_in_written_rules_is_told_as_text()
    {
        var files = Projects.Bar("<b>");
        files["knack.yaml"] = files["knack.yaml"].Replace("max-readings: 3", "max-readings: 3, rules: bar.rules");
        files["bar.rules"] = "If 15 < \"<b>\" < 45: lift\nOtherwise: turn(degrees = ? * (\"<b>\" - ?)); look again";
        await using var site = await Site.OpenAsync(files);
        await site.PlayAsync();

        var page = await site.GetAsync(Links.Skill("grasp"));

        Assert.Contains("the origin of '<b>' in 'degrees' was found to be", WebUtility.HtmlDecode(page));
        Assert.DoesNotContain("'<b>'", page);
    }

    [Fact]
    public void Each_rule_is_a_branch_that_ends_in_the_basic_behaviour_another_look_or_a_stop()
    {
        static Condition[] Reads(string state) => [new StateIs("look", [state])];
        RulePolicy policy = new(
            [
                new(Reads("spine"), []),
                new(Reads("head"), [new("turn"), new("push")]) { LookAgainAfter = 1 },
                new([], []) { Declines = true },
            ],
            maxReadings: 3);

        var branches = PolicyFlow.Draw(policy, new("lift")).ToString().Split("<li>").Skip(1).Select(TextOf);

        Assert.Equal(
            [
                "If look reads spine lift",
                "If look reads head turn ↺ look again or, with no reading left push lift",
                "Otherwise no way known, so stop It takes at most 3 readings.",
            ],
            branches);
    }

    [Fact]
    public void Expressions_and_what_a_run_remembers_are_worded_as_in_the_rules()
    {
        Measured sharpness = new("lens", "sharpness");
        Condition worse = new Between(sharpness - sharpness with { IsPrevious = true }, null, 0);
        Dictionary<string, Formula> back = new() { ["microns"] = new(-0.5 * new Sent("step", "microns"), -9, 9) };
        RulePolicy policy = new([new([new LastMoveIs("step"), worse], [new("step", back)])]);

        var branch = TextOf(PolicyFlow.Draw(policy, new("lift")).ToString().Split("<li>")[1]);

        Assert.Equal(
            "If the last move was step and sharpness - previous sharpness is at most 0 "
                + "step(microns = -0.5 × step's last microns) lift",
            branch);
    }

    [Fact]
    public async Task With_measures_the_pages_show_the_rules_the_tries_the_effects_and_the_numbers_that_were_sent()
    {
        await using var site = await Site.OpenAsync(Projects.Bar());
        await site.PlayAsync();
        var tries = site.Stored().Where(rollout => rollout.Steps.Any(step => step.Kind == StepKind.Basic)).ToList();

        var page = await site.GetAsync("/skill?name=grasp");

        Assert.Matches(@"turn\(degrees = .*yaw", TextOf(Section(page, "policy")));
        Assert.Matches(@"'lift' works where yaw is", TextOf(Section(page, "region")));
        Assert.Matches("class='region' d='M", page);
        Assert.Contains("marks success'><circle", page);
        Assert.Matches("turn moves yaw by .*degrees", TextOf(Section(page, "effects")));
        Assert.Contains("grasp uses turn", await site.GetAsync("/"));
        Assert.Contains("light by rollout", await site.GetAsync("/sensing"));
        var turned = tries.Last(rollout => rollout.Preparation is ["turn"]);
        var sent = PolicyText.Number(turned.Steps.Single(step => step.Name == "turn").Values["degrees"]);
        Assert.Matches($"camera found yaw .* turn degrees {sent} ", TextOf(await site.GetAsync($"/rollouts/{turned.Id}")));
    }

    [Fact]
    public async Task The_pages_give_no_figure_before_a_trial_and_then_say_what_is_refused_and_covered()
    {
        var files = Projects.Bar();
        files["knack.yaml"] =
            files["knack.yaml"].Replace("max-readings: 3", "max-readings: 3, forbidden: {turn: {yaw: {min: 100, max: 180}}}");
        await using var site = await Site.OpenAsync(files);
        await site.PlayAsync(1);
        Assert.Contains("no figure yet", await site.GetAsync("/"));
        Assert.Contains("Estimated success – no figure yet", TextOf(await site.GetAsync("/skill?name=grasp")));

        await site.PlayAsync(80);

        var page = await site.GetAsync("/skill?name=grasp");
        Assert.Matches(@"Starts refused [123]\d%", TextOf(page));
        Assert.Matches(@"\d+ of \d+, [123]\d% refused .* covers starts .* 'yaw' from", TextOf(Section(page, "policy")));
        Assert.Matches(@"refuses [123]\d% of starts", await site.GetAsync("/"));
    }

    [Fact]
    public async Task A_skill_that_discovers_its_states_is_not_told_to_collect_recordings()
    {
        var files = Projects.Book(recordings: true);
        files["knack.yaml"] = Regex.Replace(files["knack.yaml"], @"""states"":\[.*?\]", "\"states\":\"discover\"");
        await using var site = await Site.OpenAsync(files);

        var page = await site.GetAsync("/sensing");

        Assert.Contains("Nothing discovered here", page);
        Assert.DoesNotContain("knack collect", page);
    }

    [Fact]
    public async Task Cells_are_compared_once_there_are_two_and_the_history_is_filtered_by_cell()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(4, cell: "left");
        Assert.DoesNotContain("id=\"cells\"", await site.GetAsync("/"));

        await site.PlayAsync(3, cell: "right");

        var actions = site.Stored().Take(4).Sum(rollout => rollout.Actions);
        Assert.Matches($"left 4 {actions} .* right 3 ", TextOf(Section(await site.GetAsync("/"), "cells")));
        var listed = Regex.Matches(await site.GetAsync("/rollouts?cell=right"), "id=\"rollout-(\\d+)");
        Assert.Equal(["7", "6", "5"], listed.Select(match => match.Groups[1].Value));
    }

    [Fact]
    public async Task A_pin_shows_with_its_runs_and_with_its_own_rules_once_something_better_is_known()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(1);
        await site.PinAndRunAsync(0);
        await site.PlayAsync();
        Assert.Contains("pinned, better known", await site.GetAsync("/"));
        Assert.Contains("The pinned policy", await site.GetAsync("/skill?name=grasp"));

        await site.PinAndRunAsync(5);

        var use = TextOf(Section(await site.GetAsync("/skill?name=grasp"), "use"));
        Assert.Contains("5 of 5 recorded runs", use);
        Assert.DoesNotContain("The pinned policy", use);
        Assert.Equal(5, Regex.Count(await site.GetAsync("/rollouts"), ">in use<"));
    }

    private static string Section(string page, string id) => page.Split($"id=\"{id}\"")[1].Split("</section>")[0];

    private static string TextOf(string markup) => WebUtility.HtmlDecode(Regex.Replace(markup, @"(<[^>]*>|\s)+", " ")).Trim();
}
