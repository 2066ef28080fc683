using Knack.Projects;

namespace Knack.Cli.Tests;

/// <summary>The keys <c>undo</c> and <c>starts</c>, wherever a project is read or compared.</summary>
public sealed class UndoKeyTests : IDisposable
{
    private const string Plain = """
        robot: {model: world.yaml}
        behaviours:
          turn: {parameters: {degrees: {min: -180, max: 180}}, timeout: 7}
        sensing:
          camera: {measures: {x: {min: 0, max: 1}, yaw: {period: 360, min: -180, max: 180}}}
          hand: {reports: [lying, held]}
        skills:
          other: {basic: grasp, success: holding}
          pick:
            basic: grasp
            success: holding
        """;

    private const string Undo = "undo: put-back", Starts = "starts: {x: {min: 0.2, max: 0.3}, hand: [lying]}";
    private const string Undoing = $"{Plain}\n    {Undo}\n    {Starts}";

    private const string World = """
        states: [lying, held]
        start: lying
        measures: {x: {start: [0.2, 0.3]}, yaw: {start: [0, 10], period: 360}}
        behaviours:
          turn: {parameters: [degrees], changes: {yaw: {by: degrees}}}
          grasp: {effects: {lying: held}}
          put-back: {effects: {held: lying}}
        sensing: {camera: {measures: [x, yaw]}, hand: {}}
        checks: {holding: held}
        """;

    private readonly TempFolder folder = new();

    public UndoKeyTests()
    {
        folder.Write("knack.yaml", Undoing);
        folder.Write("world.yaml", World);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Ranges_and_states_are_read_and_a_range_may_cross_the_wrap()
    {
        var skill = Pick(Undoing.Replace("hand: [lying]", "hand: [lying], yaw: {min: 170, max: 190}"));

        Assert.Equal("put-back", skill.Undo.Name);
        Assert.Equal([new("x", 0.2, 0.3), new MeasureRange("yaw", 170, 190)], skill.Starts.Ranges);
        Assert.Equal(["lying"], skill.Starts.States["hand"]);
    }

    [Fact]
    public void A_preparation_undoes_with_its_own_settings_once_args_fix_its_parameters()
    {
        var undo = Pick(Undoing.Replace(Undo, "undo: {name: turn, args: {degrees: 90}}")).Undo;

        Assert.Equal((TimeSpan.FromSeconds(7), 90), (undo.Timeout, undo.Args.Value.GetProperty("degrees").GetInt32()));
        Assert.Empty(undo.Parameters);
    }

    [Fact]
    public void An_undoing_names_its_choice_and_keeps_to_the_steps()
    {
        string With(string args) => Undoing
            .Replace("degrees: {min: -180, max: 180}", "degrees: {min: -180, max: 180, step: 90}, grip: {choices: [soft, hard]}")
            .Replace(Undo, $"undo: {{name: turn, args: {{{args}}}}}");

        Assert.Equal("hard", Pick(With("degrees: 90, grip: hard")).Undo.Args.Value.GetProperty("grip").GetString());
        Assert.Contains("one of soft, hard", Assert.Throws<InputException>(() => Pick(With("degrees: 90, grip: 1"))).Message);
        Assert.Contains("in steps of 90", Assert.Throws<InputException>(() => Pick(With("degrees: 45, grip: soft"))).Message);
    }

    [Fact]
    public void A_taught_motion_undoes_with_its_path()
    {
        folder.Write("down.csv", "time,z\n" + string.Concat(Enumerable.Range(0, 50).Select(i => $"{i},{50 - i}\n")));

        Assert.NotNull(Pick($"{Undoing}\nmotions: {{put-back: {{demonstrations: [down.csv]}}}}").Undo.Trajectory);
    }

    [Theory]
    [InlineData(Undo, "undo: other", 12, "'other' is a skill")]
    [InlineData(Undo, "undo: turn", 12, "Give 'degrees' a fixed value under 'args'")]
    [InlineData(Undo, "undo: {name: drop, parameters: {z: {min: 0, max: 1}}}", 12, "Give 'z' a fixed value under 'args'")]
    [InlineData(Undo, "undo: {name: turn, args: {degrees: 900}}", 12, "out of range")]
    [InlineData(Undo, "undo: {timeout: 3}", 12, "'name' is missing")]
    [InlineData(Undo, "undo: {name: put-back, changes: [yav]}", 12, "Did you mean 'yaw'?")]
    [InlineData(Undo, "udno: put-back", 12, "Did you mean 'undo'?")]
    [InlineData(Starts, "forbidden: {put-back: always}", 13, "only in given states or ranges")]
    [InlineData(Starts, "starts: {x: {min: 0.2}}", 13, "Give both 'min' and 'max'")]
    [InlineData(Starts, "starts: {x: {min: 0.4, max: 0.2}}", 13, "must not be above")]
    [InlineData(Starts, "starts: {x: {min: 0.4, max: 2}}", 13, "beyond the 'min' or 'max' of the measure 'x'")]
    [InlineData(Starts, "starts: {yaw: {min: 0, max: 400}}", 13, "repeats after 360")]
    [InlineData(Starts, "starts:\n      yav: {min: 0, max: 1}", 14, "Unknown measure 'yav'. Did you mean 'yaw'?")]
    [InlineData(Starts, "starts: {x: [0.2, 0.3]}", 13, "'x' is a measure, so give it a range")]
    [InlineData(Starts, "starts: {x: 0.2}", 13, "Give a measure one range")]
    [InlineData(Starts, "starts: {hand: {min: 0, max: 1}}", 13, "'hand' is a sensing action with states")]
    [InlineData(Starts, "starts: {camera: [near]}", 13, "name its measures")]
    [InlineData(Starts, "starts: {hnad: [lying]}", 13, "Did you mean 'hand'?")]
    [InlineData(Starts, "starts: {hand: []}", 13, "at least one state")]
    [InlineData(Starts, "starts:\n      hand:\n        - lieing", 15, "Did you mean 'lying'?")]
    [InlineData(Starts, "starts: {hand: [lying]}\n    sensing: [camera]", 13, "The skill cannot use 'hand'")]
    public void A_mistake_is_told_with_its_line(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Pick(Undoing.Replace(right, wrong)));

        Assert.Contains(cause, error.Cause);
        Assert.Equal((folder["knack.yaml"], line), (error.File, error.Line));
    }

