namespace Knack.Dashboard.Tests;

/// <summary>The pages of a skill that makes its own starts.</summary>
public class UndoPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task The_pages_show_resets_self_made_starts_and_the_undoing()
    {
        await using var site = await Site.OpenAsync(Bar());
        await site.PlayAsync();
        var stored = site.Stored();
        await using var tab = await chromium.OpenAsync(site);
        await tab.ShowsAsync(".skill footer", $"{stored.Count(rollout => rollout.WasReset)} resets");

        await tab.Page.Locator(".skill a").ClickAsync();
        await tab.ShowsAsync("#scope", "from self-made starts");
        await tab.FitsTheScreenAsync();

        await tab.Page.GotoAsync($"{site.Server.Url}rollouts");
        await tab.ShowsAsync("#history", "reset (check)");

        await tab.Page.GotoAsync($"{site.Server.Url}rollouts/1");
        await tab.ShowsAsync("#steps", "needed to");

        await tab.Page.GotoAsync($"{site.Server.Url}rollouts/{stored.Last(rollout => rollout.BeganMade).Id}");
        await tab.ShowsAsync("#steps li:has(ol)", "aimed for yaw");
        await tab.ShowsAsync("#steps > ol > li:last-child", "Undo put-back");
        await tab.IsAccessibleAsync();
    }

    [Fact]
    public async Task The_operator_is_told_why_a_reset_is_needed()
    {
        await using var site = await Site.OpenAsync(Bar("operator: {reset: true}"));
        await using var tab = await chromium.OpenAsync(site);

        await site.PostAsync("/control/start");

        await tab.ShowsAsync(".question", "A reset is needed to set up the situation");
        Assert.Equal(ResetCause.Taught, site.Play.Notice.Cause);
    }

    [Theory]
    [InlineData(NoticeKind.MayLeave, "grasp", false, true)]
    [InlineData(NoticeKind.MayLeave, "place", true, false)]
    [InlineData(NoticeKind.ResetNeeded, "grasp", true, true)]
    [InlineData(NoticeKind.ResetNeeded, "grasp", false, false)]
    public void A_notice_stays_only_while_it_holds(NoticeKind kind, string playing, bool isResetting, bool isShown)
    {
        var notice = new PlayNotice("grasp", kind, "Hark");
        var play = new PlayView(Phase.Playing) { Skill = playing, IsResetting = isResetting, Notice = notice };

        Assert.Equal(isShown, ControlPanel.Render(play, []).ToString().Contains("Hark", StringComparison.Ordinal));
    }

    private static Dictionary<string, string> Bar(string more = "")
    {
        var files = Projects.Bar();
        files["knack.yaml"] = files["knack.yaml"].Replace("basic: lift", "basic: lift, undo: put-back") + $"\n{more}";
        files["world.yaml"] = files["world.yaml"].Replace("  lift:", "  put-back: {effects: {held: lying}}\n  lift:");
        return files;
    }
}
