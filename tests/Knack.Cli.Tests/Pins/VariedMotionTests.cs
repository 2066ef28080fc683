using System.Text.Json;

namespace Knack.Cli.Tests.Pins;

public sealed class VariedMotionTests : IDisposable
{
    private const string Place = """
        motions:
          place:
            demonstrations: place.csv
            vary:
              goal: {x: 0.05}
              start: {z: {min: 0, max: 0.02, follows: height}}
              duration: 0.5
        sensing: {camera: {measures: [height]}}
        skills:
          fill: {basic: place, success: done, rules: fill.rules, arguments: {slot: {min: 0, max: 4}}}
        """;

    private readonly Workbench bench = new(Place, "Always: place(goal_x = 0.01 × slot, start_z = height, duration = 1.6)");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_run_a_pin_and_knack_motion_give_the_same_path_which_follows_an_argument_and_a_measure()
    {
        var path = Assert.Single(await bench.RunAsync(("slot", 3))).Trajectory;
        var printed = (await bench.KnackAsync("motion place --with slot=3 --with height=0.01 --json")).Exits(0).Json;
        bench.Pin();
        File.Delete(bench.Folder["place.csv"]);
        var pinned = Assert.Single(await bench.RunAsync(("slot", 3)));
        var fromPin =
            await bench.KnackAsync("motion place --skill fill --set goal_x=0.03 --with slot=0 --with height=0.01 --json");

        double[] ends = [path.Row(0)[2], path.Row(path.Length - 1)[0], path.Time[^1]];
        Assert.Equal([0.11, 0.33, 1.6], ends, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Null(pinned.Args);
        Assert.Equal(path.Values.ToArray(), pinned.Trajectory.Values.ToArray());
        Assert.Equal(path.Time.ToArray(), pinned.Trajectory.Time.ToArray());
        Assert.All([printed, fromPin.Exits(0).Json], json => Assert.Equal(
            path.Values.ToArray(),
            json.GetProperty("values").Deserialize<double[][]>().SelectMany(row => row)));
    }

    [Theory]
    [InlineData("", "depends on 'slot'. Add --with slot=VALUE")]
    [InlineData(" --with slot=1", "Add --with height=VALUE")]
    [InlineData(" --with slot=5", "'slot' must be 0 to 4")]
    [InlineData(" --with hight=1", "Did you mean 'height'")]
    [InlineData(" --set goal_x=1", "must be -0.05 to 0.05")]
    public async Task Knack_motion_says_what_it_lacks_to_work_out_the_path(string flags, string cause)
    {
        var refused = (await bench.KnackAsync($"motion place{flags}")).Exits(2);

        Assert.Contains(cause, refused.Error);
        Assert.Equal("", refused.Out);
    }

    [Fact]
    public async Task A_stored_motion_is_varied_and_constant_shifts_are_printed_without_readings()
    {
        bench.Edit("    demonstrations: place.csv\n", "");
        bench.Folder.Write("fill.rules", "If height is at most 1: place(goal_x = 0.02)");
        Assert.Matches(@"knack\.yaml:2: There is no motion 'place' to vary", Assert.Throws<InputException>(bench.Load).Message);

        (await bench.KnackAsync("teach place place.csv")).Exits(0);

        Assert.StartsWith("2,0.32,", LastRow(await bench.KnackAsync("motion place")));
        Assert.StartsWith("2,0.3,", LastRow(await bench.KnackAsync("motion place --taught")));

        static string LastRow(ToolResult result) => result.Exits(0).Out.TrimEnd().Split('\n')[^1];
    }

    [Fact]
    public async Task The_path_of_a_called_skill_is_the_one_for_the_arguments_that_its_caller_chooses()
    {
        bench.Edit("skills:", "skills:\n  pack: {basic: void, success: done, rules: pack.rules, behaviours: [fill]}");
        bench.Folder.Write("pack.rules", "Always: fill(slot = 200 × height), check");
        await bench.PlayAsync(rollouts: null);

        var printed = (await bench.KnackAsync("motion place --skill pack --with height=0.01 --json")).Exits(0).Json;

        Assert.Equal(0.02, printed.GetProperty("parameters").GetProperty("goal_x").GetDouble(), 1e-12);
    }

    [Fact]
    public async Task A_preparation_an_undoing_and_a_cycle_are_sent_as_taught_unless_something_else_is_chosen()
    {
        bench.Edit("skills:", "behaviours: {place: {}}\nskills:");
        bench.Edit("basic: place,", "basic: drop, undo: place,");
        bench.Folder.Write("fill.rules", "Always: place, drop");
        using var project = bench.Load();
        var taught = project.Repertoire.Behaviours[0].Trajectory.Values.ToArray();

        var prepared = (await bench.RunAsync(("slot", 1)))[0];
        var undone = (await bench.PlayAsync(1))[^1];

        var asCycle = project.Repertoire.Behaviours[0].With(null);
        Assert.All([prepared, undone, asCycle], sent => Assert.Equal(taught, sent.Trajectory.Values.ToArray()));
    }

    [Theory]
    [InlineData("{x: 0.05}", "{w: 0.05}", 5, "has no column 'w'")]
    [InlineData("{x: 0.05}", "{turn_z: 5}", 5, "no orientation to turn")]
    [InlineData("{x: 0.05}", "{x: -0.05}", 5, "must be above 0")]
    [InlineData("{x: 0.05}", "0.05", 5, "Give each column")]
    [InlineData("{x: 0.05}", "{x: {choices: [a, b]}}", 5, "takes no 'choices'")]
    [InlineData("goal:", "gaol:", 5, "Did you mean 'goal'")]
    [InlineData("follows: height", "follows: hight", 6, "Did you mean 'height'")]
    [InlineData("follows: height", "taught: 1", 6, "must be 0 to 0.02")]
    [InlineData("duration: 0.5", "duration: 2", 7, "It was taught with 2 s")]
    [InlineData("basic: place", "basic: {name: place, parameters: {duration: {min: 1, max: 2}}}", 7, "one of that name too")]
    public void A_mistake_under_vary_is_told_with_its_line(string before, string after, int line, string cause)
    {
        bench.Edit(before, after);

        var error = Assert.Throws<InputException>(bench.Load);

        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("{x: 0.05}", "{x: 0.04}", true)]
    [InlineData("duration: 0.5", "duration: 0.4", true)]
    [InlineData("      goal: {x: 0.05}\n", "", true)]
    [InlineData("{x: 0.05}", "{x: 0.06, y: 0.01}", false)]
    public async Task Only_less_leeway_contradicts_a_pin(string before, string after, bool contradicts)
    {
        bench.Pin();
        bench.Edit(before, after);

        var error = await Record.ExceptionAsync(() => bench.RunAsync(("slot", 1)));

        Assert.Equal(contradicts ? true : null, error?.Message.Contains("'vary' allows less", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Another_leeway_is_a_change_of_the_behaviour()
    {
        await bench.PlayAsync(1);
        bench.Edit("{x: 0.05}", "{x: 0.06}");
        using var project = bench.Load();

        Assert.Contains(project.Agent.Report("fill").Changes, change => change.Contains("'place'", StringComparison.Ordinal));
    }
}
