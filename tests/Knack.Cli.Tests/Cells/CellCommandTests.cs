using Knack.Projects;

namespace Knack.Cli.Tests.Cells;

public sealed class CellCommandTests : IDisposable
{
    private readonly TempFolder one = new();
    private readonly TempFolder other = new();

    public void Dispose()
    {
        one.Dispose();
        other.Dispose();
    }

    [Fact]
    public async Task Commands_say_the_same_on_either_store_and_on_a_copy_either_way()
    {
        var server = StoreKinds.New("postgresql");
        await InitAsync(one, "knack.db");
        await InitAsync(other, server);
        var demonstration = Path.Combine(Outside.Repository, "examples/04-taught-motion/demonstrations/over-the-rim-1.csv");
        string[][] changing =
        [
            ["check"], ["collect"], ["play", "--rollouts", "30", "--cell", "left"], ["void", "3-4"], ["correct", "5", "failure"],
            ["teach", "swing", demonstration], ["forget", "book-grasping"], ["play"],
            ["run", "book-grasping", "--reset", "--seed", "1"],
        ];
        string[][] reading =
            [["show"], ["history"], ["history", "--cell", "left"], ["motion", "swing"], ["export", "book-grasping"]];

        await AssertSameAsync([.. changing, .. reading]);
        Assert.False(File.Exists(other["knack.db"]));
        Assert.Equal(30, (await other.KnackAsync("history", "--cell", "left", "--json")).Json.GetArrayLength());

        var second = StoreKinds.New("postgresql");
        var copied = (await one.KnackAsync("copy", "knack.db", second)).Exits(0);
        (await other.KnackAsync("copy", server, "back.db")).Exits(0);
        Edit(one, "store: knack.db", $"store: {second}");
        Edit(other, server, "back.db");
        await AssertSameAsync([.. reading, ["play", "--rollouts", "3"], ["history"]]);
        Assert.DoesNotContain(PostgresServer.Password, copied.Out + copied.Error);
    }

    [Theory]
    [MemberData(nameof(StoreKinds.All), MemberType = typeof(StoreKinds))]
    public async Task A_cell_that_disagrees_with_one_at_work_is_told_how_and_may_play_once_that_has_left(string kind)
    {
        var store = kind == "sqlite" ? one["shared.db"] : StoreKinds.New(kind);
        await InitAsync(one, store);
        await InitAsync(other, store);
        Edit(one, "success:", "target-success: 0.8\n    success:");
        Edit(other, "success:", "target-success: 0.80\n    aliases: [fetch]\n    success:");
        string[] play = ["play", "--rollouts", "1", "--cell", "right"];
        using (var left = Project.Load(one.Path))
        {
            left.Cell = "left";
            left.Join(left.Agent.Options, TestContext.Current.CancellationToken);
            (await other.KnackAsync(play)).Exits(0);
            Edit(other, "0.80", "0.7\n    needs-grasp: false");

            var refused = (await other.KnackAsync([.. play, "--learner", "paper"])).Exits(2);

            Assert.Contains("disagrees with 'left'", refused.Error);
            Assert.Equal(
                [
                    "  skills.book-grasping.target-success is 0.7 here, and 0.8 there",
                    "  skills.book-grasping.needs-grasp is only here",
                    "  learner is paper here, and guided there",
                ],
                refused.Error.Split('\n').Where(line => line.StartsWith(' ')));
            Assert.Single(left.Store.Rollouts);
        }

        (await other.KnackAsync(play)).Exits(0);
    }

