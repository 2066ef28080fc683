using System.Net;
using System.Net.NetworkInformation;
using System.Text.RegularExpressions;

namespace Knack.Cli.Tests.Survival;

public sealed class ServeTests : IDisposable
{
    private const string Judged = "basic: drop, success: operator";

    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => client.Dispose();

    [Fact]
    public async Task Serve_prints_its_address_starts_the_robot_only_on_Start_and_stops_it_when_ended()
    {
        using var night = new Night(skill: Judged);
        var tool = night.Shell("ASPNETCORE_URLS=http://127.0.0.3:0 exec $KNACK serve --port 0");
        await ConnectAsync(tool.StandardOutput);
        Assert.Contains("placement", await client.GetStringAsync("/", Cancellation));
        Assert.Empty(night.Diary);
        Assert.Equal("127.0.0.1", client.BaseAddress.Host);
        Assert.DoesNotContain(
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), each =>
                each.Address.Equals(IPAddress.Parse("127.0.0.3")));

        await PostAsync("start");
        await QuestionAsync();
        (await KnackTool.FinishAsync(night.Shell($"kill {tool.Id}"))).Exits(0);

        (await KnackTool.FinishAsync(tool)).Exits(130);
        await night.RobotsGoneAsync();
        Assert.Equal(Outcome.Aborted, Assert.Single(night.Stored()).Outcome);
    }

    [Fact]
    public async Task In_a_script_play_asks_on_the_page_and_ends_with_one_JSON_document()
    {
        using var night = new Night(skill: Judged);
        var tool = night.Start("play --serve --port 0 --rollouts 1 --json");
        await ConnectAsync(tool.StandardError);

        await PostAsync("answer", new("question", await QuestionAsync()), new("answer", "no"));

        Assert.Equal(
            1, (await KnackTool.FinishAsync(tool)).Exits(0).Json.GetProperty("skills")[0].GetProperty("rollouts").GetInt32());
        Assert.Equal(Outcome.Failure, Assert.Single(night.Stored()).Outcome);
    }

    [Fact]
    public async Task Stop_on_the_page_ends_play_as_Ctrl_C_does()
    {
        using var night = new Night(skill: Judged);
        var tool = night.Start("play --serve --port 0");
        await ConnectAsync(tool.StandardError);
        await QuestionAsync();

        await PostAsync("stop");

        (await KnackTool.FinishAsync(tool)).Exits(130);
        Assert.Equal(Outcome.Aborted, Assert.Single(night.Stored()).Outcome);
    }

    [Fact]
    public async Task At_a_terminal_either_place_may_answer_and_the_dashboard_outlasts_play()
    {
        using var night = new Night(skill: Judged);
        const string Play = "exec env --default-signal $KNACK play --port 0 --rollouts 2";
        var terminal = night.Shell($"exec '{Outside.Program("script")}' -qefc '{Play}' /dev/null");
        await ConnectAsync(terminal.StandardOutput);
        var screen = new Screen(terminal);

        await screen.ShowsAsync("[yes/no]");
        await PostAsync("answer", new("question", await QuestionAsync()), new("answer", "yes"));
        await screen.AnswerAsync("reached its goal", "[yes/no]", "no");
        await screen.ShowsAsync("The dashboard stays");

        Assert.Contains("Finished", await client.GetStringAsync("/control", Cancellation));
        screen.Type(Screen.CtrlC);
        await screen.ExitsAsync(0);
        Assert.Equal([Outcome.Success, Outcome.Failure], night.Stored().Select(rollout => rollout.Outcome));
    }

    [Theory]
    [InlineData("--port 70000", "0 to 65535")]
    [InlineData("--host 0", "IP address")]
    [InlineData("--port 0 --project nowhere", "no knack.yaml")]
    public async Task Bad_usage_is_explained(string arguments, string cause)
    {
        using var night = new Night();

        Assert.Contains(cause, (await night.RunAsync($"serve {arguments}")).Exits(2).Error);
    }

    private async Task ConnectAsync(StreamReader output)
    {
        var seen = "";
        while (!seen.Contains("Dashboard: "))
        {
            seen += await output.ReadLineAsync(Cancellation) ?? throw new EndOfStreamException(seen);
        }

        client.BaseAddress = new(seen.Split("Dashboard: ")[1]);
    }

    private async Task PostAsync(string command, params KeyValuePair<string, string>[] fields) =>
        (await client.PostAsync($"/control/{command}", new FormUrlEncodedContent(fields), Cancellation))
            .EnsureSuccessStatusCode();

    private async Task<string> QuestionAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            if (Regex.Match(
                await client.GetStringAsync("/control", patience.Token), "question-(\\w+)") is { Success: true } match)
            {
                return match.Groups[1].Value;
            }

            await Task.Delay(50, patience.Token);
        }
    }
}
