using System.Text.Json;

namespace Knack.Tabletop.Tests;

/// <summary>The undoing behaviours. Where they leave the book is taken from the engine's own poses.</summary>
public sealed class TidyingTests : IDisposable
{
    private const string Shelving = "book-shelving", Grasping = "book-grasping", OnShelf = "object-on-shelf";

    private readonly Cell cell = new();

    private static Behaviour Shelve => Cell.WithCamera.SkillNamed(Shelving).Basic;

    private Thing Book => cell.Things[0];

    private bool LiesShutAndNear =>
        Book.Low.Z > -0.001f && Book.High.Z < 0.04f && Vector3.LessThanAll(Vector3.Abs(Book.Position), new(0.12f))
        && Turn.Between(Book.Bodies[0].Orientation, Book.Bodies[1].Orientation) < 10;

    public void Dispose() => cell.Dispose();

    [Fact]
    public async Task One_book_goes_to_the_shelf_and_back_twenty_times_without_a_reset()
    {
        await cell.ResetAsync(Shelving, "taught", 1);
        int shelved = 0;
        for (int round = 0; round < 20; round++)
        {
            await cell.DoAsync(Shelve);
            shelved += await cell.CheckAsync(OnShelf) ? 1 : 0;

            Assert.Equal(BehaviourResult.Done, await cell.DoAsync("fetch-book"));
            Assert.True(LiesShutAndNear);
        }

        // The taught motion now and then grips only the upper half, and drops the book.
        Assert.InRange(shelved, 17, 20);
    }

    [Fact]
    public async Task The_book_is_fetched_from_wherever_a_bad_grip_dropped_it()
    {
        int dropped = 0;
        for (int centimetres = -9; centimetres <= 9; centimetres++)
        {
            await cell.ResetAsync(Shelving, "taught", centimetres);
            await cell.DoAsync(new Behaviour("push") { Args = JsonElement.Parse($$"""{"away": {{centimetres}}e-2}""") });
            await cell.DoAsync(Shelve);
            dropped += LiesShutAndNear || await cell.CheckAsync(OnShelf) ? 0 : 1;

            Assert.Equal(BehaviourResult.Done, await cell.DoAsync("fetch-book"));
            Assert.True(LiesShutAndNear, $"From {centimetres} cm away");
        }

        Assert.InRange(dropped, 2, 19);
    }

    [Theory]
    [InlineData("fetch-book")]
    [InlineData("put-down")]
    public async Task A_book_that_lies_near_is_left_alone(string undo)
    {
        await cell.ResetAsync(Shelving, null, 1);
        long before = cell.Robot.Clock.GetTimestamp();

        Assert.Equal(BehaviourResult.Done, await cell.DoAsync(undo));
        Assert.Equal(before, cell.Robot.Clock.GetTimestamp());
    }

    [Fact]
    public async Task One_book_is_lifted_and_put_down_twenty_times_without_a_reset()
    {
        await cell.ResetAsync(Grasping, "spine", 1);
        for (int round = 0; round < 20; round++)
        {
            await cell.DoAsync("lift-book");
            Assert.True(await cell.CheckAsync("book-held"));

            Assert.Equal(BehaviourResult.Done, await cell.DoAsync("put-down"));
            Assert.True(LiesShutAndNear);
        }
    }

    [Fact]
    public async Task After_a_missed_lift_the_book_is_nearly_always_shut_again_and_otherwise_the_hands_say_so()
    {
        (int opened, int givenUp) = (0, 0);
        for (int seed = 0; seed < 60; seed++)
        {
            await cell.ResetAsync(Grasping, "pages", seed);
            await cell.DoAsync("lift-book");
            opened += LiesShutAndNear ? 0 : 1;

            BehaviourResult result = await cell.DoAsync("put-down");

            Assert.True(LiesShutAndNear || !result.Ok, $"Seed {seed}");
            givenUp += result.Ok ? 0 : 1;
        }

        Assert.InRange(givenUp, 0, Math.Min(4, opened - 1));
    }

    [Theory]
    [InlineData("tower-disassembly", "no-box", "no object in view")]
    [InlineData("shelf-placement", "grasped", "the hand is full")]
    [InlineData("box-placement", "closed", "the book does not lie shut")]
    public async Task Fetching_is_cut_short_if_no_book_lies_anywhere(string skill, string state, string reason)
    {
        await cell.ResetAsync(skill, state, 1);

        Assert.Equal(new BehaviourResult(false, reason), await cell.DoAsync("fetch-book"));
    }
}
