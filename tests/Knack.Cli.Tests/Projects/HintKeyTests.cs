using System.Text;
using Knack.Projects;

namespace Knack.Cli.Tests;

/// <summary>The keys by which a user tells what they know: taught, follows, changes and rules.</summary>
public sealed class HintKeyTests : IDisposable
{
    private const string Hinted = """
        robot: {model: world.yaml}
        behaviours:
          turn:
            parameters: {degrees: {min: -90, max: 90, follows: yaw}}
            changes: [yaw, lid]
          wait: {changes: []}
          wave: {}
        sensing:
          camera: {measures: [x, yaw]}
          laser: {measures: [x]}
          lid: {reports: [lying, held]}
        skills:
          pick:
            basic:
              name: grasp
              parameters:
                dx: {min: -1, max: 1, taught: 0.25, follows: camera.x}
            success: holding
        """;

    private const string World = """
        states: [lying, held]
        start: lying
        measures: {x: {start: [0.2, 0.3]}, yaw: {start: [0, 1]}}
        behaviours:
          turn: {parameters: [degrees]}
          wait: {}
          wave: {}
          grasp: {parameters: [dx], when: {dx: [0.1, 0.4]}, effects: {lying: held}}
        sensing: {camera: {measures: [x, yaw]}, laser: {measures: [x]}, lid: {}}
        checks: {holding: held}
        """;

    private const string WithRules = Hinted + "\n    rules: pick.rules";

    private readonly TempFolder folder = new();

    public HintKeyTests()
    {
        folder.Write("knack.yaml", Hinted);
        folder.Write("world.yaml", World);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Hints_are_read_and_an_empty_list_of_changes_differs_from_none()
    {
        using var project = Project.Load(folder.Path);
        var behaviours = project.Repertoire.Behaviours;
        var basic = project.Repertoire.Skills[0].Basic;

        Assert.Equal(new Parameter("dx", -1, 1) { Taught = 0.25, Follows = "camera.x" }, basic.Parameters[0]);
        Assert.Equal("yaw", behaviours[0].Parameters[0].Follows);
        Assert.Equal(["yaw", "lid"], behaviours[0].Changes);
        Assert.Empty(behaviours[1].Changes);
        Assert.Null(behaviours[2].Changes);
    }

    [Theory]
    [InlineData("taught: 0.25", "taught: 2", 17, "outside its range, -1 to 1")]
    [InlineData("taught: 0.25", "taught: NaN", 17, "out of range")]
    [InlineData("taught: 0.25", "tought: 0.25", 17, "Did you mean 'taught'?")]
    [InlineData("follows: yaw", "taught: 0", 4, "'turn' is only a preparation")]
    [InlineData("follows: yaw", "follows: yav", 4, "Unknown measure 'yav'. Did you mean 'yaw'?")]
    [InlineData("follows: camera.x", "follows: x", 17, "Write one of 'camera.x' and 'laser.x'.")]
    [InlineData("follows: camera.x", "follows: camra.x", 17, "Did you mean 'camera.x'?")]
    [InlineData("follows: camera.x", "follows: camera", 17, "'camera' is a sensing action")]
    [InlineData("success: holding", "success: holding\n    sensing: [lid]", 17, "No sensing action that can be used here")]
    [InlineData("[yaw, lid]", "[yaw,\n      lit]", 6, "Unknown measure or sensing action 'lit'. Did you mean 'lid'?")]
    [InlineData("success: holding", "success: holding\n    rules: gone.rules", 19, "There is no file 'gone.rules'.")]
    [InlineData("success: holding", "success: holding\n    rules: .", 19, "is a folder")]
    [InlineData("success: holding", "success: holding\n    rules: [turn, grasp]", 19, "'rules' names a file")]
    public void A_mistake_is_told_with_its_line(string right, string wrong, int line, string cause)
    {
        folder.Write("knack.yaml", Hinted.Replace(right, wrong));

        var error = Assert.Throws<InputException>(() => Project.Load(folder.Path));

        Assert.Equal((folder["knack.yaml"], line), (error.File, error.Line));
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("latin1", "\n")]
    public void Rules_are_the_same_text_however_their_file_is_saved(string encoding, string lineEnd)
    {
        const string Text = "# tête\ngrasp(dx = 0.25)\n";
        folder.Write("knack.yaml", WithRules);
        File.WriteAllText(folder["pick.rules"], Text.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));

        using var project = Project.Load(folder.Path);

        Assert.Equal(Text, project.Repertoire.Skills[0].Rules.Text);
        Assert.Equal(folder["pick.rules"], project.Repertoire.Skills[0].Rules.Source);
    }

