using System.Text.Json;

namespace Knack.Tabletop.Tests;

/// <summary>What succeeds and fails is decided by contact.</summary>
public sealed class ManipulationTests : IDisposable
{
    private const string PutAway = "simple-grasp place-in-bin ";

    private readonly Cell cell = new();

    public void Dispose() => cell.Dispose();

    [Theory]
    [InlineData("simple-placement", "grasped", "place-in-bin")]
    [InlineData("simple-placement", "not-grasped", PutAway)]
    [InlineData("book-grasping", "spine", "lift-book")]
    [InlineData("book-grasping", "head", "slide rotate-270 lift-book")]
    [InlineData("book-grasping", "pages", "slide rotate-180 lift-book")]
    [InlineData("book-grasping", "tail", "slide rotate-90 lift-book")]
    [InlineData("box-placement", "open", "poke drop-in-box")]
    [InlineData("box-placement", "closed", "poke flip drop-in-box")]
    [InlineData("complex-grasping", "small", "slide simple-grasp")]
    [InlineData("shelf-placement", "grasped", "weigh place-on-shelf")]
    [InlineData("shelf-alignment", "grasped", "place-on-shelf push-along-shelf")]
    [InlineData("tower-disassembly", "no-box", "poke")]
    [InlineData("tower-disassembly", "three-boxes", "poke " + PutAway + PutAway + PutAway)]
    public async Task The_papers_preparation_works(string skill, string state, string script) =>
        Assert.InRange(await cell.OutOfTenAsync(skill, state, script), 9, 10);

    [Theory]
    [InlineData("simple-placement", "not-grasped", "place-in-bin")]
    [InlineData("simple-placement", "not-grasped", "simple-grasp")]
    [InlineData("box-placement", "closed", "drop-in-box")]
    [InlineData("box-placement", "open", "flip drop-in-box")]
    [InlineData("complex-grasping", "big", "simple-grasp")]
    [InlineData("complex-grasping", "small", "lift-book")]
    [InlineData("shelf-placement", "not-grasped", "place-on-shelf")]
    [InlineData("shelf-alignment", "grasped", "place-on-shelf")]
    [InlineData("tower-disassembly", "three-boxes", PutAway + PutAway)]
    public async Task The_wrong_preparation_fails(string skill, string state, string script) =>
        Assert.InRange(await cell.OutOfTenAsync(skill, state, script), 0, 1);

    [Theory]
    [InlineData("head")]
    [InlineData("pages")]
    [InlineData("tail")]
    public async Task The_lift_fails_away_from_the_spine(string state) =>
        Assert.Equal(0, await cell.OutOfTenAsync("book-grasping", state, "lift-book"));

    [Fact]
    public async Task The_book_is_lifted_clear_of_the_table_and_stays_there()
    {
        await cell.ResetAsync("book-grasping", "spine", 1);
        Assert.InRange(cell.Things[0].Low.Z, -0.001, 0.001);

        await cell.DoAsync("lift-book");
        cell.Robot.Scene.Hands.Wait(5);

        Assert.InRange(cell.Things[0].Low.Z, 0.1, 0.2);
    }

    [Theory]
    [InlineData("book-grasping", "spine", "lift-book")]
    [InlineData("complex-grasping", "small", "simple-grasp")]
    public async Task Frictionless_fingers_cannot_lift(string skill, string state, string script)
    {
        using Cell slippery = new(fingerFriction: 0);
        Assert.Equal(0, await slippery.OutOfTenAsync(skill, state, script));
    }

    [Theory]
    [InlineData("slide", 9, 10)]
    [InlineData("poke", 0, 0)]
    public async Task Sliding_topples_a_tower_and_poking_does_not(string sensing, int least, int most)
    {
        int toppled = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            await cell.ResetAsync("tower-disassembly", "three-boxes", seed);
            await cell.SenseAsync(sensing);
            toppled += cell.Things.Max(box => box.High.Z) < 0.1 ? 1 : 0;
        }

        Assert.InRange(toppled, least, most);
    }

    [Fact]
    public async Task A_toppled_tower_fails_even_when_all_of_it_is_put_away()
    {
        int cleared = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            await cell.ResetAsync("tower-disassembly", "two-boxes", seed);
            await cell.SenseAsync("slide");
            bool fell = cell.Things.All(box => box.Low.Z < 0.01);
            await cell.DoAsync(PutAway + PutAway);
            if (fell && cell.Things.All(box => box.Position.X > 0.33))
            {
                cleared++;
                Assert.False(await cell.CheckAsync("tower-put-away"));
            }
        }

        Assert.NotEqual(0, cleared);
    }

    [Theory]
    [InlineData(-0.005, null)]
    [InlineData(-0.05, "force limit")]
    public async Task A_press_into_the_table_trips_the_force_limit_and_a_touch_does_not(double depth, string? reason)
    {
        await cell.ResetAsync("tower-disassembly", "no-box", 1);

        BehaviourResult result = await cell.DoAsync(Cell.Motion("z", [0, 0.05], [2, depth]));

        Assert.Equal(new BehaviourResult(reason is null, reason), result);
        Assert.InRange(Vector3.Distance(cell.Robot.Scene.Hands.Right.Position, HandPair.RightHome), 0, 0.002);
    }

    [Fact]
    public async Task The_hand_is_a_spring_of_the_taught_stiffness()
    {
        await cell.ResetAsync("tower-disassembly", "no-box", 1);
        List<float> forces = [];
        cell.Robot.Scene.Hands.Stepped += () => forces.Add(cell.Robot.Scene.Hands.Right.Force.Z);

        await cell.DoAsync(Cell.Motion("z stiffness", [0, 0.01, 300], [2, -0.04, 300], [3, -0.04, 300]));

        Assert.Equal(300 * 0.04, forces.Max(), tolerance: 0.5);
    }

    [Theory]
    [InlineData(30, 30)]
    [InlineData(-90, -90)]
    [InlineData(150, 150)]
    [InlineData(1000, -80)]
    public async Task A_rotation_turns_the_book_by_its_angle(int degrees, int expected)
    {
        await cell.ResetAsync("book-grasping", "spine", degrees);
        Quaternion before = cell.Things[0].Bodies[0].Orientation;

        await cell.DoAsync(new Behaviour("my-turn") { Args = JsonSerializer.SerializeToElement(new { degrees }) });

        Assert.InRange(Turn.Between(Turn.AboutZ(expected) * before, cell.Things[0].Bodies[0].Orientation), 0, 6);
    }

    [Fact]
    public async Task A_flipped_book_lies_on_its_other_cover_and_is_pushed_back_before_sensing()
    {
        await cell.ResetAsync("book-grasping", "head", 1);

        await cell.DoAsync("flip");
        Assert.All(cell.Things[0].Bodies, half => Assert.True(Vector3.Transform(Vector3.UnitZ, half.Orientation).Z < -0.99));
        Assert.InRange(cell.Things[0].Position.X, -0.35, -0.1);

        await cell.SenseAsync("poke");
        Assert.InRange(cell.Things[0].Position.AsVector2().Length(), 0, 0.015);
    }

    [Fact]
    public async Task A_full_hand_keeps_what_it_holds_when_asked_to_do_something_else()
    {
        await cell.ResetAsync("shelf-placement", "grasped", 1);

        await cell.DoAsync("slide poke press");

        Assert.Equal(new BehaviourResult(false, "the hand is full"), await cell.DoAsync("simple-grasp"));
        Assert.True(await cell.CheckAsync("object-held"));
    }
}