    [Fact]
    public void A_program_is_told_the_same_mistakes_by_their_path()
    {
        var skill = new Skill("pick", new("grasp"), "held") { Undo = Behaviour.Void, Starts = new() { Ranges = [new("x", 0)] } };
        var repertoire = new Repertoire { Sensing = [new("camera") { Measures = [new("x")] }], Skills = [skill] };

        Assert.StartsWith("skills.pick.starts.x: Give both", Assert.Throws<InputException>(() => new Agent(repertoire)).Message);
    }

    [Theory]
    [InlineData(Undo, "", 0, "'starts' of 'pick' has no effect")]
    [InlineData(Undo, "undo: put-bak", 1, "The world has no behaviour 'put-bak'. Did you mean 'put-back'?")]
    [InlineData("  basic: grasp", "  basic: {name: grasp, grasps: true}\n    forbidden: {put-back: [lying]}", 0, "never undo")]
    public async Task Check_names_what_would_keep_the_keys_from_working(string right, string wrong, int status, string text)
    {
        folder.Write("knack.yaml", Undoing.Replace(right, wrong));

        Assert.Contains(text, (await folder.KnackAsync("check")).Exits(status).Error);
    }

    [Fact]
    public async Task The_paper_learner_refuses_to_play_with_an_undoing()
    {
        folder.Write("knack.yaml", "robot: {model: world.yaml}\nskills: {pick: {basic: grasp, success: holding, undo: void}}");

        Assert.Contains("cannot honour 'undo'", (await folder.KnackAsync("play", "--learner", "paper")).Exits(2).Error);
    }

