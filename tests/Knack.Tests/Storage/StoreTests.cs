using CsCheck;
using Knack.Storage;
using Knack.Tests.Play;
using static Knack.Tests.Play.Playing;

namespace Knack.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string File => folder["it's; a=store.db"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(BothLearners), MemberType = typeof(Playing))]
    public async Task Play_through_a_store_that_is_reopened_equals_play_in_memory(string learner)
    {
        var repertoire = BookRobot.Feeling with { Behaviours = [new("turn-1"), new("wave")] };
        var options = new AgentOptions { Learner = Learners.Named(learner) };
        var memory = new Agent(repertoire, null, options);
        await memory.PlayOn(new BookRobot(), 100);
        for (var half = 0; half < 2; half++)
        {
            using var writer = Store.Open(File);
            await new Agent(repertoire, writer, options).PlayOn(new BookRobot(), 50);
        }

        using var store = Store.Open(File);
        Assert.Equal(memory.Journal.Rollouts.Select(Story), store.Rollouts.Select(Story));
        Assert.Equal(Knowledge(memory.Report("grasping")), Knowledge(new Agent(repertoire, store).Report("grasping")));
        Assert.All(store.Rollouts, rollout => Assert.Equal(
            rollout.Steps.Where(step => step.Kind == StepKind.Sense).Sum(step => step.Actions),
            store.RecordingsOf(rollout.Id).Count));
    }

    [Fact]
    public void Any_steps_and_any_numbers_read_back_exactly()
    {
        var text = Gen.String[Gen.Char[' ', '\uD7FF'], 0, 300];
        var steps = Gen.Recursive<Step[]>((depth, inner) => Gen.Select(
            Gen.Enum<StepKind>(), Gen.Enum<StepPurpose>(), Gen.Enum<StepResult>(), text, text.Null(), Gen.Long, Gen.Double.Unit,
            depth < 2 ? inner : Gen.Const(Array.Empty<Step>()),
            (kind, purpose, result, name, reason, ticks, confidence, within) => new Step(kind, name)
            {
                Purpose = purpose,
                Result = result,
                Reason = reason,
                Duration = new(ticks),
                Reading = kind == StepKind.Sense ? new(name) { Confidence = confidence, Unfamiliarity = reason } : null,
                Inner = within,
            }).Array[0, 3]);
        steps.Sample(
            written => Assert.Equal(
                Story(written), Story(new StepsJson().Read(System.Text.Encoding.UTF8.GetBytes(StepsJson.Write(written))))),
            seed: "0000000000a1", threads: 1);
        Gen.Select(text, Gen.Long.Select(BitConverter.Int64BitsToDouble).Array[1, 50]).Sample(
            (name, numbers) =>
            {
                var read = RecordingBlob.Read(RecordingBlob.Write(new([name], numbers, [double.NaN, .. numbers[1..]])));
                Assert.Equal([name], read.Channels);
                Assert.Equal([.. numbers, double.NaN, .. numbers[1..]], (double[])[.. read.Time, .. read.Values]);
            },
            seed: "0000000000a1", threads: 1);
    }

    [Fact]
    public void Reading_a_store_that_does_not_exist_creates_nothing()
    {
        using var store = Store.Open(File);

        Assert.Empty(store.Rollouts);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task A_reader_sees_finished_rollouts_only_and_its_amendment_reaches_the_player()
    {
        using var reader = Store.Open(File);
        using var writer = Store.Open(File);
        var seen = new List<int>();
        var robot = new BookRobot { OnRequest = request => Peek(request == "lift") };
        var agent = new Agent(BookRobot.Repertoire, writer, Scripted(null));
        await agent.PlayOn(robot, 3);
        reader.Void(2);

        Assert.Equal([0, 1, 2], seen);
        Assert.Equal(2, agent.Report("grasping").Rollouts);
        var second = await Assert.ThrowsAsync<InputException>(() => new Agent(BookRobot.Repertoire, reader).PlayOn(robot, 1));
        Assert.Contains("already driving", second.Message);

        void Peek(bool now)
        {
            reader.Refresh();
            seen.AddRange(now ? [reader.Rollouts.Count] : []);
        }
    }

    [Fact]
    public async Task A_rollout_whose_writer_died_shows_as_aborted_and_play_goes_on_after_it()
    {
        using (var dying = Store.Open(File))
        {
            dying.Claim();
            dying.Begin(new(1, "grasping", [], Outcome.Aborted));
        }

        using var store = Store.Open(File);
        Assert.Equal(Outcome.Aborted, Assert.Single(store.Rollouts).Outcome);
        Assert.Throws<InputException>(() => store.Correct(1, success: true));
        await new Agent(BookRobot.Repertoire, store).PlayOn(new BookRobot(), 2);
        using var reader = Store.Open(File);
        Assert.Equal([true, false, false], reader.Rollouts.Select(rollout => rollout.Outcome == Outcome.Aborted));
    }

    [Fact]
    public async Task Whatever_page_is_wiped_or_wherever_the_file_is_cut_it_is_refused_and_left_as_it_is()
    {
        var whole = await PlayedAsync();
        for (var page = 0; page < whole.Length; page += 4096)
        {
            byte[][] damaged =
                [whole[..page], [.. whole[..page], .. Enumerable.Repeat((byte)0xA5, 4096), .. whole[(page + 4096)..]]];
            foreach (var bytes in damaged)
            {
                folder.Write(File, bytes);
                Assert.Contains("damaged", Assert.Throws<InputException>(() => Store.Open(File)).Message);
                Assert.Equal(bytes, System.IO.File.ReadAllBytes(File));
            }
        }
    }

    [Fact]
    public async Task A_later_format_is_reached_by_migration_with_a_backup_and_is_then_refused_by_this_one()
    {
        await PlayedAsync();
        using (var later = Database.Open(File, [.. Schema.Migrations, "ALTER TABLE rollouts ADD COLUMN note TEXT"]))
        {
            Assert.Equal(10, later.Number("SELECT count(*) FROM rollouts WHERE note IS NULL"));
        }

        using var backup = Store.Open($"{File}.format-{Schema.Migrations.Count}");
        Assert.Equal(10, backup.Rollouts.Count);
        var upgraded = System.IO.File.ReadAllBytes(File);
        Assert.Contains("newer", Assert.Throws<InputException>(() => Store.Open(File)).Message);
        Assert.Equal(upgraded, System.IO.File.ReadAllBytes(File));
    }

    [Fact]
    public async Task A_migration_that_fails_halfway_changes_nothing()
    {
        await PlayedAsync();
        Assert.Throws<InputException>(
            () => Database.Open(File, [.. Schema.Migrations, "DROP TABLE motions; DROP TABLE nonsense"]));

        using var store = Store.Open(File);
        Assert.Equal((10, 0), (store.Rollouts.Count, store.Motions().Count));
    }

    private async Task<byte[]> PlayedAsync()
    {
        using (var store = Store.Open(File))
        {
            await new Agent(BookRobot.Feeling, store).PlayOn(new BookRobot(), 10);
        }

        return System.IO.File.ReadAllBytes(File);
    }
}
