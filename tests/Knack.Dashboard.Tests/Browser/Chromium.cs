using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Knack.Dashboard.Tests;

/// <summary>One browser for all tests that need it. It is the system's, so nothing is downloaded.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>Milliseconds, enough for a loaded machine.</summary>
    private const int Patience = 120_000;

    private IPlaywright playwright;
    private IBrowser browser;

    internal async Task<Tab> OpenAsync(Site site, BrowserNewContextOptions options = null)
    {
        var program = Outside.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--disable-gpu"], Timeout = Patience });
        Assertions.SetDefaultExpectTimeout(Patience);
        var context = await browser.NewContextAsync(new(options ?? new()) { BaseURL = site.Server.Url });
        context.SetDefaultTimeout(Patience);
        var tab = new Tab(await context.NewPageAsync(), site.Client.BaseAddress);
        await tab.Page.GotoAsync(site.Server.Url);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}

/// <summary>A page that fails its test if a script throws, a dialog opens, or anything is asked of another server.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly List<string> trouble = [];

    public Tab(IPage page, Uri server)
    {
        Page = page;
        page.PageError += (_, error) => trouble.Add(error);
        page.Dialog += (_, dialog) => trouble.Add($"dialog: {dialog.Message}");
        page.Console += (_, line) => trouble.AddRange(line.Text.Contains("Content Security Policy") ? [line.Text] : []);
        page.Request += (_, request) => trouble.AddRange(new Uri(request.Url).Authority == server.Authority ? [] : [request.Url]);
    }

    public IPage Page { get; }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task ShowsAsync(string selector, string text) => Assertions.Expect(Page.Locator(selector)).ToContainTextAsync(text);

    public async Task IsAccessibleAsync()
    {
        var result = await Page.RunAxe();
        Assert.NotEmpty(result.Passes);
        var violations =
            result.Violations.SelectMany(rule => rule.Nodes, (rule, node) => $"{Page.Url} {rule.Id}: {node.Html}").ToList();
        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    public async Task FitsTheScreenAsync() =>
        Assert.True(
            await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{Page.Url} is too wide.");

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.True(trouble.Count == 0, string.Join('\n', trouble));
    }
}
