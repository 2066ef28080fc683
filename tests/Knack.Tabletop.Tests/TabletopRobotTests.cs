using System.Text.Json;
using Knack.Common;

namespace Knack.Tabletop.Tests;

public sealed class TabletopRobotTests : IDisposable
{
    private readonly Cell cell = new();

    public void Dispose() => cell.Dispose();

    [Fact]
    public async Task Any_actions_in_any_scene_end_soon_and_leave_the_world_sound()
    {
        string[] actions = [.. Cell.Actions];
        for (int seed = 0; seed < 42; seed++)
        {
            var random = new SeededRandom(seed);
            await cell.ResetAsync(Cell.Shipped.Skills[seed % 7].Name, null, seed);
            float fastest = 0;
            Body[] bodies = [.. cell.Things.SelectMany(thing => thing.Bodies)];
            cell.Robot.Scene.Hands.Stepped += () =>
                fastest = bodies.Where(body => body.Position.Z > 0).Select(body => body.Velocity.Length()).Append(fastest).Max();
            for (int step = 0; step < 6; step++)
            {
                string action = actions[random.Next(actions.Length)];
                long start = cell.Robot.Clock.GetTimestamp();

                await cell.DoAsync(action);

                string context = $"seed {seed}, step {step}, {action}";
                int mostSeconds = action is "fetch-book" or "put-down" ? 35 : 15; // Those two look and try again.
                Assert.True(cell.Robot.Clock.GetElapsedTime(start).TotalSeconds < mostSeconds, $"Too long: {context}");
                Assert.True(fastest < 4, $"Flung at {fastest} m/s: {context}");
                Assert.True(bodies.Where(IsOverTable).All(body => body.Position.Z > 0), $"Sunk into the table: {context}");
            }
        }

        static bool IsOverTable(Body body) =>
            Vector3.LessThanAll(Vector3.Abs(body.Position - Furniture.Table.Centre), Furniture.Table.Extent with { Z = 0.06f });
    }

    [Fact]
    public async Task Nothing_moves_while_the_hands_touch_nothing()
    {
        await cell.ResetAsync("tower-disassembly", "three-boxes", 1);
        Vector3[] before = [.. cell.Things.Select(box => box.Position)];

        await cell.DoAsync("weigh place-in-bin place-on-shelf push-along-shelf");

        Assert.All(before.Zip(cell.Things), pair => Assert.True(Vector3.Distance(pair.First, pair.Second.Position) < 0.0005));
    }

    [Fact]
    public async Task A_seed_fixes_a_rollout_whatever_came_before()
    {
        using Cell used = new();
        await used.ResetAsync("box-placement", null, 9);
        await used.DoAsync("flip poke");

        Assert.Equal(await PlayAsync(cell, 5), await PlayAsync(used, 5));
        Assert.NotEqual(await PlayAsync(cell, 5), await PlayAsync(cell, 6));

        static async Task<double[]> PlayAsync(Cell cell, int seed)
        {
            await cell.ResetAsync("book-grasping", null, seed);
            await cell.DoAsync("rotate-90");
            return [.. (await cell.SenseAsync("slide")).Values, .. cell.Replay().Select(value => (double)value)];
        }
    }

    [Fact]
    public async Task An_interrupted_behaviour_stops_at_once_and_the_next_one_works()
    {
        await cell.ResetAsync("book-grasping", "spine", 1);
        using CancellationTokenSource stop = new();
        cell.Robot.Scene.Hands.Stepped += stop.Cancel;

        await Assert.ThrowsAsync<OperationCanceledException>(async () => await cell.Robot.BehaveAsync(new("flip"), stop.Token));

        Assert.Equal(TimeSpan.FromMilliseconds(4), cell.Robot.Clock.GetElapsedTime(0));
        await cell.DoAsync("lift-book");
        Assert.True(await cell.CheckAsync("book-held"));
    }

    [Fact]
    public async Task A_book_lies_ready_before_the_first_reset() => Assert.True((await cell.DoAsync("rotate-90")).Ok);

    [Fact]
    public async Task Unknown_names_are_faults_that_list_the_known_ones_and_keep_the_scene()
    {
        await cell.ResetAsync("simple-placement", "grasped", 1);

        await AssertFaultAsync("book-grasping", () => cell.ResetAsync("juggling", null, 1));
        await AssertFaultAsync("spine, head", () => cell.ResetAsync("book-grasping", "upright", 1));
        await AssertFaultAsync("slide, poke", () => cell.SenseAsync("sniff"));
        await AssertFaultAsync("simple-grasp", () => cell.DoAsync("throw"));
        await AssertFaultAsync("book-held", () => cell.CheckAsync("tidy"));
        Assert.True(await cell.CheckAsync("object-held"));
    }

    [Fact]
    public async Task Senseless_arguments_and_motions_are_faults()
    {
        await AssertFaultAsync("degrees", () => cell.DoAsync("rotate"));
        await AssertFaultAsync("degrees", () => cell.DoAsync(new Behaviour("rotate") { Args = Json("""{"degrees": "far"}""") }));
        await AssertFaultAsync("degrees", () => cell.DoAsync(new Behaviour("rotate") { Args = Json("""{"degrees": 1e999}""") }));
        Behaviour framed = Cell.Motion("z", [0, 0.2]) with { Args = Json("""{"frame": 3}""") };
        await AssertFaultAsync("table or object", () => cell.DoAsync(framed));
        await AssertFaultAsync("joint_1", () => cell.DoAsync(Cell.Motion("joint_1", [0, 0], [1, 1])));
        await AssertFaultAsync("60 s", () => cell.DoAsync(Cell.Motion("z", [0, 0.2], [3600, 0.3])));

        static JsonElement Json(string text) => JsonSerializer.Deserialize<JsonElement>(text);
    }

    [Theory]
    [InlineData("x", 250)]
    [InlineData("z", double.NaN)]
    [InlineData("qw", 0)]
    [InlineData("stiffness", double.NaN)]
    public async Task A_motion_that_no_hand_could_follow_is_refused_before_it_starts(string column, double value)
    {
        Assert.Equal(new BehaviourResult(false, "out of reach"), await cell.DoAsync(Cell.Motion(column, [0, 0.2], [1, value])));
        Assert.Equal(0, cell.Robot.Clock.GetTimestamp());
    }

    [Fact]
    public void The_shipped_project_names_the_scenes_states_and_narrows_nothing()
    {
        Assert.Equal(Situations.Skills, Cell.Shipped.Skills.Concat(Cell.WithCamera.Skills).Select(skill => skill.Name));
        Assert.All(Cell.Shipped.Skills, skill =>
        {
            Assert.True(skill is { Behaviours: null, Sensing: null, Forbidden: [] });
            Assert.Equal(skill.Name == "shelf-alignment" ? [] : Situations.StatesOf(skill.Name), skill.States);
        });
    }

    private static async Task AssertFaultAsync(string words, Func<Task> call) =>
        Assert.Contains(words, (await Assert.ThrowsAsync<RobotFaultException>(call)).Message, StringComparison.Ordinal);
}
