using System.Net.Sockets;
using System.Text;
using static System.Net.HttpStatusCode;

namespace Knack.Dashboard.Tests;

public class ControlTests
{
    [Fact]
    public async Task Pause_finishes_the_rollout_and_holds_until_resumed()
    {
        await using var site = await PausedAsync();
        Assert.Equal(Outcome.Success, Assert.Single(site.Stored()).Outcome);
        Assert.Equal(["reset", "behave", "check"], site.Heard);
        Assert.Equal(Conflict, await site.PostAsync("/control/start"));

        await site.PostAsync("/control/resume");

        await site.ReachAsync(Phase.Finished);
        Assert.Equal(3, site.Stored().Count);
    }

    [Fact]
    public async Task Stop_during_a_pause_tells_the_robot_and_a_late_resume_moves_nothing()
    {
        await using var site = await PausedAsync();

        await site.PostAsync("/control/stop");
        await site.PostAsync("/control/resume");

        await site.ReachAsync(Phase.Stopped);
        Assert.Equal(["reset", "behave", "check", "stop"], site.Heard);
        Assert.Single(site.Stored());
    }

    [Fact]
    public async Task An_answer_counts_only_for_the_question_that_it_quotes()
    {
        await using var site = await Site.OpenAsync(Projects.Process(more: "operator: {confirm: true}"));
        await site.PostAsync("/control/start");
        await Eventually.TrueAsync(() => site.Play.Question is not null);
        var first = site.Play.Question.Id;

        Assert.Equal(Conflict, await site.PostAsync("/control/answer", $"question={first}&answer=perhaps"));
        Assert.Equal(NoContent, await site.PostAsync("/control/answer", $"question={first}&answer=yes"));
        await Eventually.TrueAsync(() => site.Play.Question is not null);
        Assert.Equal(Conflict, await site.PostAsync("/control/answer", $"question={first}&answer=yes"));

        Assert.Contains("lift", site.Play.Question.Question.Text);
        Assert.Equal(["reset"], site.Heard);
    }

    [Fact]
    public async Task A_robot_that_dies_shows_as_a_fault_with_its_log_and_can_be_started_again()
    {
        await using var site = await Site.OpenAsync(Projects.Process());
        site.Folder.Write("die", "");

        await site.PostAsync("/control/start");
        await site.ReachAsync(Phase.Faulted);
        Assert.Contains("the gripper is &lt;b&gt;on fire", await site.GetAsync("/control"));

        File.Delete(site.Folder["die"]);
        await site.PostAsync("/control/start", "rollouts=1");
        await site.ReachAsync(Phase.Finished);
        Assert.Equal([Outcome.Aborted, Outcome.Success], site.Stored().Select(rollout => rollout.Outcome));
    }

    [Fact]
    public async Task Ending_the_dashboard_stops_the_robot_that_it_started()
    {
        using var folder = new TempFolder();
        Projects.Process().Append(new("hold", "")).ToList().ForEach(file => folder.Write(file.Key, file.Value));
        await using (var server = await DashboardServer.StartAsync(new(folder.Path) { Port = 0 }, Site.Cancellation))
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            await client.PostAsync($"{server.Url}control/start", null, Site.Cancellation);
            await Eventually.TrueAsync(
                () => File.Exists(folder["heard"]) && File.ReadAllText(folder["heard"]).Contains("behave"));
        }

        Assert.Equal(["reset", "behave", "stop"], File.ReadAllLines(folder["heard"]));
    }

    [Fact]
    public async Task Stalled_and_vanished_browsers_leave_play_exactly_as_it_is_unwatched()
    {
        await using var unwatched = await Site.OpenAsync(Projects.Book());
        await unwatched.PlayAsync(40);
        await using var site = await Site.OpenAsync(Projects.Book());
        const string Request = "GET /skill?name=grasp HTTP/1.1\r\nHost: localhost\r\n\r\n";
        using var neverReads = await SendAsync(string.Concat(Enumerable.Repeat(Request, 50)));
        using var neverFinishes = await SendAsync(
            "POST /control/answer HTTP/1.1\r\nHost: localhost\r\n"
            + "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 99\r\n\r\nq");

        await site.PostAsync("/control/start", "rollouts=40");
        (await SendAsync(Request)).Dispose();

        await site.ReachAsync(Phase.Finished);
        Assert.Equal(unwatched.Stored().Select(Essence), site.Stored().Select(Essence));

        static string Essence(Rollout rollout) => $"{rollout.State} {string.Join(',', rollout.Preparation)} {rollout.Outcome}";

        async Task<TcpClient> SendAsync(string text)
        {
            var client = new TcpClient { ReceiveBufferSize = 1024 };
            await client.ConnectAsync(System.Net.IPAddress.Loopback, site.Client.BaseAddress.Port, Site.Cancellation);
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(text), Site.Cancellation);
            return client;
        }
    }

    [Fact]
    public async Task Another_process_s_play_shows_but_cannot_be_controlled()
    {
        await using var site = await Site.OpenAsync(Projects.Book());

        await site.PlayAsync(1, async _ =>
        {
            Assert.Contains("This page cannot pause or stop it", await site.GetAsync("/control"));
            Assert.Contains("rollout-1", await site.GetAsync("/rollouts"));
            Assert.Equal(Conflict, await site.PostAsync("/control/stop"));
            Assert.Equal(Conflict, await site.PostAsync("/control/start"));
        });

        Assert.Single(site.Stored());
        Assert.Contains("data-phase=\"idle\"", await site.GetAsync("/control"));
    }

    [Fact]
    public async Task A_play_in_this_folder_under_another_name_shows_as_elsewhere()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await using var left =
            await DashboardServer.StartAsync(new(site.Folder.Path) { Port = 0, Cell = "left" }, Site.Cancellation);
        var panel = "";

        await site.PlayAsync(1, async _ => panel = await site.GetAsync($"{left.Url}control"), cell: "right");

        Assert.Contains("Playing elsewhere", panel);
    }

    [Theory]
    [InlineData("/control/start", "rollouts=0")]
    [InlineData("/control/start", "rollouts=many")]
    [InlineData("/control/start", "rollouts=1&rollouts=2")]
    [InlineData("/control/start", "skill=grasp&skill=other")]
    [InlineData("/control/start", "rolouts=1")]
    [InlineData("/control/answer", "answer=yes")]
    [InlineData("/rollouts/1", "change=void")]
    public async Task A_command_that_makes_no_sense_is_refused_and_starts_nothing(string path, string form)
    {
        await using var site = await Site.OpenAsync(Projects.Book());

        Assert.Equal(Conflict, await site.PostAsync(path, form));
        Assert.Equal(Phase.Idle, site.Play.Phase);
    }

    private static async Task<Site> PausedAsync()
    {
        var site = await Site.OpenAsync(Projects.Process());
        site.Folder.Write("hold", "");
        await site.PostAsync("/control/start", "rollouts=3");
        await Eventually.TrueAsync(() => site.Heard.Contains("behave"));
        await site.PostAsync("/control/pause");
        Assert.Equal(Phase.Pausing, site.Play.Phase);
        File.Delete(site.Folder["hold"]);
        await site.ReachAsync(Phase.Paused);
        return site;
    }
}
