using Knack.Rollouts;
using Knack.Tests.Play;
using static Knack.Tests.Play.Playing;

namespace Knack.Tests.Storage;

public sealed class SqliteStoreTests() : EitherStoreTests("sqlite");

public sealed class PostgresStoreTests() : EitherStoreTests("postgresql");

/// <summary>What holds for a store of any kind.</summary>
public abstract class EitherStoreTests(string kind) : IDisposable
{
    private static readonly Rollout Success = new(0, "grasping", [], Outcome.Success);

    private readonly TempStore place = new(kind);

    public void Dispose()
    {
        place.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public void A_self_made_start_the_cause_of_a_reset_and_an_undoing_come_back_as_they_were()
    {
        Aim[] aims =
        [
            new("camera", AimResult.Missed) { Measure = "x", Number = 0.1 + 0.2 }, new("look", AimResult.Kept) { State = "head" },
        ];
        var start = new Step(StepKind.Start, "grasping")
        {
            Result = StepResult.Failed,
            Inner = [new(StepKind.Sense, "look") { Reading = new("tail") }, new(StepKind.Behave, "turn")],
            Made = new(aims) { Declared = "abc" },
        };
        var undo = new Step(StepKind.Undo, "put-back") { Result = StepResult.Failed, Reason = "force limit" };
        var guarded = undo with { Inner = [new(StepKind.Sense, "look") { Purpose = StepPurpose.Guard }, undo] };
        var causes = Enum.GetValues<ResetCause>();
        using (var writer = place.Claim(null))
        {
            var resets = causes.Select(cause => Success with { Steps = [new(StepKind.Reset, "grasping") { Cause = cause }] });
            foreach (var rollout in resets.Append(Success with { Steps = [start], Undo = guarded }))
            {
                writer.Begin(rollout);
                writer.Finish(rollout, [], null);
            }
        }

        var stored = place.Open().Rollouts;

        Assert.Equal(causes, stored.SkipLast(1).Select(rollout => rollout.Steps[0].Cause.Value));
        var made = Assert.Single(stored[^1].Steps);
        Assert.Equal(aims, made.Made.Aims);
        Assert.Equal("abc", made.Made.Declared);
        Assert.Equal(Story([start with { Made = null }, guarded]), Story([made with { Made = null }, stored[^1].Undo]));
    }

    [Fact]
    public async Task The_resets_of_collection_are_counted_again_after_reopening()
    {
        var repertoire = BookRobot.Feeling with { Skills = [BookRobot.Feeling.Skills[0] with { Cycle = "turn-1" }] };
        var robot = new BookRobot();
        using (var writer = place.Open())
        {
            await new Agent(repertoire, writer).PlayOn(robot, 2);
        }

        var store = place.Open();

        var heard = robot.Log.Count(request => request.StartsWith("reset", StringComparison.Ordinal));
        Assert.Equal(heard, new Agent(repertoire, store).Report("grasping").Resets);
        Assert.Equal(heard - 2, store.Haptics.Sum(entry => entry.Resets.Value));
    }

    [Fact]
    public async Task A_score_is_stored_to_the_last_digit_and_outlasts_a_correction()
    {
        var scores = new Queue<double?>([-0.1 - 0.2, null, double.NaN]);
        var robot = new DelegateRobot((_, _) => { }, null, _ => true, _ => false) { Score = _ => scores.Dequeue() };
        using (var writer = place.Open())
        {
            await new Agent(new() { Skills = [BookRobot.Grasping] }, writer).PlayOn(robot, 3);
            writer.Correct(1, success: true);
        }

        var rollouts = place.Open().Rollouts;

        Assert.Equal(Outcome.Success, rollouts[0].Outcome);
        Assert.Equal([-0.1 - 0.2, null, null], rollouts.Select(rollout => rollout.Score));
    }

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
            using var writer = place.Open();
            await new Agent(repertoire, writer, options).PlayOn(new BookRobot(), 50);
        }

