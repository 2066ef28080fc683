using System.Text.RegularExpressions;

namespace Knack.Cli.Tests;

public sealed partial class UnknownKeyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Check_names_every_unknown_key_of_the_project_and_its_world_with_its_line_and_a_suggestion()
    {
        folder.Write("knack.yaml", """
            robot: {modle: world.yaml}
            behaviors:
              turn: {timout: 3, parameters: {angle: {min: 0, mxa: 1}}}
            sensing:
              lid: {report: [open, closed], colour: red}
            skills:
              fill: {basic: {name: drop, grasp: true}, sucess: full}
            operator: {confrim: true}
            """);
        folder.Write("world.yaml", """
            states: [open, closed]
            strat: open
            behaviours: {turn: {efects: {closed: open}}, drop: {durration: 2}}
            sensing: {lid: {misraed: 0.1}}
            """);

        Assert.Equal(
            [
                "knack.yaml:1 modle model", "knack.yaml:2 behaviors behaviours", "knack.yaml:3 timout timeout",
                "knack.yaml:3 mxa max", "knack.yaml:5 report reports", "knack.yaml:5 colour ", "knack.yaml:7 sucess success",
                "knack.yaml:7 grasp grasps", "knack.yaml:8 confrim confirm", "world.yaml:2 strat start",
                "world.yaml:3 efects effects", "world.yaml:3 durration duration", "world.yaml:4 misraed misread",
            ],
            await ProblemsAsync());
    }

    [Fact]
    public async Task Other_faults_hide_no_later_key_and_what_follows_from_a_wrong_key_is_not_told()
    {
        folder.Write("knack.yaml", """
            seed: many
            motions: {lift: {demonstration: missing.csv}}
            skills:
              first: {basic: lift, verdict: held}
              second: {basic: lift, success: held, sucess: held, max-tries: -1, paper: {forgeting: 0}}
            """);

        var problems = await ProblemsAsync();

        Assert.Contains("knack.yaml:1: Expected a number", problems[0]);
        Assert.Equal(
            [
                "knack.yaml:2 demonstration demonstrations", "knack.yaml:4 verdict ", "knack.yaml:5 sucess success",
                "knack.yaml:5 forgeting forgetting",
            ],
            problems[1..]);
    }

    [Fact]
    public async Task Keys_of_the_bridge_are_named_too_and_one_behind_an_alias_only_once()
    {
        folder.Write("knack.yaml", """
            robot:
              rosbridge:
                rest: none
                behaviours: {lift: {service: /lift, argz: {}}, a: /a, b: /b}
                checks: {held: {servce: /held}}
            behaviours: {a: &same {timout: 1}, b: *same}
            skills: {grasp: {basic: lift, success: held}}
            """);

        Assert.Equal(
            ["knack.yaml:3 rest reset", "knack.yaml:4 argz args", "knack.yaml:5 servce service", "knack.yaml:6 timout timeout"],
            await ProblemsAsync());
    }

    [GeneratedRegex(@"^.*?(\w+\.yaml:\d+): Unknown key '(.*?)'\. (?:Did you mean '(.*)'\?|Use one of: .*)$")]
    private static partial Regex UnknownKey();

    /// <summary>An unknown key is shortened to its place, its spelling and the suggestion.</summary>
    private async Task<List<string>> ProblemsAsync() =>
    [
        .. (await folder.KnackAsync("check", "--json")).Exits(1).Json.GetProperty("problems").EnumerateArray()
            .Select(problem => UnknownKey().Replace(problem.GetString(), "$1 $2 $3")),
    ];
}
