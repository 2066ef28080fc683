namespace Knack.Tests.Play;

public sealed class CollectionTests
{
    private static readonly AgentOptions Paper = new() { Learner = Learners.Paper };
    private readonly BookRobot robot = new();

    [Fact]
    public async Task Ten_recordings_a_state_are_collected_with_the_states_interleaved_and_only_once()
    {
        var agent = await CollectAsync(BookRobot.Feeling, new MemoryJournal());
        await CollectAsync(BookRobot.Feeling, agent.Journal);

        Assert.Equal(Enumerable.Repeat(BookRobot.Poses, 10)
            .SelectMany(poses => poses.SelectMany(pose => new[] { $"reset {pose}", "slide" })), robot.Log);
        Assert.Equal(80, agent.Report("grasping").CollectionActions);
    }

    [Fact]
    public async Task A_cycling_behaviour_prepares_the_states_and_a_slip_starts_the_round_again()
    {
        var slips = 1;
        robot.Trips = _ => robot.Pose == 1 && slips-- > 0;
        var agent =
            await CollectAsync(WithSkill(skill => skill with { Cycle = "turn-1", RecordingsPerState = 3 }), new MemoryJournal());

        Assert.Equal(
            ["reset spine", "slide", "turn-1", "slide", "turn-1", "reset spine", "turn-1", "turn-1", "slide"], robot.Log[..9]);
        Assert.Equal(12, agent.Journal.Recordings("grasping", "slide").Count);
        Assert.Equal(1, agent.Report("grasping").Sensing[0].Accuracy);
        Assert.Equal(robot.Log.Count, agent.Report("grasping").CollectionActions);
    }

    [Fact]
    public async Task A_cycling_behaviour_that_keeps_tripping_ends_collection()
    {
        robot.Trips = _ => true;
        await Assert.ThrowsAsync<RobotFaultException>(
            () => CollectAsync(WithSkill(skill => skill with { Cycle = "turn-1" }), new MemoryJournal()));

        Assert.Equal(3, robot.Moves.Count);
    }

    [Fact]
    public async Task A_state_added_later_is_the_only_one_collected()
    {
        var agent =
            await CollectAsync(WithSkill(skill => skill with { States = ["pages", "spine", "head"] }), new MemoryJournal());
        robot.Log.Clear();
        await CollectAsync(BookRobot.Feeling, agent.Journal);

        Assert.Equal(Enumerable.Repeat("reset tail", 10), robot.Log.Where(request => request != "slide"));
    }

    [Fact]
    public async Task Existing_recordings_stand_in_for_collection_whether_named_or_imported()
    {
        var existing = (await CollectAsync(WithSkill(
            skill => skill with { RecordingsPerState = 3 }), new MemoryJournal())).Journal.Recordings("grasping", "slide");
        var imported = new MemoryJournal();
        imported.Import("grasping", "slide", existing);
        robot.Log.Clear();
        Agent[] agents =
        [
            await CollectAsync(BookRobot.Feeling, imported),
            await CollectAsync(
                WithSkill(skill => skill with
                {
                    Recordings = new Dictionary<string, IReadOnlyList<LabelledRecording>> { ["slide"] = existing },
                }),
                new MemoryJournal()),
        ];

        Assert.Empty(robot.Log);
        Assert.All(
            agents, agent => Assert.Equal(["slide", "none"], agent.Report("grasping").Sensing.Select(profile => profile.Name)));
    }

    [Fact]
    public async Task A_forgotten_sensing_action_is_collected_anew()
    {
        var agent = await CollectAsync(BookRobot.Feeling, new MemoryJournal());
        agent.Journal.Forget("slide");
        Assert.Empty(agent.Journal.Recordings("grasping", "slide"));

        await agent.CollectAsync(robot, null, TestContext.Current.CancellationToken);
        Assert.Equal(
            (40, 160), (agent.Journal.Recordings("grasping", "slide").Count, agent.Report("grasping").CollectionActions));
    }

    [Fact]
    public async Task The_default_learner_stops_early_on_a_clearly_good_sensing_action()
    {
        var agent = new Agent(BookRobot.Feeling);
        await agent.CollectAsync(robot, null, TestContext.Current.CancellationToken);

        Assert.InRange(agent.Journal.Recordings("grasping", "slide").Count, 8, 32);
    }

    private static Repertoire WithSkill(Func<Skill, Skill> change) =>
        BookRobot.Feeling with { Skills = [change(BookRobot.Feeling.Skills[0])] };

    private async Task<Agent> CollectAsync(Repertoire repertoire, Journal journal)
    {
        var agent = new Agent(repertoire, journal, Paper);
        await agent.CollectAsync(robot, null, TestContext.Current.CancellationToken);
        return agent;
    }
}