    [Fact]
    public async Task Check_names_a_state_that_only_the_undoing_leads_to_and_the_project_lacks()
    {
        var world = World.Replace("[lying, held]", "[lying, held, tipped]");
        folder.Write("world.yaml", world.Replace("held: lying", "held: tipped"));

        Assert.Contains("'hand' can read 'tipped'", (await folder.KnackAsync("check")).Exits(1).Error);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData(", put-back: /put_back", 0)]
    public async Task Behind_rosbridge_the_undoing_needs_its_own_entry(string entry, int status)
    {
        folder.Write("knack.yaml", $$"""
            robot: {rosbridge: {reset: none, behaviours: {grasp: /grasp{{entry}} }, checks: {holding: /holding} } }
            skills: {pick: {basic: grasp, success: holding, undo: put-back} }
            """);

        var result = (await folder.KnackAsync("check")).Exits(status);

        Assert.Equal(status == 1, result.Error.Contains("put-back", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Adding_the_keys_is_told_and_leaves_a_pin_and_its_export_as_they_were()
    {
        folder.Write("knack.yaml", Plain);
        (await folder.KnackAsync("play", "pick")).Exits(0);
        (await folder.KnackAsync("pin", "pick")).Exits(0);
        var export = (await folder.KnackAsync("export", "pick", "--format", "json")).Exits(0).Out;
        folder.Write("knack.yaml", Undoing);

        var shown = (await folder.KnackAsync("show", "pick", "--json")).Exits(0).Json;
        (await folder.KnackAsync("run", "pick", "--record")).Exits(0);

        var pin = shown.GetProperty("skills")[0].GetProperty("pin");
        Assert.True(pin.GetProperty("current").GetBoolean());
        Assert.Empty(pin.GetProperty("conflicts").EnumerateArray());
        Assert.Contains("Added key 'undo' of 'pick'.", shown.GetProperty("changes").EnumerateArray().Select(each => $"{each}"));
        Assert.Equal(export, (await folder.KnackAsync("export", "pick", "--format", "json")).Out);
        Assert.DoesNotContain("put-back", (await folder.KnackAsync("history", "--steps")).Out);
    }

    [Fact]
    public async Task The_undoing_can_be_looked_for_in_the_history_and_forgotten()
    {
        (await folder.KnackAsync("forget", "put-back")).Exits(0);
        (await folder.KnackAsync("play", "pick", "--rollouts", "1")).Exits(0);

        var found = (await folder.KnackAsync("history", "--behaviour", "put-back", "--json")).Json;
        var forgotten = (await folder.KnackAsync("forget", "put-back", "--json")).Exits(0).Json;

        Assert.Equal("done", found[0].GetProperty("undo").GetProperty("result").GetString());
        Assert.Equal(1, forgotten.GetProperty("rollouts").GetInt32());
    }

    [Fact]
    public void Only_cells_that_both_play_must_agree_on_the_keys_and_never_on_a_timeout()
    {
        Dictionary<string, string> SetupOf(string text, AgentOptions learning)
        {
            folder.Write("knack.yaml", text);
            using var project = Project.Load(folder.Path);
            return project.File.CellSetup(project.Repertoire, learning);
        }

        string Within(int seconds) => Undoing.Replace(Undo, $"undo: {{name: put-back, timeout: {seconds}}}");
        var theirs = SetupOf(Within(5), new());

        CellSetup.RequireAgreement(SetupOf(Within(9), new()), "left", theirs, "knack.yaml");
        CellSetup.RequireAgreement(SetupOf(Plain, learning: null), "left", theirs, "knack.yaml");
        var playing = SetupOf(Plain, new());
        var error = Assert.Throws<InputException>(() => CellSetup.RequireAgreement(playing, "left", theirs, "knack.yaml"));
        Assert.Contains("skills.pick.undo is missing here", error.Cause);
    }

    private Skill Pick(string text)
    {
        folder.Write("knack.yaml", text);
        using var project = Project.Load(folder.Path);
        return project.Repertoire.SkillNamed("pick");
    }
}