        var store = place.Open();
        Assert.Equal(memory.Journal.Rollouts.Select(Story), store.Rollouts.Select(Story));
        Assert.Equal(Knowledge(memory.Report("grasping")), Knowledge(new Agent(repertoire, store).Report("grasping")));
        Assert.Contains(store.Rollouts, rollout => store.RecordingsOf(rollout.Id).Count > 0);
        Assert.All(store.Rollouts, rollout => Assert.Equal(
            memory.Journal.RecordingsOf(rollout.Id).Select(each => each.Values.ToArray()),
            store.RecordingsOf(rollout.Id).Select(each => each.Values.ToArray())));
    }

    [Fact]
    public async Task A_reader_sees_finished_rollouts_only_and_its_amendment_reaches_the_player()
    {
        var (reader, seen) = (place.Open("office"), new List<int>());
        var robot = new BookRobot { OnRequest = request => Peek(request == "lift") };
        var agent = new Agent(BookRobot.Repertoire, place.Open(), Scripted(null));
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

    [Theory]
    [InlineData(null)]
    [InlineData("left")]
    public async Task A_rollout_whose_driver_died_is_the_cells_last_and_aborted_and_play_goes_on_after_it(string? cell)
    {
        using (var dying = place.Claim(cell))
        {
            dying.Begin(new(1, "grasping", [], Outcome.Aborted));
        }

        var store = place.Claim(cell);
        Assert.Equal((1, Outcome.Aborted, cell), (store.LastOfCell().Id, store.LastOfCell().Outcome, store.LastOfCell().Cell));
        Assert.Throws<InputException>(() => store.Correct(1, success: true));
        await new Agent(BookRobot.Repertoire, store).PlayOn(new BookRobot(), 2);
        Assert.Equal([true, false, false], place.Open().Rollouts.Select(rollout => rollout.Outcome == Outcome.Aborted));
    }

    [Fact]
    public void Pins_motions_and_runs_are_kept_without_reading_the_history_and_the_latest_counts()
    {
        var (store, other) = (place.Claim("left"), place.Claim("right"));
        store.SavePin("a", [1]);
        store.SavePin("b", [2]);
        store.SavePin("c", []);
        store.SavePin("a", [3]);
        store.SavePin("b", null);
        store.SaveMotion("m", "old");
        store.SaveMotion("m", "new");
        var run = store.Finish(Success with { IsRun = true }, [], null);
        other.Finish(Success, [], null);

        Assert.Equal([[3], null, [], null], ((string[])["a", "b", "c", "d"]).Select(other.PinOf));
        Assert.Equal("new", Assert.Single(other.Motions()).Value);
        Assert.Equal((1, 1, true, 2), (run.Id, store.LastOfCell().Id, store.LastOfCell().IsRun, other.LastOfCell().Id));
        Assert.False(store.IsRead || other.IsRead);
        Assert.Equal([("left", true), ("right", false)], store.Rollouts.Select(rollout => (rollout.Cell, rollout.IsRun)));
    }

    [Fact]
    public void The_history_can_be_asked_for_after_closing()
    {
        var store = place.Open();
        store.Finish(Success, [], null);
        store.Dispose();

        Assert.Single(store.Rollouts);
    }

    [Fact]
    public async Task A_jammed_cell_advises_striking_out_only_its_own_rollouts()
    {
        var other = place.Claim("other");
        var robot = new BookRobot { Trips = _ => other.Finish(Success, [], null).Id > 0 };
        var agent = new Agent(BookRobot.Repertoire, place.Open(), Scripted(null) with { Cell = "jammed" });

        var fault = await Assert.ThrowsAsync<RobotFaultException>(
            () => agent.PlayAsync(robot, new() { Rollouts = 9, MaxTrips = 3 }, TestContext.Current.CancellationToken));

        Assert.EndsWith("knack void 2 4 6", fault.Message);
    }

    [Fact]
    public void Text_stays_text()
    {
        const string Text = "'); DROP TABLE rollouts; -- $1 \\ \"ä\" 🤖";
        place.Open().Finish(Success with { Skill = Text, Reason = $"{Text}\0\uD800" }, [], null);

        var read = Assert.Single(place.Open().Rollouts);
        Assert.Equal(Text, read.Skill);
        Assert.StartsWith(Text, read.Reason);
    }

    [Fact]
    public void A_store_that_is_only_read_is_neither_made_nor_changed()
    {
        var reader = place.Open(readOnly: true);
        Assert.Throws<IOException>(() => reader.SavePin("a", [1]));
        Assert.Throws<InputException>(() => reader.CopyTo(place.Open()));
        Assert.Empty(reader.Rollouts);

        place.Open().Finish(Success, [], null);
        reader.Refresh();

        Assert.Throws<IOException>(() => reader.Void(1));
        Assert.False(Assert.Single(place.Open().Rollouts).Voided);
    }

    [Fact]
    public void Each_cell_has_a_lock_of_its_own_until_it_leaves_and_a_driver_without_a_name_may_not_share_its_folder()
    {
        var left = place.Claim("left");
        place.Claim("right");

        Assert.Contains("the cell 'left'", Assert.Throws<InputException>(() => place.Claim("left", "another")).Message);
        Assert.Contains("already driving", Assert.Throws<InputException>(() => place.Claim(null)).Message);
        Assert.Contains("cannot name a cell", Assert.Throws<InputException>(() => place.Claim("../left")).Message);
        left.Dispose();
        Assert.Equal("left", place.Claim("left", "another").Cell);
    }

    [Fact]
    public async Task Cells_that_know_the_same_try_different_things()
    {
        var starts = new List<string>();
        foreach (var cell in (string[])["left", "right"])
        {
            using var own = new TempStore(kind);
            var robot = new BookRobot();
            await new Agent(BookRobot.Repertoire, own.Open(), new() { Cell = cell }).PlayOn(robot, 8);
            starts.Add(string.Join(' ', robot.Moves));
        }

        Assert.NotEqual(starts[0], starts[1]);
    }

    [Fact]
    public async Task Cells_collect_and_learn_together_and_all_see_one_history_grow_at_its_end()
    {
        var agents = Enumerable.Range(1, 4)
            .Select(i => new Agent(BookRobot.Feeling, place.Open($"pc-{i}"), new() { Cell = $"cell-{i}" })).ToList();
        var robots = agents.ConvertAll(_ => new BookRobot());
        using var together = new Barrier(agents.Count);
        var told = new System.Collections.Concurrent.ConcurrentBag<Rollout>();

        await Task.WhenAll(agents.Zip(robots, (agent, robot) => Task.Factory.StartNew(
            () =>
            {
                together.SignalAndWait();
                return agent.PlayAsync(robot, new() { Rollouts = 25, Progress = step => told.Add(step.Rollout) });
            },
            TaskCreationOptions.LongRunning).Unwrap()));

        var history = place.Open().Rollouts;
        Assert.Equal(Enumerable.Range(1, 100).Select(id => (long)id), history.Select(rollout => rollout.Id));
        Assert.Equal(history.Select(Story), told.OfType<Rollout>().OrderBy(rollout => rollout.Id).Select(Story));
        foreach (var (agent, robot) in agents.Zip(robots))
        {
            Assert.Equal(SkillStatus.WellTrained, agent.Report("grasping").Status);
            Assert.Equal(history.Select(Story), agent.Journal.Rollouts.Select(Story));
            Assert.Equal(
                robot.Log.SkipWhile(request => request != "reset").Where(request => request != "reset"),
                history.Where(rollout => rollout.Cell == agent.Options.Cell).SelectMany(rollout => Requests(rollout.Steps)));
        }

        Assert.Equal(robots.Sum(robot => robot.Log.Count(request => request.StartsWith("reset ", StringComparison.Ordinal))),
            place.Open().Haptics.Count);

        static IEnumerable<string> Requests(IReadOnlyList<Step> steps) => steps.Where(step => step.Kind != StepKind.Reset)
            .SelectMany(step => step.Inner.Count > 0 ? Requests(step.Inner) : [step.Name]);
    }

    [Fact]
    public async Task A_cell_stops_collecting_once_another_has_recorded_enough()
    {
        var (slow, quick) = (new BookRobot(), new BookRobot());
        var other = new Agent(BookRobot.Feeling, place.Open(), new() { Cell = "quick" });
        slow.OnRequest = _ => other.CollectAsync(quick).GetAwaiter().GetResult();

        await new Agent(BookRobot.Feeling, place.Open(), new() { Cell = "slow" })
            .CollectAsync(slow, null, TestContext.Current.CancellationToken);

        Assert.Single(slow.Log, "slide");
        Assert.Equal(quick.Log.Count(request => request == "slide") + 1, place.Open().Haptics.Count);
    }

    [Fact]
    public void A_copy_made_during_play_has_the_pins_and_finished_rollouts_and_knows_what_was_in_flight()
    {
        var playing = place.Claim("left");
        playing.Finish(Success with { IsRun = true }, [], [1, 2]);
        playing.SavePin("grasping", [3]);
        playing.Begin(Success with { Outcome = Outcome.Aborted });
        using var other = new TempStore(kind == "sqlite" ? "postgresql" : "sqlite");

        place.Open().CopyTo(other.Open());

        Assert.Equal(TempStore.Contents(playing), TempStore.Contents(other.Open()));
        Assert.Equal([3], other.Open().PinOf("grasping"));
        Assert.Equal(Outcome.Aborted, other.Claim("left").LastOfCell().Outcome);
    }
}
