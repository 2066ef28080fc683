using System.Net;
using System.Net.NetworkInformation;
using static System.Net.HttpStatusCode;

namespace Knack.Dashboard.Tests;

public class AccessTests
{
    [Fact]
    public async Task By_default_it_listens_on_loopback_alone()
    {
        using var folder = new TempFolder();
        await using var server = await DashboardServer.StartAsync(new(folder.Path) { Port = 0 }, Site.Cancellation);

        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(each => each.Port == new Uri(server.Url).Port);
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);
    }

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "localhost.other.example")]
    [InlineData("Host", "127.0.0.1.other.example")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task A_foreign_request_neither_reads_nor_starts(string header, string value)
    {
        await using var site = await Site.OpenAsync(Projects.Book());

        Assert.Equal(Forbidden, await site.StatusAsync("/", (header, value)));
        Assert.Equal(Forbidden, await site.PostAsync("/control/start", "", (header, value)));
        Assert.Equal(Phase.Idle, site.Play.Phase);
    }

    [Fact]
    public async Task A_tunnel_and_a_link_from_elsewhere_work_but_no_site_may_frame_it()
    {
        await using var site = await Site.OpenAsync(Projects.Book());

        Assert.Equal(
            NoContent, await site.PostAsync("/control/stop", "", ("Host", "localhost:9"), ("Origin", "http://localhost:9")));
        Assert.Equal(OK, await site.StatusAsync("/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")));
        using var page = await site.Client.GetAsync("/", Site.Cancellation);
        Assert.Contains("frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Fact]
    public async Task A_GET_changes_nothing_and_starts_no_robot()
    {
        await using var site = await Site.OpenAsync(Projects.Process());
        var before = Directory.GetFiles(site.Folder.Path);

        foreach (var path in new[] { "/", "/skill?name=grasp", "/sensing", "/rollouts", "/control" })
        {
            Assert.Equal(OK, await site.StatusAsync(path));
        }

        Assert.Equal(MethodNotAllowed, await site.StatusAsync("/control/start"));
        Assert.Equal(before, Directory.GetFiles(site.Folder.Path));

        await site.PlayAsync(1);
        Assert.Equal(OK, await site.StatusAsync("/rollouts/1?change=void"));
        Assert.False(site.Stored()[0].Voided);
    }

    [Theory]
    [InlineData("127.0.0.1", false)]
    [InlineData("::1", false)]
    [InlineData("0.0.0.0", true)]
    [InlineData("::", true)]
    [InlineData("192.0.2.7", true)]
    public void Every_address_but_localhost_gets_a_token(string host, bool needed) =>
        Assert.Equal(needed, new Access(IPAddress.Parse(host), null).Token is { Length: 32 });

    [Fact]
    public async Task Bound_elsewhere_it_lets_in_only_who_has_the_token()
    {
        // This address counts as elsewhere, yet no other machine can reach it.
        await using var site = await Site.OpenAsync(Projects.Book(), host: "127.0.0.2");
        var token = site.Server.Url.Split("?token=")[1];

        foreach (var path in new[] { "/", "/control", "/assets/live.js", "/?token=", $"/?token={token[1..]}" })
        {
            Assert.Equal(Unauthorized, await site.StatusAsync(path));
        }

        Assert.Equal(Unauthorized, await site.PostAsync("/control/start", "", ("Authorization", "Bearer wrong")));
        Assert.Equal(Phase.Idle, site.Play.Phase);
        Assert.Equal(OK, await site.StatusAsync("/", ("Authorization", $"Bearer {token}")));

        Assert.Equal(Found, await site.StatusAsync(site.Server.Url));
        Assert.Equal(OK, await site.StatusAsync("/rollouts"));
        Assert.Equal(Forbidden, await site.PostAsync("/control/start", "", ("Origin", "http://other.example")));
    }

    [Fact]
    public void A_short_token_is_refused() => Assert.Throws<InputException>(() => new Access(IPAddress.Loopback, "secret"));

    [Fact]
    public async Task A_port_that_is_taken_is_named_with_the_way_out()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        var port = site.Client.BaseAddress.Port;

        var error = await Assert.ThrowsAsync<InputException>(() => DashboardServer.StartAsync(
            new(site.Folder.Path) { Port = port }, Site.Cancellation));

        Assert.Contains($"127.0.0.1:{port}", error.Message);
        Assert.Contains("Choose another --port", error.Message);
    }
}
