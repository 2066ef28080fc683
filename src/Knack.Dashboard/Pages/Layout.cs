using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>The frame around every page.</summary>
internal static class Layout
{
    private static readonly (string Address, string Text)[] Menu = [("/", "Skills"), ("/sensing", "Sensing"), ("/rollouts", "Rollouts")];

    public static Html Render(string project, Page page, Html panel, string? problem) => $"""
        <!doctype html>
        <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <title>{page.Title} · {project} · Knack</title>
          <link rel="icon" href="/assets/icon.svg">
          <link rel="stylesheet" href="/assets/frame.css">
          <link rel="stylesheet" href="/assets/pages.css">
          <link rel="stylesheet" href="/assets/charts.css">
          <script src="/assets/theme.js"></script>
          <script src="/assets/live.js" type="module"></script>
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
              <nav aria-label="Pages">{Html.Each(Menu, entry => Tab(entry.Address, entry.Address == page.Section, $"{entry.Text}"))}</nav>
              <button id="theme" type="button" aria-label="Switch between light and dark" title="Light or dark"></button>
            </div>
            <div id="control">{panel}</div>
            <p id="alert" role="alert"></p>
          </header>
          <main id="page" tabindex="-1">
            {Html.If(problem is not null, Notice("bad", "The project cannot be read", $"{problem} This page shows it as it last could be."))}
            {page.Body}
          </main>
        </body>
        </html>
        """;

    public static Page Trouble(Exception error) => new(
        "Cannot be shown",
        "",
        $"<h1>This page cannot be shown</h1>{Notice("bad", "Cause", $"{error.Message}")}<p><a href='/'>Back to the skills</a></p>")
    {
        Status = error is InputException { File: null } ? 404 : 500,
    };
}
