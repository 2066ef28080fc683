using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The frame around every page.</summary>
internal static class Layout
{
    private static readonly (string Address, string Text)[] Menu =
        [("/", "Skills"), ("/sensing", "Sensing"), ("/rollouts", "Rollouts")];

    /// <summary>
    /// All that comes before the page itself. It works on its own, Stop included, while the rest is on its way.
    /// </summary>
    public static Html Top(string project, string title, string path, Html panel) => $"""
        <!doctype html>
        <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <title>{title} · {project} · Knack</title>
          <link rel="icon" href="/assets/icon.svg">
          <link rel="stylesheet" href="/assets/frame.css">
          <link rel="stylesheet" href="/assets/pages.css">
          <link rel="stylesheet" href="/assets/charts.css">
          <script src="/assets/theme.js"></script>
        </head>
        <body>
          <header class="top">
            <a class="skip" href="#page">Skip to the page</a>
            <form class="stop" method="post" action="/control/stop">
              <button aria-keyshortcuts="Escape" aria-describedby="stop-note">Stop<kbd aria-hidden="true">Esc</kbd></button>
              <small id="stop-note">Software stop, not an emergency stop</small>
            </form>
            <div class="menu">
              <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="24" height="24">Knack <bdi>{project}</bdi></a>
              <nav aria-label="Pages">{Entries(path)}</nav>
              <button id="theme" type="button" aria-label="Switch between light and dark" title="Light or dark"></button>
            </div>
            <div id="control">{panel}</div>
            <p id="alert" role="alert"></p>
          </header>
          <script src="/assets/live.js" type="module" async></script>
          <main id="page" tabindex="-1">
        """;

    public static Html Bottom(Page page, string? problem) => $"""
            {Html.If(problem is not null, Notice("bad", "The project cannot be read", $"{problem} The pages show it as it was."))}
            {page.Body}
          </main>
        </body>
        </html>
        """;

    public static Page Trouble(Exception error) => new(
        "Cannot be shown",
        $"<h1>This page cannot be shown</h1>{Notice("bad", "Cause", $"{error.Message}")}<a href='/'>Back to the skills</a>")
    {
        Status = error is InputException { File: null } ? 404 : 500,
    };

    private static Html Entries(string path)
    {
        string current = Menu.Last(entry => path.StartsWith(entry.Address, StringComparison.OrdinalIgnoreCase)).Address;
        return Html.Each(Menu, entry => Tab(entry.Address, entry.Address == current, $"{entry.Text}"));
    }
}
