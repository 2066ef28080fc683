namespace Knack.Tests.Play;

public sealed class DelegateRobotTests
{
    [Fact]
    public async Task Plain_functions_hear_the_arguments_first_and_their_seconds_count_exactly()
    {
        List<string> heard = [];
        var seconds = new Queue<double?>([7, 2.5, 0]);
        var robot = new DelegateRobot((_, _) => heard.Add("reset"), null, _ => true, _ => heard.Count == 3)
        {
            TakeArguments = arguments => heard.Add($"slot {arguments["slot"]}"),
            Seconds = seconds.Dequeue,
        };
        var agent = new Agent(new() { Skills = [new("place", new("push"), "in-slot") { Arguments = [new("slot", 1, 6)] }] });
        var options = new RunOptions
        {
            Arguments = new Dictionary<string, ArgumentValue> { ["slot"] = 3 },
            Reset = true,
            BasicOnly = true,
        };

        var run = await agent.RunAsync(robot, "place", options, TestContext.Current.CancellationToken);

        Assert.Equal(["slot 3", "reset", "slot 3"], heard);
        Assert.Equal(Outcome.Success, run.Outcome);
        Assert.Equal([7, 2.5, 0], run.Steps.Select(step => step.Duration.TotalSeconds));
    }
}