    [Theory]
    [InlineData(2_000_000, 'a', "larger than the limit of 1 MB")]
    [InlineData(100, '\0', "not a text file")]
    public void A_file_that_cannot_hold_rules_is_refused(int length, char filling, string cause)
    {
        folder.Write("knack.yaml", WithRules);
        folder.Write("pick.rules", $"PK{new string(filling, length)}PK");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Project.Load(folder.Path)).Cause);
    }

    [Fact]
    public async Task A_pin_keeps_its_taught_value_and_is_deployed_without_the_file_of_rules()
    {
        (await folder.KnackAsync("play")).Exits(0);
        (await folder.KnackAsync("pin", "pick")).Exits(0);
        folder.Write("knack.yaml", WithRules.Replace("taught: 0.25", "taught: 0.9"));

        (await folder.KnackAsync("run", "pick")).Exits(0);
        Assert.Contains("runs without its rules", (await folder.KnackAsync("check")).Exits(0).Error);
        Assert.Contains("There is no file 'pick.rules'", (await folder.KnackAsync("play")).Exits(2).Error);
        Assert.Contains("\"default\": 0.25", (await folder.KnackAsync("export", "pick", "--format", "json")).Exits(0).Out);
        using var project = Project.Load(folder.Path);
        var pin = project.Agent.Pins.Of("pick");
        Assert.Equal(3, pin.Format);
        Assert.Equal(new Parameter("dx", -1, 1) { Taught = 0.25 }, pin.Skills[0].Basic.Parameters[0]);
    }

    [Fact]
    public async Task Editing_hints_leaves_the_proof_standing()
    {
        var before = (await folder.KnackAsync("play", "--json")).Exits(0).Json.GetProperty("skills")[0];
        folder.Write("knack.yaml", Hinted.Replace("0.25, follows: camera.x", "0.3, follows: yaw").Replace("[yaw, lid]", "[x]"));

        var after = (await folder.KnackAsync("play", "--json")).Exits(0).Json;

        Assert.Empty(after.GetProperty("changes").EnumerateArray());
        var skill = after.GetProperty("skills")[0];
        Assert.True(skill.GetProperty("wellTrained").GetBoolean());
        Assert.Equal(before.GetProperty("rollouts").GetInt32(), skill.GetProperty("rollouts").GetInt32());
    }

    [Theory]
    [InlineData("rules", "behaviours: {wave: {}}", "basic: grasp, rules: pick.rules")]
    [InlineData("changes", "behaviours: {wave: {changes: []}}", "basic: grasp")]
    [InlineData("taught", "", "basic: {name: grasp, parameters: {dx: {min: 0, max: 1, taught: 0}}}")]
    [InlineData("follows", "", "basic: {name: grasp, parameters: {dx: {min: 0, max: 1, follows: x}}}")]
    public void The_paper_learner_refuses_each_key(string key, string behaviours, string skill)
    {
        folder.Write("pick.rules", "");
        const string Sensing = "sensing: {laser: {measures: [x]}}";
        folder.Write("knack.yaml", $"{behaviours}\n{Sensing}\nskills: {{pick: {{{skill}, success: a}}}}");
        using var project = Project.Load(folder.Path);

        Assert.Equal(key, Learners.Paper.Unsupported(project.Repertoire, project.Repertoire.Skills[0]));
    }

    [Fact]
    public void Cells_that_play_must_agree_on_the_text_of_the_rules_and_not_on_its_path()
    {
        Dictionary<string, string> SetupWith(string file, string text, AgentOptions learning)
        {
            folder.Write("knack.yaml", WithRules.Replace("pick.rules", file));
            folder.Write(file, text);
            using var project = Project.Load(folder.Path);
            return project.File.CellSetup(project.Repertoire, learning);
        }

        var theirs = SetupWith("pick.rules", "grasp(dx = 0.2)\n", new());

        CellSetup.RequireAgreement(SetupWith("mine.rules", "grasp(dx = 0.2)\r\n", new()), "left", theirs, "knack.yaml");
        CellSetup.RequireAgreement(SetupWith("pick.rules", "grasp(dx = 0.3)\n", learning: null), "left", theirs, "knack.yaml");
        var edited = SetupWith("pick.rules", "grasp(dx = 0.3)\n", new());
        var error = Assert.Throws<InputException>(() => CellSetup.RequireAgreement(edited, "left", theirs, "knack.yaml"));
        Assert.Contains("rules of pick", error.Cause);
    }
}
