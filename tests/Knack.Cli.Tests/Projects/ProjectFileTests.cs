using System.Text;
using Knack.Projects;

namespace Knack.Cli.Tests;

public sealed class ProjectFileTests : IDisposable
{
    internal const string Everything = """
        robot:
          process: [python3, robot.py]
        behaviours:
          90: {args: {degrees: 90}}
          no: {timeout: 30}
          on: {grasps: true}
        sensing:
          slide: {channels: [fx], classifier: paper, timeout: 5}
          lid: {reports: [open, closed], suits-grasp: true}
        skills:
          grasping:
            basic: {name: lift, grasps: true, args: [1], timeout: 9}
            success: held
            states: [spine, tête]
            behaviours: [90, no, void]
            sensing: [slide, lid, none]
            forbidden: {no: [closed], on: always}
            target-success: 0.7
            recordings-per-state: 4
            cycle: 90
            aliases: [grab the book]
            paper: {forgetting: 0.1}
          placing:
            basic: void
            success: operator
            needs-grasp: true
            behaviours: [grasping]
        operator: {confirm: true}
        timeout: 60
        max-trips: 3
        learner: paper
        seed: 7
        paper: {forgetting: 0.2, cost: duration}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("latin1", "\r\n")]
    public void Every_key_is_read_and_names_stay_names_however_the_file_is_saved(string encoding, string lineEnd)
    {
        File.WriteAllText(folder["knack.yaml"], Everything.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        using var project = Project.Load(folder.Path);
        var (grasping, placing) = (project.Repertoire.Skills[0], project.Repertoire.Skills[1]);

        Assert.Equal(["90", "no", "on"], project.Repertoire.Behaviours.Select(behaviour => behaviour.Name));
        Assert.Equal("""{"degrees":90}""", project.Repertoire.Behaviours[0].Args.Value.GetRawText());
        Assert.Equal(["spine", "tête"], grasping.States);
        Assert.Equal(
            ("lift", true, 9, 0.7, 4, "90"),
            (grasping.Basic.Name, grasping.Basic.Grasps, grasping.Basic.Timeout.Value.TotalSeconds,
                grasping.TargetSuccess, grasping.RecordingsPerState, grasping.Cycle));
        Assert.Equal([false, true], grasping.Forbidden.Select(rule => rule.States is null));
        Assert.Equal((0.1, 0.2, true), (grasping.Paper.Forgetting, placing.Paper.Forgetting, grasping.Paper.CostByDuration));
        Assert.Equal(
            ("paper", 7, 3),
            (project.File.AgentOptions.Learner.Name, project.File.AgentOptions.Seed, project.File.PlayOptions.MaxTrips));
    }

    [Fact]
    public void Pasted_blanks_and_a_comment_from_a_legacy_editor_change_nothing()
    {
        var pasted = Everything.Replace(": ", ":\u00A0").Replace("\n  ", "\n\u00A0 ");
        folder.Write("knack.yaml", [.. Encoding.Latin1.GetBytes("# tête\n"), .. Encoding.UTF8.GetBytes(pasted)]);
        using var project = Project.Load(folder.Path);

        Assert.Equal(["spine", "tête"], project.Repertoire.Skills[0].States);
    }

    [Fact]
    public void Json_is_read_too()
    {
        folder.Write(
            "knack.yaml", "{\n\t\"skills\": {\"a\": {\"basic\": \"b\",\"success\":\"c\"}},\n\t\"behaviours\": {\"d\": null}\n}");
        using var project = Project.Load(folder.Path);

        Assert.Equal(("b", "d"), (project.Repertoire.Skills[0].Basic.Name, project.Repertoire.Behaviours[0].Name));
    }

    [Theory]
    [InlineData("behaviours:\n  90", "behaviors:\n  90", 3, "Did you mean 'behaviours'?")]
    [InlineData("  on: {grasps", "  no: {grasps", 6, "line 5 too")]
    [InlineData("  on: {grasps", "  void: {}\n  on: {grasps", 6, "built in")]
    [InlineData("  on: {grasps", "  placing: {}\n  on: {grasps", 24, "used twice")]
    [InlineData("timeout: 30", "timeout: -1", 5, "out of range")]
    [InlineData("timeout: 30", "timeout: 30s", 5, "Expected a number")]
    [InlineData("[slide, lid, none]", "[lid,\n      slid]", 17, "Did you mean 'slide'?")]
    [InlineData("[90, no, void]", "[90, placing]", 27, "circular")]
    [InlineData("[90, no, void]", "[grasping]", 15, "itself")]
    [InlineData("[spine, tête]", "[spine, spine]", 14, "listed twice")]
    [InlineData("[spine, tête]", "[]", 16, "needs 'states'")]
    [InlineData("no: [closed]", "no: [clsoed]", 17, "Did you mean 'closed'?")]
    [InlineData("on: always", "lift: always", 17, "only in given states")]
    [InlineData("target-success: 0.7", "target-success: 1", 18, "below 1")]
    [InlineData("degrees: 90", "degrees:90", 4, "blank after the colon")]
    [InlineData("cycle: 90", "cycle: no", 20, "forbidden")]
    [InlineData("cycle: 90", "recordings: {slide: nowhere}", 20, "no folder 'nowhere'")]
    [InlineData("forgetting: 0.1", "forgetting: 2", 22, "from 0 to 1")]
    [InlineData("    success: held\n", "", 12, "'success' is missing")]
    [InlineData("behaviours: [grasping]", "sensing: [slide]", 27, "suits-grasp")]
    [InlineData("[python3, robot.py]", "python3 robot.py", 2, "Expected a list")]
    [InlineData("[python3, robot.py]", "[a]\n  tabletop: {}", 3, "one robot")]
    [InlineData("  lid:", "\tlid:", 9, "tabs")]
    [InlineData("[spine, tête]", "[\"a\\e[2J\", b]", 14, "control characters")]
    public async Task A_fault_is_reported_with_its_line_before_any_robot_moves(
        string right, string wrong, int line, string expected)
    {
        folder.Write(
            "knack.yaml", Everything.Replace("operator", "unused").Replace("unused: {confirm: true}", "").Replace(right, wrong));
        var (check, play) = ((await folder.KnackAsync("check")).Exits(1), (await folder.KnackAsync("play")).Exits(2));

        Assert.All([check.Error, play.Error], error =>
            Assert.Matches($"knack.yaml:{line}: .*{System.Text.RegularExpressions.Regex.Escape(expected)}", error));
        Assert.Single(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void Deep_nesting_and_swelling_aliases_are_refused()
    {
        var bomb = "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 25).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        foreach (var text in new[] { bomb, "skills: " + new string('[', 100_000), new string('#', 5 << 20) })
        {
            folder.Write("knack.yaml", text);
            Assert.Contains("limit", Assert.Throws<InputException>(() => Project.Load(folder.Path)).Message);
        }
    }

    [Fact]
    public void Mutated_files_load_or_are_refused_with_their_place()
    {
        string[] pieces =
            ["{", "}", "[", "]", ": ", ", ", "\n", "\t", "- ", "? ", "&a ", "*a", "!!x ", "\"", "'", "\\", "\0", "~", "1e999",
                "|", "---\n", "%", "void", "NaN"];
        var (random, loaded) = (new Random(8), 0);
        for (var round = 0; round < Fuzz.Rounds(2000); round++)
        {
            var text = new StringBuilder(Everything);
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 12);
                text.Remove(at, random.Next(12)).Insert(at, pieces[random.Next(pieces.Length)], random.Next(3));
            }

            folder.Write("knack.yaml", text.ToString());
            var error = Record.Exception(() =>
            {
                using var project = Project.Load(folder.Path);
                project.File.Robot.Read(project.Repertoire);
                loaded++;
            });
            Assert.True(error is null or InputException { Line: > 0 }, $"{error}\n{text}");
            var named = error?.Message.Split('\n').Where(line => line.Contains(": Unknown key ", StringComparison.Ordinal)) ?? [];
            var surveyed = UnknownKeys.In(folder.Path).SelectMany(message => message.Split('\n'));
            Assert.Empty(named.Except(surveyed));
        }

        Assert.True(loaded > 0);
    }
}
