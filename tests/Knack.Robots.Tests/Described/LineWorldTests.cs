using System.Numerics;
using Knack.Control;

namespace Knack.Robots.Tests.Described;

/// <summary>Arguments, choices, computed durations and poses in a described world.</summary>
public sealed class LineWorldTests
{
    private const string Line = """
        states: [lying]
        measures: {x: {start: 10}, yaw: {start: 70, period: 360}}
        arguments: {slot: {}, side: {choices: [left, right]}}
        behaviours:
          push:
            parameters: {distance: {}, speed: {}, tool: {choices: [soft, hard, wet]}}
            when: {tool: [soft, wet], speed: {max: 80}}
            changes: {x: {by: distance}}
            duration: [0.5, distance / speed]
          home: {changes: {x: {to: 100 * slot / 2, when: {side: left}}}}
        sensing:
          camera:
            measures: {x: {}, part: {pose: {x: x / 10, z: 2, roll: 170, pitch: -20, yaw: yaw}}}
        checks:
          in-slot: {when: {x - 50 * slot: [-10, 10]}, score: {}}
        """;

    private static readonly Behaviour Push = new("push")
    {
        Parameters = [new("distance", -200, 200), new("speed", 0, 100), Parameter.OfChoices("tool", ["soft", "hard"])],
    };

    private static readonly Skill Place = new("place", Push, "in-slot")
    {
        Arguments = [new("slot", 1, 6), Parameter.OfChoices("side", ["left", "right"])],
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(90, 45, 0, true, 0, 2.5)]
    [InlineData(-40, 20, 0, false, -120, 2.5)]
    [InlineData(90, 45, 1, false, -80, 2.5)]
    [InlineData(90, 90, 0, false, -80, 1.5)]
    public async Task A_push_depends_on_its_choice_and_speed_and_the_check_on_its_own_arguments(
        double distance, double speed, double tool, bool success, double score, double seconds)
    {
        var robot = new DescribedRobot(Worlds.Parse(Line));
        await robot.ResetWithArgumentsAsync("place", null, Given(slot: 5), Token);
        var start = robot.Clock.GetTimestamp();

        await robot.BehaveAsync(PushWith(distance, speed, tool), Token);

        Assert.Equal(seconds, robot.Clock.GetElapsedTime(start).TotalSeconds);
        Assert.Equal(new(success, score), await robot.CheckWithArgumentsAsync("in-slot", Given(slot: 2), Token));
    }

    [Theory]
    [InlineData("left", 150)]
    [InlineData("right", 10)]
    public async Task A_behaviour_sees_the_arguments_of_the_reset(string side, double x)
    {
        var robot = new DescribedRobot(Worlds.Parse(Line));
        await robot.ResetWithArgumentsAsync("place", null, Given(slot: 3, side), Token);

        await robot.BehaveAsync(new("home"), Token);

        Assert.Equal(x, (await robot.SenseAsync("camera", Token)).Measures["x"]);
    }

    [Fact]
    public async Task Dividing_by_zero_and_an_argument_that_was_never_heard_are_faults()
    {
        var robot = new DescribedRobot(Worlds.Parse(Line));

        async Task<string> FaultOfAsync(Behaviour move) =>
            (await Assert.ThrowsAsync<RobotFaultException>(async () => await robot.BehaveAsync(move, Token))).Message;

        Assert.Contains("divides by zero", await FaultOfAsync(PushWith(10, speed: 0, 0)));
        Assert.Contains("argument 'side', which was not given", await FaultOfAsync(new("home")));
    }

