using Knack.Robots.Tests.Adapters;
using Knack.Robots.Tests.Rosbridge;

namespace Knack.Robots.Tests.Checking;

public sealed class AdapterCheckTests
{
    private static readonly Repertoire Book = new()
    {
        Behaviours = [new("flip"), new("push")],
        Sensing = [new("slide") { Channels = ["fx"] }, new("lid") { Reports = ["open", "closed"] }],
        Skills = [new("grasp", new("lift"), "held") { States = ["spine", "head"], Forbidden = [new("push", ["spine"])] }],
    };

    [Fact]
    public async Task Without_move_the_adapter_gets_none_of_the_four_requests()
    {
        await using var script = Answering("");

        var findings = await CheckAsync(script.Robot, Book, move: false);
        await script.Robot.DisposeAsync();

        Assert.Equal([FindingResult.Ok, FindingResult.Note], findings.Select(finding => finding.Result));
        Assert.Equal(["knack.probe"], script.Log);
    }

    [Fact]
    public async Task With_move_each_request_follows_a_reset_and_what_is_forbidden_is_left_out()
    {
        await using var script = Answering("");

        var findings = await CheckAsync(script.Robot, Book);
        await script.Robot.DisposeAsync();

        Assert.Equal("knack.probe spine head reset lid reset slide reset flip reset lift held", string.Join(' ', script.Log));
        Assert.Equal("behave push", Assert.Single(findings, finding => finding.Result != FindingResult.Ok).Call);
    }

    [Fact]
    public async Task Every_wrong_answer_is_explained()
    {
        await using var script = Answering("""lid={"state": "opne"}, flip=True, held={"ok": True}""");

        var problems = (await CheckAsync(script.Robot, Book)).Where(finding => finding.Result == FindingResult.Problem).ToList();

        Assert.Equal(["sense lid", "behave flip", "check held"], problems.Select(problem => problem.Call));
        Assert.Contains("Did you mean 'open'?", problems[0].Detail);
        Assert.StartsWith("expected {\"ok\": true}", problems[1].Detail);
    }

    [Theory]
    [InlineData("reset={'ok': False}", "reset")]
    [InlineData("slide='hang'", "slide stop")]
    [InlineData("{'knack.probe': {}}", "knack.probe")]
    public async Task Nothing_more_moves_after_a_failed_reset_or_a_silence(string answers, string lastRequests)
    {
        await using var script = Answering(answers);
        var repertoire = Book with { Sensing = [new("slide") { Timeout = TimeSpan.FromSeconds(1) }] };

        var findings = await CheckAsync(script.Robot, repertoire);
        await script.Robot.DisposeAsync();

        Assert.Single(findings, finding => finding.Result == FindingResult.Problem);
        Assert.EndsWith(lastRequests, string.Join(' ', script.Log));
    }

    [Theory]
    [InlineData("fy", 0.0, 1.0, "no channel 'fx'")]
    [InlineData("fx", 1.0, 0.0, "backwards")]
    [InlineData("fx", 0.0, 2e9, "in seconds")]
    [InlineData("fx", 0.0, 0.0, "the same")]
    public void A_doubtful_recording_is_pointed_out(string channel, double first, double last, string words) => Assert.Contains(
        words, SensationReview.Of("", Book.Sensing[0], new Sensation(new Recording([channel], [first, last], [1.0, 2]))).Detail);

    [Fact]
    public async Task A_bridge_is_surveyed_without_calling_the_robot()
    {
        await using var cell = new Cell(Dialect.Ros1);
        cell.Bridge.Services["/rosapi/services"] =
            _ => Task.FromResult("""{"services": ["/reset", "/lid", "/slide", "/hold"]}""");
        cell.Bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        cell.Bridge.Subscribed = topic => cell.Bridge.Publish(topic, """{"wrench": {"force": {"y": 1.0}}}""");
        var robot = await cell.ConnectAsync("behaviours: {push: {action: /push, type: a/B}}");

        var problems = (await CheckAsync(robot, Cell.Repertoire)).FindAll(finding => finding.Result == FindingResult.Problem);

        Assert.Equal(["action /push", "service /held", "topic /ft"], problems.Select(problem => problem.Call));
        Assert.Contains("Did you mean '/hold'?", problems[1].Detail);
        Assert.Equal(
            ["/rosapi/services"],
            cell.Bridge.Received.Select(message => (string)(message["service"] ?? message["action"])).OfType<string>());
    }

    /// <summary>An adapter that logs what it is asked for, and answers well except as Python's dict.update is told.</summary>
    private static Script Answering(string answers) => Script.Raw($$"""
        answers = dict(spine={}, head={}, reset={}, lid={"state": "open"}, flip={"ok": True}, lift={"ok": True},
                       held={"success": False}, slide={"channels": ["fx"], "time": [0, 1], "values": [[1], [2]]})
        answers.update({{answers}})
        while True:
            request = read()
            name = request["params"].get("name") or request["params"].get("state") or request["method"]
            log(name)
            if name in answers and answers[name] != "hang": reply(request, answers[name])
            elif name == "knack.probe": print(json.dumps({"id": request["id"], "error": {"code": -32601} }))
        """);

    private static async Task<List<Finding>> CheckAsync(IRobot robot, Repertoire repertoire, bool move = true)
    {
        List<Finding> findings = [];
        await new AdapterCheck(new TimedRobot(robot, repertoire), repertoire, findings.Add, Script.Token).RunAsync(robot, move);
        return findings;
    }
}
