using System.Net;
using System.Text.RegularExpressions;

namespace Knack.Dashboard.Tests;

public class ArgumentPageTests
{
    private static readonly Dictionary<string, string> Sliding = new()
    {
        ["knack.yaml"] = """
            robot: {model: world.yaml}
            skills:
              grasp:
                basic: {name: push, parameters: {distance: {min: 0, max: 200}, tip: {choices: [soft, <i>hard]}}}
                success: in-slot
                rules: grasp.rules
                arguments: {slot: {min: 0, max: 200}, size: {choices: [<b>small, large]}}
            """,
        ["grasp.rules"] = """
            If size is large: push(distance = slot, tip = "<i>hard")
            Otherwise: push(distance = slot, tip = soft)
            """,
        ["world.yaml"] = """
            states: [lying]
            measures: {x: {start: 0}}
            arguments: {slot: {}, size: {choices: [<b>small, large]}}
            behaviours:
              push: {parameters: {distance: {}, tip: {choices: [soft, <i>hard]}}, changes: {x: {by: distance}}, duration: 2}
            checks: {in-slot: {when: {x - slot: [-10, 10]}}}
            """,
    };

    [Fact]
    public async Task Pages_show_arguments_and_choices_by_name_and_as_text()
    {
        await using var site = await Site.OpenAsync(Sliding);
        await site.PlayAsync();
        var large = site.Stored().First(rollout => rollout.Arguments["size"] == "large");

        string[] paths = ["/", "/sensing", "/skill?name=grasp", "/rollouts", $"/rollouts/{large.Id}"];
        var pages = await Task.WhenAll(paths.Select(site.GetAsync));

        Assert.All(pages, page => Assert.DoesNotMatch(@"argument:|<b>small|<i>hard|tip =? ?[01]\b", page));
        var (skill, list, rollout) = (WebUtility.HtmlDecode(pages[2]), pages[3], WebUtility.HtmlDecode(pages[4]));
        Assert.Contains("knack run grasp --with slot=100 --with size=VALUE", skill);
        Assert.Contains("one of <b>small, large", skill);
        Assert.Matches(@"The trials were given 'slot' from [\d.]+ to [\d.]+; 'size' as '<b>small' and 'large'\.", skill);
        Assert.Matches(@"slot [\d.]+, size large", list);
        Assert.Matches(@"(?s)slot [\d.]+, size large.*distance [\d.]+, tip <i>hard", rollout);
    }

    [Fact]
    public void A_plot_names_choices_and_gives_a_logarithmic_parameter_in_its_own_unit()
    {
        Learning.NumberView numbers = new(
            [new("tip", -0.5, 1.5, null, true), new("log(stiffness)", 0, Math.Log(1000), null, true)], [([1, 2], true)], [], []);

        var plot = RegionPlot.Draw(
            numbers, Parameter.OfChoices("tip", ["soft", "hard"]), new("stiffness", 1, 1000) { IsLogarithmic = true });

        var labels = Regex.Matches(plot.ToString(), ">([^<]+)</text>").Select(match => match.Groups[1].Value);
        Assert.Equal(["1", "10", "100", "1000", "soft", "hard"], labels);
    }

    [Theory]
    [InlineData(null, false, "A run takes 5.25 s.")]
    [InlineData(5.251, true, "A run takes 5.25 s. More play may make it quicker.")]
    [InlineData(135.0, false, "A run takes 5.25 s, against 135 s when the skill was first well-trained.")]
    public void The_seconds_a_run_are_compared_with_those_before_only_if_they_differ(double? before, bool mayShrink, string text)
    {
        Assert.Equal(text, Reports.Phrases.RunTime(new(5.25) { SecondsBefore = before, MayShrink = mayShrink }));
    }
}
