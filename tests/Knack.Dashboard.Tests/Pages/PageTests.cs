using System.Text.RegularExpressions;
using Knack.Projects;
using Microsoft.Data.Sqlite;
using static System.Net.HttpStatusCode;

namespace Knack.Dashboard.Tests;

public class PageTests
{
    [Fact]
    public async Task Each_stage_of_a_project_hints_at_the_next_step()
    {
        await using var site = await Site.OpenAsync(Projects.Book(recordings: true));
        Assert.Contains("Nothing has been played yet", await site.GetAsync("/"));
        Assert.Contains("No recordings yet", await site.GetAsync("/sensing"));

        await Assert.ThrowsAsync<OperationCanceledException>(() => site.PlayAsync(
            gate: _ => throw new OperationCanceledException()));
        Assert.Contains("collect the rest", await site.GetAsync("/"));
        Assert.Contains("needs two recordings of each state", await site.GetAsync("/sensing"));

        await site.PlayAsync(3);
        Assert.Contains("More play is needed", await site.GetAsync("/"));

        await site.PlayAsync();
        Assert.Contains("knack run grasp", await site.GetAsync("/skill?name=grasp"));
    }

    [Fact]
    public async Task A_rollout_that_a_crash_left_open_shows_as_an_interruption()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(2);
        Execute(site, "UPDATE rollouts SET outcome = NULL, steps = '[]' WHERE id = 2");

