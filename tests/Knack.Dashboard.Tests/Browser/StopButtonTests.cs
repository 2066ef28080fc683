using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Knack.Dashboard.Tests;

public class StopButtonTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Status = "[role=status]";
    private const string Alert = "[role=alert]";

    [Theory]
    [InlineData("raise OSError('the <b>bus</b> is down')", "OSError: the <b>bus</b> is down")]
    [InlineData("time.sleep(900)", "never confirmed")]
    public async Task A_stop_that_raises_or_hangs_is_not_shown_as_stopped(string stop, string cause)
    {
        await using var site = await MovingAsync(OnTemplate(stop));
        await using var tab = await chromium.OpenAsync(site);

        await tab.Button("Stop").ClickAsync();

        await tab.ShowsAsync(Status, "Stop failed");
        await tab.ShowsAsync(".asking", "The robot may still be moving");
        await tab.ShowsAsync(".asking", cause);
        await tab.IsAccessibleAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_page_says_so_if_the_robot_does_not_confirm_its_stop(bool confirms)
    {
        await using var site = await MovingAsync(confirms ? OnTemplate("pass") : Projects.Process());
        await using var tab = await chromium.OpenAsync(site);

        await tab.Button("Stop").ClickAsync();

        await tab.ShowsAsync(Status, "Stopped");
        Assert.Equal(!confirms, (await tab.Page.Locator(".asking").InnerTextAsync()).Contains("does not confirm"));
    }

    [Theory]
    [InlineData("is lost")]
    [InlineData("meets a broken proxy")]
    [InlineData("is never answered")]
    public async Task A_stop_that_does_not_arrive_is_shown_and_sent_again_until_it_does_even_from_the_next_page(string fate)
    {
        await using var site = await MovingAsync(Projects.Process());
        await using var tab = await chromium.OpenAsync(site);
        await tab.Page.RouteAsync("**/control/stop", route => fate switch
        {
            "is lost" => route.AbortAsync(),
            "meets a broken proxy" => route.FulfillAsync(new() { Status = 502 }),
            _ => Task.CompletedTask,
        });

        await tab.Button("Stop").ClickAsync();
        await tab.ShowsAsync(Alert, "Stop has not reached Knack");
        await AwaitPollsAsync(tab);
        Assert.Contains("Stop has not reached Knack", await tab.Page.Locator(Alert).InnerTextAsync());
        await tab.Page.GotoAsync("/rollouts");
        await tab.ShowsAsync(Alert, "Stop has not reached Knack");
        await tab.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });

        await tab.ShowsAsync(Status, "Stopped");
        await Expect(tab.Page.Locator(Alert)).ToBeEmptyAsync();
        Assert.Equal("stop", site.Heard[^1]);
    }

    [Fact]
    public async Task Another_command_that_does_not_arrive_says_so_for_longer_than_one_poll()
    {
        await using var site = await MovingAsync(Projects.Process());
        await using var tab = await chromium.OpenAsync(site);
        await tab.Page.RouteAsync("**/control/pause", route => route.AbortAsync());

        // The page's clock stands still, so the message cannot run out.
        await tab.Page.Clock.PauseAtAsync(DateTime.UtcNow.AddHours(1));
        await tab.Page.RunAndWaitForRequestFinishedAsync(
            () => tab.Button("Pause").DispatchEventAsync("click"), new() { Predicate = IsPoll });

        await tab.ShowsAsync(Alert, "did not reach Knack");
    }

    [Fact]
    public async Task Escape_stops_from_a_closed_list_and_only_closes_an_open_one()
    {
        await using var site = await MovingAsync(Projects.Process());
        await using var tab = await chromium.OpenAsync(site);
        await tab.Page.GotoAsync("/rollouts");
        var list = tab.Page.Locator("[name=outcome]");
        await list.ClickAsync();
        await Expect(tab.Page.Locator("select:open")).ToHaveCountAsync(1);

        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab.Page.Locator("select:open")).ToHaveCountAsync(0);
        await AwaitPollsAsync(tab);
        Assert.Equal(Phase.Playing, site.Play.Phase);

        await Expect(list).ToBeFocusedAsync();
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.ShowsAsync(Status, "Stopped");
    }

    private static bool IsPoll(IRequest request) => request.Url.EndsWith("/control", StringComparison.Ordinal);

    /// <summary>Polls never overlap, so the first has been taken in when the second ends.</summary>
    private static async Task AwaitPollsAsync(Tab tab)
    {
        await tab.Page.WaitForRequestFinishedAsync(new() { Predicate = IsPoll });
        await tab.Page.WaitForRequestFinishedAsync(new() { Predicate = IsPoll });
    }

    private static Dictionary<string, string> OnTemplate(string stop) => new(Projects.Process())
    {
        ["knack_adapter.py"] = File.ReadAllText(
            Path.Combine(Outside.Repository, "src/Knack.Cli/Templates/python/knack_adapter.py")),
        ["robot.py"] = $"""
            from knack_adapter import serve
            import time
            def behave(name, args, trajectory):
                with open("heard", "a") as heard: print("behave", file=heard)
                for _ in range(900): time.sleep(1)
            def stop(): {stop}
            serve(lambda skill, state: None, None, behave, None, stop)
            """,
    };

    /// <summary>A site whose robot is in a move that lasts until it is stopped.</summary>
    private static async Task<Site> MovingAsync(Dictionary<string, string> files)
    {
        files["knack.yaml"] += "\ntimeout: 900";
        files["hold"] = "";
        var site = await Site.OpenAsync(files);
        await site.PostAsync("/control/start");
        await Eventually.TrueAsync(() => site.Heard.Contains("behave"));
        return site;
    }
}
