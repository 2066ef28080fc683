using System.Globalization;
using System.Text.Json;

namespace Knack.Cli.Tests.Beliefs;

/// <summary>A skill with measures and a parameter, from play to its reports, through the Python template's adapter.</summary>
public sealed class MeasuredSkillTests
{
    [Fact]
    public async Task It_is_learnt_explained_and_run_and_no_old_field_passes_for_its_policy()
    {
        using var cell = new BookCell(BookCell.Bar);

        var played = (await cell.KnackAsync("play")).Exits(0).Out;
        var runs = (await cell.KnackAsync("run grasping --reset --times 30 --record --json")).Json
            .GetProperty("successes").GetInt32();

        var skill = await cell.SkillAsync();
        Assert.InRange(runs, 26, 30);
        Assert.Equal(runs, skill.GetProperty("inUse").GetProperty("successes").GetInt32());
        Assert.Contains($"In use: {runs} of 30 recorded runs", (await cell.KnackAsync("show")).Out);
        Assert.Contains(skill.GetProperty("findings").EnumerateArray(), each => each.GetString().Contains("yaw"));
        Assert.Matches("works.*yaw", played);
        Assert.All(
            (string[])["sensing", "policy", "unsolved"], name =>
                Assert.Equal(JsonValueKind.Null, skill.GetProperty(name).ValueKind));
        Assert.Empty(skill.GetProperty("states").EnumerateArray());
    }

    [Fact]
    public async Task The_history_gives_what_was_measured_and_sent_in_every_form()
    {
        using var cell = new BookCell(BookCell.Bar);
        (await cell.KnackAsync("play")).Exits(0);
        cell.Folder.Write("start", "50.5");
        (await cell.KnackAsync("run grasping --record --cell left")).Exits(0);
        var lifted = double.Parse(cell.Requests[^1]["lift ".Length..], CultureInfo.InvariantCulture);

        var json = (await cell.KnackAsync("history --last 1 --steps --json")).Json[0];
        var csv = (await cell.KnackAsync("history --last 1 --csv")).Out.Split('\n', StringSplitOptions.TrimEntries);

        Assert.True(json.GetProperty("run").GetBoolean());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("steps")[0].GetProperty("measures").GetProperty("glare").ValueKind);
        Assert.Equal(50.5, json.GetProperty("measures")[0].GetProperty("numbers").GetProperty("yaw").GetDouble());
        Assert.Equal(
            lifted - 50.5, json.GetProperty("values")[0].GetProperty("numbers").GetProperty("degrees").GetDouble(), 1e-9);
        Assert.EndsWith("seconds,reason,cell,run,course,measures,values,score,start,reset_cause,undo,arguments", csv[0]);
        Assert.Matches(",left,true,\"camera: yaw 50.5.*\"\"yaw\"\":50.5.*degrees", csv[1]);
        Assert.Matches(
            @"left +grasping +camera: yaw 50.5, glare missing -> turn\(degrees -[0-9.]+\) -> lift +success, run",
            (await cell.KnackAsync("history --last 1")).Out);
    }

    [Fact]
    public async Task A_reading_far_outside_what_play_has_met_stops_a_run_before_any_move_pinned_or_not()
    {
        using var cell = new BookCell(BookCell.Bar);
        (await cell.KnackAsync("play")).Exits(0);
        cell.Folder.Write("wild", "");

        foreach (var command in (string[])["show", "pin grasping"])
        {
            (await cell.KnackAsync(command)).Exits(0);
            Assert.Contains(
                "'yaw' is 500, but play has only met", (await cell.KnackAsync("run grasping --record")).Exits(1).Error);
            Assert.Equal(["camera"], cell.Requests);
            Assert.Equal(1, (await cell.SkillAsync()).GetProperty("inUse").GetProperty("unfamiliar").GetInt32());
        }
    }

    [Fact]
    public async Task Show_and_pin_give_no_figure_before_a_trial_and_then_say_what_is_refused_and_covered()
    {
        using var cell = new BookCell(
            BookCell.Bar.Replace("success: held", "success: held, forbidden: {turn: {yaw: {min: 30, max: 70}}}"));
        var first = (await cell.KnackAsync("play --rollouts 1")).Out;
        Assert.Contains("no success figure yet", first);
        Assert.DoesNotMatch(@"\d-\d+%\)", first);
        Assert.False((await cell.SkillAsync()).GetProperty("hasFigure").GetBoolean());

        await cell.KnackAsync("play --rollouts 100");

        foreach (var command in (string[])["show", "pin grasping"])
        {
            var text = (await cell.KnackAsync(command)).Exits(0).Out;
            Assert.Matches(@"It refuses [123]\d% of the starts", text);
            Assert.Contains("covers starts like those of its trials: 'yaw' from -", text);
        }

        var skill = await cell.SkillAsync();
        Assert.InRange(skill.GetProperty("success").GetProperty("mean").GetDouble(), 0.5, 0.9);
        Assert.Equal(skill.GetProperty("refused").GetDouble(), skill.GetProperty("pin").GetProperty("refused").GetDouble());
    }

    [Fact]
    public async Task Limits_of_a_measure_are_read_checked_and_enforced()
    {
        using var cell = new BookCell(BookCell.Bar.Replace("yaw: {}", "yaw: {min: -200, max: 200}"));
        cell.Folder.Write("wild", "");

        Assert.Contains("above its 'max' of 200", (await cell.KnackAsync("play")).Exits(3).Error);
        Assert.Equal(["camera", "reset"], cell.Requests.Distinct().Order());
        Assert.Contains("'yaw' is beyond its 'min' or 'max'", (await cell.KnackAsync("check --robot --move")).Out);

        cell.Edit("min: -200", "min: 300");
        Assert.Matches("knack.yaml:3.*'min' must be below 'max'", (await cell.KnackAsync("play")).Exits(2).Error);
    }

    [Fact]
    public async Task A_behaviour_never_starts_within_a_forbidden_range()
    {
        using var cell = new BookCell(
            BookCell.Bar.Replace("success: held", "success: held, forbidden: {turn: {yaw: {min: 40, max: 70}}}"));

        (await cell.KnackAsync("play --rollouts 80")).Exits(0);

        var turned = cell.Requests.Where(request => request.StartsWith("turn ", StringComparison.Ordinal))
            .Select(request => double.Parse(request["turn ".Length..], CultureInfo.InvariantCulture)).ToList();
        Assert.True(turned.Count > 10);
        Assert.DoesNotContain(turned, yaw => yaw is >= 40 and <= 70);
        cell.Folder.Write("start", "55");
        (await cell.KnackAsync("run grasping")).Exits(1);
        Assert.DoesNotContain(cell.Requests, request => request.StartsWith("turn", StringComparison.Ordinal));
    }
}