        Assert.Contains("Play was interrupted", await site.GetAsync("/"));
        Assert.DoesNotContain("Correct to", await site.GetAsync("/rollouts/2"));
        Assert.Equal(Conflict, await site.PostAsync("/rollouts/2", "change=success"));
    }

    [Fact]
    public async Task A_rollouts_page_gives_the_score_of_its_check()
    {
        var files = Projects.Bar();
        files["world.yaml"] = files["world.yaml"].Replace("{held: held}", "{held: {states: held, score: {of: -0.125}}}");
        await using var site = await Site.OpenAsync(files);
        await site.PlayAsync(1);

        Assert.Contains("score -0.125", await site.GetAsync("/rollouts/1"));
    }

    [Fact]
    public async Task A_skills_page_gives_the_verdict_of_its_test_and_links_the_failures()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync();
        var first = site.Stored().Count + 1;
        site.Folder.Write("world.yaml", Projects.Book(turns: false)["world.yaml"]);
        using (var project = Knack.Projects.Project.Load(site.Folder.Path))
        {
            await using var robot = await project.ConnectAsync(cancellation: Site.Cancellation);
            await project.Agent.PlayAsync(robot, new() { Prove = true }, Site.Cancellation);
        }

        var page = await site.GetAsync(Links.Skill("grasp"));

        var failed = site.Stored().First(rollout => rollout.Id >= first && rollout.Outcome == Outcome.Failure);
        Assert.Contains("Refuted: ", page);
        Assert.Contains($"It failed in <a href='/rollouts/{failed.Id}'>", page);
    }

    [Fact]
    public async Task A_stuck_skill_shows_its_diagnosis()
    {
        await using var site = await Site.OpenAsync(Projects.Book(turns: false));
        await site.PlayAsync();

        Assert.Contains("More play will not help", await site.GetAsync("/"));
        var page = await site.GetAsync("/skill?name=grasp");
        Assert.Matches("(?s)Best known way.*Why it is stuck.*does from &#39;spine.*Unsolved state.*>head<", page);
        Assert.Equal(["nothing", "no way known", "no way known", "no way known"], All(page, ">(nothing|no way known)<"));
    }

    [Fact]
    public async Task Unfamiliar_starts_are_marked_and_warned_of()
    {
        var files = Projects.Book(recordings: true);
        await using var site = await Site.OpenAsync(files);
        await site.PlayAsync();
        Assert.Contains("Ready to use", await site.GetAsync("/"));

        site.Folder.Write("world.yaml", Regex.Replace(files["world.yaml"], @"""start"":\[.*?\]", @"""start"":[""held""]"));
        await site.PlayAsync(5);

        Assert.DoesNotMatch("Ready to use", await site.GetAsync("/"));
        Assert.Matches(@">\d warnings?<", await site.GetAsync("/"));
        Assert.Matches("Warning.*began with an unfamiliar reading", await site.GetAsync("/skill?name=grasp"));
        Assert.Equal(5, All(await site.GetAsync("/rollouts"), "(unfamiliar start)").Count);
    }

    [Theory]
    [InlineData("guided")]
    [InlineData("paper")]
    public async Task A_compound_is_dated_and_the_latest_walk_in_a_clip_network_is_lit(string learner)
    {
        await using var site = await Site.OpenAsync(Projects.Book(learner: learner));
        await site.PlayAsync(250);
        var rollouts = site.Stored();
        var page = await site.GetAsync("/skill?name=grasp");

        var origin =
            rollouts.First(each => (each.Invention?.Behaviours ?? each.Preparation).Count == 2 || each.Preparation.Count == 2);
        var last = rollouts[^1];
        var rows = page.Split("id=\"compounds\"")[1].Split("<tr>");
        Assert.Contains($">rollout {origin.Id}<", Assert.Single(rows, row => row.Contains(">turn &#215;2<")));
        Assert.Equal(
            learner == "paper" ? ["grasp", last.Sensing, last.State, Parts.SequenceText(last.Preparation)] : (string[])[],
            All(page, "\"node lit\"><title>(.*?)<").Select(System.Net.WebUtility.HtmlDecode));
    }

    [Fact]
    public async Task With_100_behaviours_the_clip_network_stays_small_and_edges_follow_their_probability()
    {
        await using var site = await Site.OpenAsync(Projects.Book(useless: 99, learner: "paper"));
        await site.PlayAsync(150);
        var page = await site.GetAsync("/skill?name=grasp");
        var network = page.Split("id=\"network\"")[1].Split("</svg>")[0];

        Assert.InRange(All(network, "class=\"(node)").Count, 10, 22);
        Assert.Matches(@"\d\d less likely", network);
        var edges = Regex.Matches(network, @"stroke-width='([\d.]+)'[^>]*><title>[^<]* (\d+)%")
            .Select(match => (Width: double.Parse(match.Groups[1].Value, null), Share: int.Parse(match.Groups[2].Value, null)))
            .ToList();
        Assert.True(edges.DistinctBy(edge => edge.Share).Count() > 3);
        Assert.All(edges, edge => Assert.Equal(0.8 + (0.09 * edge.Share), edge.Width, tolerance: 0.11));
    }

    [Fact]
    public async Task The_hierarchy_joins_a_skill_to_the_skill_that_it_uses()
    {
        var files = Projects.Book();
        files["knack.yaml"] = """
            robot: {model: world.yaml}
            behaviours: {turn: {}}
            sensing: {look: {reports: [spine, head, pages, tail, held]}}
            skills:
              grasp: {basic: lift, success: held, behaviours: [turn]}
              fetch: {basic: void, success: held, behaviours: [grasp]}
            """;
        await using var site = await Site.OpenAsync(files);
        await site.PlayAsync();

        Assert.Equal(["grasp uses turn", "fetch uses grasp"], All(await site.GetAsync("/"), "<title>([^<]* uses [^<]*)<"));
    }

    [Fact]
    public async Task Paging_through_a_filter_meets_each_match_once()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(200);
        List<string> seen = [];

        for (var path = "/rollouts?outcome=success&behaviour=turn"; path is not null;)
        {
            var page = await site.GetAsync(path);
            seen.AddRange(All(page, "id=\"rollout-(\\d+)"));
            path = All(page, "id='older' href='(.*?)'").SingleOrDefault()?.Replace("&amp;", "&");
        }

        var wanted = site.Stored().Where(each => each.Outcome == Outcome.Success && each.Steps.Any(step => step.Name == "turn"));
        Assert.Equal(wanted.Reverse().Select(each => $"{each.Id}"), seen);
        Assert.True(seen.Count > 100);
    }

    [Fact]
    public async Task With_100000_rollouts_every_page_stays_small()
    {
        await using var site = await Site.OpenAsync(Projects.Book(learner: "paper"));
        await site.PlayAsync(50);
        Execute(site, """
            WITH RECURSIVE copy(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copy WHERE n < 1999)
            INSERT INTO rollouts (id, skill, started, setup, outcome, steps)
            SELECT id + 50 * n, skill, started, setup, outcome, steps FROM copy, rollouts ORDER BY 1
            """);

        foreach (var path in new[] { "/", "/skill?name=grasp", "/rollouts" })
        {
            var page = await site.GetAsync(path);
            Assert.Contains("<b>100,000</b>", page);
            Assert.InRange(page.Length, 0, 60_000);
        }
    }

    [Fact]
    public async Task A_page_is_sent_again_only_once_something_has_changed()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(2);
        using var first = await site.Client.GetAsync("/", Site.Cancellation);
        var known = ("If-None-Match", first.Headers.ETag.Tag);

        Assert.Equal(NotModified, await site.StatusAsync("/", known));
        await site.PostAsync("/rollouts/1", "change=void");
        Assert.Equal(OK, await site.StatusAsync("/", known));
    }

    [Fact]
    public async Task Edits_to_the_project_file_show_and_a_broken_one_is_located()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        await site.PlayAsync(2);
        await site.GetAsync("/");

        Save("skills: [", 1);
        Assert.Matches(@"(?s)cannot be read.*knack\.yaml:\d.*rollout-2", await site.GetAsync("/"));

        Save(Projects.Book(skill: "renamed")["knack.yaml"], 2);
        Assert.DoesNotContain("cannot be read", await site.GetAsync("/skill?name=renamed"));
        Assert.Contains("grasp", await site.GetAsync("/rollouts/1"));

        void Save(string text, int day) =>
            File.SetLastWriteTimeUtc(site.Folder.Write("knack.yaml", text), DateTime.UnixEpoch.AddDays(day));
    }

    [Fact]
    public async Task What_is_missing_or_damaged_is_explained_under_the_Stop_button()
    {
        await using var site = await Site.OpenAsync(Projects.Book());
        site.Folder.Write("knack.db", "This is no database, though it is long enough to be taken for one.");
        await ExpectAsync("/", 500, "knack.db");

        File.Delete(site.Folder["knack.db"]);
        await ExpectAsync("/skill?name=grap", 404, "grasp");
        await ExpectAsync("/rollouts/7", 404, "no rollout 7");
        await ExpectAsync("/nowhere", 404, "no such page");

        async Task ExpectAsync(string path, int status, string cause)
        {
            using var response = await site.Client.GetAsync(path, Site.Cancellation);
            Assert.Equal(status, (int)response.StatusCode);
            Assert.Matches($"(?s)/control/stop.*<main.*{cause}", await response.Content.ReadAsStringAsync(Site.Cancellation));
        }
    }

    [Fact]
    public async Task No_query_breaks_a_page()
    {
        await using var site = await Site.OpenAsync(Projects.Book(recordings: true));
        await site.PlayAsync(8);
        string[] paths = ["/", "/skill", "/sensing", "/rollouts", "/rollouts/3", "/rollouts/-1", "/rollouts/3/replay.svg"];
        string[] keys = ["name", "name", "skill", "sensing", "action", "state", "channel", "behaviour", "outcome", "before"];
        string[] values =
            ["grasp", "grasp", "look", "none", "spine", "turn", "", "0", "-5", "99999999999999999999", "%ff", "%3Cb%3E", "%0A"];
        var random = new Random(1);

        for (var i = 0; i < 300; i++)
        {
            var query = random.GetItems(keys, 3).Select(key => $"{key}={values[random.Next(values.Length)]}");
            var path = $"{paths[random.Next(paths.Length)]}?{string.Join('&', query)}";
            Assert.True(await site.StatusAsync(path) is OK or NotFound, path);
        }
    }

    private static List<string> All(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value)];

    private static void Execute(Site site, string sql)
    {
        using SqliteConnection connection = new($"Data Source={Project.StorePath(site.Folder.Path)};Pooling=false");
        connection.Open();
        using SqliteCommand command = new(sql, connection);
        command.ExecuteNonQuery();
    }
}