    [Fact]
    public void Cells_may_differ_in_their_ROS_namespace_but_not_in_what_a_behaviour_sends()
    {
        using var left = Cell(one, "left", angle: 1);
        left.Join(null, TestContext.Current.CancellationToken);
        using (var right = Cell(other, "right", angle: 1))
        {
            right.Join(null, TestContext.Current.CancellationToken);
        }

        using var edited = Cell(other, "right", angle: 2);
        var refusal = Assert.Throws<InputException>(() => edited.Join(null, TestContext.Current.CancellationToken));

        Assert.Matches("rosbridge.turn is .*angle: 2.* here, and .*angle: 1.* there", refusal.Message);

        Project Cell(TempFolder folder, string name, int angle)
        {
            folder.Write("knack.yaml", $$"""
                store: '{{one["shared.db"]}}'
                robot:
                  rosbridge:
                    reset: none
                    checks: {held: /{{name}}/held}
                    behaviours:
                      lift: /{{name}}/lift
                      turn: {service: /{{name}}/turn, args: {angle: {{angle}} } }
                behaviours: {turn: {} }
                skills: {grasping: {basic: lift, success: held} }
                """);
            var project = Project.Load(folder.Path);
            project.Cell = name;
            return project;
        }
    }

    [Fact]
    public async Task Two_cells_cannot_drive_the_one_robot_that_a_project_file_names()
    {
        (await one.KnackAsync("init", "ros")).Exits(0);
        using var left = Project.Load(one.Path);
        using var right = Project.Load(one.Path);
        (left.Cell, right.Cell) = ("left", "right");
        left.Join(null, TestContext.Current.CancellationToken);

        var refusal = Assert.Throws<InputException>(() => right.Join(null, TestContext.Current.CancellationToken));

        Assert.Contains("already driving this project's robot", refusal.Message);
    }

    [Fact]
    public async Task A_broken_project_file_never_leads_to_the_wrong_store()
    {
        await InitAsync(one, "elsewhere.db");
        (await one.KnackAsync("play", "--rollouts", "2")).Exits(0);

        Edit(one, "skills:", "skils:");
        Assert.Equal(2, (await one.KnackAsync("history", "--json")).Exits(0).Json.GetArrayLength());
        Edit(one, "skils:", "skills: [");
        Assert.Contains("not valid YAML", (await one.KnackAsync("history")).Exits(2).Error);
    }

    [Fact]
    public async Task The_password_comes_from_the_usual_places_and_is_never_printed()
    {
        var address = StoreKinds.New("postgresql");
        await InitAsync(one, address.Replace($":{PostgresServer.Password}", ""));
        var passwords = one.Write("pgpass", $"127.0.0.1:*:*:knack:{PostgresServer.Password}\n");

        List<ToolResult> results =
        [
            (await HistoryAsync($"PGPASSWORD={PostgresServer.Password}")).Exits(0),
            (await HistoryAsync($"PGPASSFILE={passwords}")).Exits(0),
            (await HistoryAsync($"PGPASSWORD={PostgresServer.Password}-wrong")).Exits(2),
            (await one.KnackAsync("copy", address.Replace("/postgres?", "/missing?"), "a.db")).Exits(2),
            (await one.KnackAsync("copy", $"{address}&colour=red", "a.db")).Exits(2),
            (await one.KnackAsync("copy", "a.db", "b.db", address)).Exits(2),
        ];

        Assert.Contains("~/.pgpass", results[2].Error);
        Assert.Contains("createdb", results[3].Error);
        Assert.All(results, result => Assert.DoesNotContain(PostgresServer.Password, result.Out + result.Error));

        Task<ToolResult> HistoryAsync(string variable) =>
            KnackTool.FinishAsync(KnackTool.StartThrough(["env", variable], one.Path, "history"));
    }

    private static async Task InitAsync(TempFolder project, string store)
    {
        (await project.KnackAsync("init", "model")).Exits(0);
        File.AppendAllText(project["knack.yaml"], $"store: {store}\n");
    }

    private static void Edit(TempFolder project, string before, string after)
    {
        var text = File.ReadAllText(project["knack.yaml"]);
        Assert.Contains(before, text);
        project.Write("knack.yaml", text.Replace(before, after));
    }

    private async Task AssertSameAsync(string[][] commands)
    {
        foreach (var command in commands)
        {
            Assert.Equal(
                (await one.KnackAsync([.. command, "--json"])).Exits(0).Out,
                (await other.KnackAsync([.. command, "--json"])).Exits(0).Out);
        }
    }
}