    [Fact]
    public async Task A_pose_turns_about_the_fixed_axes_in_order_and_comes_with_either_sign()
    {
        static Matrix4x4 Turns(float roll, float pitch, float yaw) => Matrix4x4.CreateRotationX(float.DegreesToRadians(roll))
            * Matrix4x4.CreateRotationY(float.DegreesToRadians(pitch)) * Matrix4x4.CreateRotationZ(float.DegreesToRadians(yaw));
        var expected = Quaternion.CreateFromRotationMatrix(Turns(170, -20, 70));
        var robot = new DescribedRobot(Worlds.Parse(Line));
        HashSet<double> likenesses = [];

        for (var look = 0; look < 20; look++)
        {
            var pose = (await robot.SenseAsync("camera", Token)).Poses["part"].Value;
            Assert.Equal((1, 0, 2), (pose.X, pose.Y, pose.Z));
            var given = new Quaternion((float)pose.Qx, (float)pose.Qy, (float)pose.Qz, (float)pose.Qw);
            likenesses.Add(Math.Round(Quaternion.Dot(expected, given), 5));
        }

        Assert.Equal([-1, 1], likenesses.Order());
    }

    [Theory]
    [InlineData("tool: [soft, wet]", "tool: sofd", 7, "Did you mean 'soft'?")]
    [InlineData("by: distance", "by: 2 * tool", 8, "'tool' has choices")]
    [InlineData("distance / speed", "distance / 0", 9, "divides by zero")]
    [InlineData("distance / speed", "distance/speed", 9, "with blanks")]
    [InlineData("{slot: {},", "{x: {},", 3, "'x' is a measure already")]
    [InlineData("roll: 170", "role: 170", 13, "Did you mean 'roll'?")]
    public void A_mistake_is_told_with_its_line(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Worlds.Parse(Line.Replace(right, wrong)));

        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void What_the_project_and_the_world_disagree_on_is_named()
    {
        var camera = new SensingAction("camera") { Measures = [new("x")], Poses = [new("part")] };
        IReadOnlyList<string> Problems(Skill skill, SensingAction sensing = null) =>
            Worlds.Parse(Line).Problems(new() { Behaviours = [new("home")], Sensing = [sensing ?? camera], Skills = [skill] });
        Skill WithTool(Parameter tool) => Place with { Basic = Push with { Parameters = [.. Push.Parameters.Take(2), tool] } };

        Assert.Empty(Problems(Place));
        Assert.Contains("needs the argument 'slot'", Assert.Single(Problems(Place with { Arguments = [] })));
        Assert.Contains("no argument 'slit'", Problems(Place with { Arguments = [new("slit", 0, 1)] })[0]);
        Assert.Contains("no choice 'dry'", Assert.Single(Problems(WithTool(Parameter.OfChoices("tool", ["soft", "dry"])))));
        Assert.Contains("has a range", Assert.Single(Problems(WithTool(new("tool", 0, 1)))));
        Assert.Contains("no reset tells it", Assert.Single(Problems(Place with { Undo = Behaviour.Void })));
        Assert.Contains("is a pose", Assert.Single(Problems(Place, new("camera") { Measures = [new("x"), new("part")] })));
    }

    [Fact]
    public async Task Whoever_resets_or_judges_is_told_the_arguments()
    {
        var person = new Person();
        var robot = new OperatedRobot(new DescribedRobot(Worlds.Parse(Line)), person, new() { Reset = true });

        await robot.ResetWithArgumentsAsync("place", null, Given(slot: 10 / 3.0), Token);
        await robot.CheckWithArgumentsAsync(OperatorDuties.Verdict, Given(slot: 4), Token);

        Assert.StartsWith("Set up 'place' with slot = 3.33333, side = left in any start state", person.Asked[0]);
        Assert.Equal("Has the skill reached its goal with slot = 4, side = left?", person.Asked[1]);
    }

    private static Dictionary<string, ArgumentValue> Given(double slot, string side = "left") =>
        new() { ["slot"] = slot, ["side"] = side };

    private static Behaviour PushWith(double distance, double speed, double tool) =>
        Push.With(new Dictionary<string, double> { ["distance"] = distance, ["speed"] = speed, ["tool"] = tool });

    private sealed class Person : IOperator
    {
        public List<string> Asked { get; } = [];

        public ValueTask<string> AskAsync(Question question, CancellationToken cancellation)
        {
            Asked.Add(question.Text);
            return new(question.Answers[0]);
        }
    }
}
