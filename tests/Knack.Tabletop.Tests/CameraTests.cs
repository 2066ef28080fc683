using System.Text.Json;

namespace Knack.Tabletop.Tests;

/// <summary>The book that lies anywhere. What the camera and the hands do is compared with the engine's own poses.</summary>
public sealed class CameraTests : IDisposable
{
    private const string Shelving = "book-shelving";

    private readonly Cell cell = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Vector3 Place => cell.Things[0].Position with { Z = 0 };

    private Vector3 Spine => Vector3.Transform(Vector3.UnitX, cell.Things[0].Bodies[0].Orientation);

    private double Yaw => double.RadiansToDegrees(Math.Atan2(Spine.Y, Spine.X));

    public void Dispose() => cell.Dispose();

    [Fact]
    public async Task The_camera_measures_the_book_at_any_yaw_and_place()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            await cell.ResetAsync(Shelving, null, seed);

            IReadOnlyDictionary<string, double?> seen = (await cell.Robot.SenseAsync("camera", Token)).Measures;

            Assert.InRange(Math.IEEERemainder(seen["yaw"].Value - Yaw, 180), -3, 3);
            Assert.InRange(Vector3.Distance(new((float)seen["x"], (float)seen["y"], 0), Place), 0, 0.005);
        }
    }

    [Fact]
    public async Task The_camera_measures_nothing_on_a_bare_table()
    {
        await cell.ResetAsync("tower-disassembly", "no-box", 1);

        Assert.Equal([null, null, null], (await cell.Robot.SenseAsync("camera", Token)).Measures.Values);
    }

    [Fact]
    public async Task A_turn_in_place_only_turns_and_a_push_only_shifts()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            await cell.ResetAsync(Shelving, null, seed);
            (Vector3 place, double yaw, int degrees) = (Place, Yaw, (20 * seed) - 90);

            await DoAsync("turn", $$"""{"degrees": {{degrees}}, "in-place": true}""");
            await DoAsync("push", """{"right": 0.04, "away": -0.03}""");

            Assert.InRange(Math.IEEERemainder(Yaw - yaw - degrees, 360), -8, 8);
            Assert.InRange(Vector3.Distance(Place, place + new Vector3(0.04f, -0.03f, 0)), 0, 0.015);
        }
    }

    [Theory]
    [InlineData("""{"right": 0.3}""")]
    [InlineData("""{"away": -1e300}""")]
    public async Task A_push_beyond_reach_is_refused_before_a_move(string args)
    {
        await cell.ResetAsync(Shelving, "taught", 1);
        long before = cell.Robot.Clock.GetTimestamp();

        Assert.Equal(new BehaviourResult(false, "out of reach"), await DoAsync("push", args));
        Assert.Equal(before, cell.Robot.Clock.GetTimestamp());
    }

    [Fact]
    public async Task A_push_by_text_is_a_fault_that_names_the_argument()
    {
        RobotFaultException fault = await Assert.ThrowsAsync<RobotFaultException>(() => DoAsync("push", """{"away": "far"}"""));

        Assert.Contains("'away'", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Play_makes_the_blind_motion_work_from_anywhere_with_at_most_ten_resets()
    {
        Agent agent = new(Cell.WithCamera);

        await agent.PlayAsync(cell.Robot, new(), Token);

        Assert.Equal(SkillStatus.WellTrained, agent.Report(Shelving).Status);
        Assert.InRange(agent.Report(Shelving).Resets, 1, 10);
        Assert.InRange(await OutOfTwentyAsync(basicOnly: true), 0, 4);
        Assert.InRange(await OutOfTwentyAsync(basicOnly: false), 18, 20);

        async Task<int> OutOfTwentyAsync(bool basicOnly)
        {
            int successes = 0;
            for (int trial = 0; trial < 20; trial++)
            {
                RunOptions options = new() { Reset = true, BasicOnly = basicOnly, Seed = trial };
                successes += (await agent.RunAsync(cell.Robot, Shelving, options, Token)).Outcome == Outcome.Success ? 1 : 0;
            }

            return successes;
        }
    }

    private Task<BehaviourResult> DoAsync(string name, string args) =>
        cell.DoAsync(new Behaviour(name) { Args = JsonElement.Parse(args) });
}
