namespace Knack.Cli.Tests.Survival;

/// <summary>Whatever left a request unanswered, stored or not, the next command begins with stop.</summary>
public sealed class StopFirstTests
{
    private const string Runs = "run placement --basic-only --reset --times 9";
    private const string OneRun = "run placement --basic-only";

    [Theory]
    [InlineData("sqlite", "", "")]
    [InlineData("sqlite", "--cell left", "--cell Left")]
    [InlineData("postgresql", "--cell left", "")]
    public async Task A_killed_run_is_followed_by_one_stop(string kind, string killedCell, string nextCell)
    {
        using var night = new Night(more: $"store: \"{StoreKinds.New(kind)}\"") { Misdeed = "hang()" };
        await KillAsync(night, $"{Runs} {killedCell}");

        var next = await night.RunAsync($"{OneRun} {nextCell}");

        Assert.Contains("Sending 'stop' first", next.Error);
        Assert.Equal(["stop", "drop"], night.Diary[1..3]);
        await night.RunAsync($"{OneRun} {nextCell}");
        Assert.Equal("drop", night.Diary[1]);
    }

    [Fact]
    public async Task A_killed_run_of_a_pin_is_followed_by_a_stop()
    {
        using var night = new Night();
        (await night.RunAsync("play --rollouts 30")).Exits(0);
        (await night.RunAsync("pin placement")).Exits(0);
        night.Misdeed = "hang()";
        await KillAsync(night, "run placement --reset --times 99");

        await night.RunAsync("run placement");

        Assert.Equal("stop", night.Diary[1]);
    }

    [Theory]
    [InlineData("check --robot --move")]
    [InlineData("collect")]
    public async Task A_killed_command_that_stores_no_rollout_is_followed_by_a_stop(string command)
    {
        using var night = new Night(sensing: "knock: {}");
        var robot = File.ReadAllText(night.Folder["robot.py"]);
        night.Folder.Write("robot.py", """
            import json, os, sys, time
            for line in sys.stdin:
                request = json.loads(line)
                if request["method"] == "reset":
                    print("hanging", file=open(os.environ["DIARY"], "a"), flush=True)
                    time.sleep(900)
                if "id" in request:
                    print(json.dumps({"jsonrpc": "2.0", "id": request["id"], "error": {"code": -32601}}), flush=True)
            """);
        await KillAsync(night, command);
        night.Folder.Write("robot.py", robot);

        await night.RunAsync(OneRun);

        Assert.Equal("stop", night.Diary[1]);
    }

    [Fact]
    public async Task The_stop_is_still_owed_after_a_command_whose_robot_did_not_start()
    {
        using var night = new Night { Misdeed = "os._exit(1)" };
        (await night.RunAsync(Runs)).Exits(3);
        var robot = File.ReadAllText(night.Folder["robot.py"]);
        night.Folder.Write("robot.py", "import no_such_driver");
        (await night.RunAsync("check --robot")).Exits(1);
        night.Folder.Write("robot.py", robot);

        await night.RunAsync(OneRun);

        Assert.Equal("stop", night.Diary[1]);
    }

    [Fact]
    public async Task A_killed_attach_is_followed_by_a_stop()
    {
        using var night = new Night();
        var run = new { skill = "placement", basicOnly = true };
        using (var killed = new Attach.Caller(night.Folder))
        {
            killed.Request("run", run);
            await killed.ServeAsync(message => (string)message["method"] == "behave");
        }

        using var next = new Attach.Caller(night.Folder);
        await next.ResultAsync("run", run);
        await next.ResultAsync("run", run);

        Assert.Equal(["stop", "behave", "check", "behave", "check"], next.Heard.Select(message => (string)message["method"]));
    }

    [Fact]
    public async Task A_program_s_own_robot_is_stopped_first_after_a_run_that_ended_in_a_fault()
    {
        using var night = new Night();
        var stops = 0;
        var broken = new DelegateRobot(null, null, _ => throw new IOException("cable"), null);
        var mended = new DelegateRobot(null, null, _ => true, _ => true, () => stops++);
        await Assert.ThrowsAsync<RobotFaultException>(() => RunAsync(broken));

        await RunAsync(mended);
        await RunAsync(mended);

        Assert.Equal(1, stops);

        async Task RunAsync(IRobot robot)
        {
            using var store = Storage.Store.Open(night.StorePath);
            var agent = new Agent(Projects.ProjectFile.Read(night.Folder.Path).Repertoire(NoMotions), store);
            await agent.RunAsync(robot, "placement", new() { BasicOnly = true }, TestContext.Current.CancellationToken);
        }
    }

    [Fact]
    public async Task In_a_folder_that_can_keep_no_note_every_command_begins_with_a_stop()
    {
        using var elsewhere = new TempFolder();
        using var night = new Night(more: $"store: '{elsewhere["knack.db"]}'");
        var unprivileged = Environment.IsPrivilegedProcess
            ? $"{Outside.Program("setpriv")} --bounding-set=-all --inh-caps=-all"
            : "";
        var command = $"DIARY='{elsewhere["diary"]}' {unprivileged} $KNACK {OneRun} --cell left";

        await KnackTool.FinishAsync(night.Shell($"chmod a-w .; {command}; chmod u+w ."));

        Assert.Equal(["stop", "drop"], File.ReadAllLines(elsewhere["diary"])[1..3]);
    }

    private static Dictionary<string, MovementPrimitive> NoMotions => [];

    private static async Task KillAsync(Night night, string command)
    {
        var killed = night.Start(command);
        await night.NotedAsync("hanging");
        killed.Kill();
        await killed.WaitForExitAsync(TestContext.Current.CancellationToken);
        night.Misdeed = "None";
    }
}
