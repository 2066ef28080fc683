using Knack.Listening.Input;
using Knack.Listening.Matching;
using Knack.Listening.Speech;

namespace Knack.Listening.Tests;

public sealed class DialogueTests : ISkillRunner
{
    private static readonly string[] Skills = ["book-grasping", "box-placement", "shelf-placement"];

    private readonly List<string> ran = [];
    private readonly Clock clock = new();
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Func<CancellationToken, Task> work = _ => Task.CompletedTask;
    private int halts;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Lines that start with > are spoken, and ? is a stray sound.</summary>
    [Theory]
    [InlineData("grasp the book|place the box", "book-grasping box-placement")]
    [InlineData("placement", "")]
    [InlineData("placement|2", "shelf-placement")]
    [InlineData("placement|yes|1", "box-placement")]
    [InlineData("placement|3|1", "")]
    [InlineData("placement|no|1", "")]
    [InlineData("placement|grasp the book", "book-grasping")]
    [InlineData("book|yes|yes", "book-grasping")]
    [InlineData("book|what|yes", "")]
    [InlineData("yes", "")]
    [InlineData("book grasping?", "")]
    [InlineData("book grasping?|yes?", "")]
    [InlineData("book grasping?|yes", "book-grasping")]
    [InlineData("don't grasp the book|yes", "")]
    [InlineData("grasp the book|stop|place the box", "box-placement")]
    [InlineData(">book grasping", "")]
    [InlineData(">book grasping|>book grasping", "")]
    [InlineData(">book grasping|>yes", "book-grasping")]
    [InlineData(">? book grasping|y", "book-grasping")]
    [InlineData(">? ? book grasping|y", "")]
    [InlineData(">book grasping|>? yes", "")]
    [InlineData(">book grasping|>no|>yes", "")]
    [InlineData(">book grasping|>? ? stop ?|>yes", "")]
    [InlineData(">book grasping|>yes|>stop", "")]
    [InlineData(">book grasping|>box placement|>yes", "box-placement")]
    public async Task Only_a_clear_or_confirmed_command_runs(string script, string expected)
    {
        var queue = NewQueue();
        Post(queue, script.Split('|'));

        await FinishAsync(queue, Start(queue));

        Assert.Equal(expected, string.Join(' ', ran));
    }

    [Fact]
    public async Task A_spoken_yes_that_comes_late_confirms_nothing()
    {
        var queue = NewQueue();
        Post(queue, ">book grasping");
        clock.Now += TimeSpan.FromSeconds(30);
        Post(queue, ">yes");

        await FinishAsync(queue, Start(queue));

        Assert.Empty(ran);
    }

    [Fact]
    public async Task Recorded_commands_are_confirmed_one_by_one_at_the_keyboard()
    {
        var queue = NewQueue(recorded: true);
        Post(queue, ">book grasping", ">box placement", ">shelf placement");
        queue.EndCommands();
        Post(queue, "no", "yes");

        await FinishAsync(queue, Start(queue));

        Assert.Equal(["box-placement"], ran);
    }

    [Theory]
    [InlineData("stop")]
    [InlineData(">? stop ? ?")]
    public async Task Stop_ends_the_running_skill_and_those_that_wait(string stop)
    {
        var queue = NewQueue();
        work = cancellation => Task.Delay(Timeout.Infinite, cancellation);
        Post(queue, "grasp the book", "place the box");
        var dialogue = Start(queue);
        await started.Task.WaitAsync(Cancellation);

        Post(queue, stop);

        Assert.Equal(Outcome.Aborted, (await FinishAsync(queue, dialogue))[0].Outcome);
        Assert.Equal(["book-grasping"], ran);
        Assert.Equal(1, halts);
    }

    [Fact]
    public async Task What_a_person_types_during_a_skill_does_not_run_afterwards()
    {
        var (queue, done) = (NewQueue(), new TaskCompletionSource());
        work = _ => done.Task;
        Post(queue, "grasp the book");
        var dialogue = Start(queue);
        await started.Task.WaitAsync(Cancellation);

        queue.Type("place the box", live: true);
        done.SetResult();

        await FinishAsync(queue, dialogue);
        Assert.Equal(["book-grasping"], ran);
    }

    [Fact]
    public async Task The_skill_is_stopped_when_the_audio_fails()
    {
        var queue = NewQueue();
        work = cancellation => Task.Delay(Timeout.Infinite, cancellation);
        Post(queue, ">book grasping", ">yes");
        var dialogue = Start(queue);
        await started.Task.WaitAsync(Cancellation);

        queue.EndCommands(new InputException("The recogniser died."));

        await Assert.ThrowsAsync<InputException>(() => dialogue);
    }

    [Fact]
    public async Task The_operator_s_answer_goes_to_the_question_but_a_stop_still_stops()
    {
        var queue = NewQueue();
        var answer = queue.NextLineAsync(Cancellation);

        Post(queue, "stop", "yes");

        Assert.Equal("yes", await answer);
        Assert.Equal(Meaning.Stop, Assert.Single(await FinishAsync(queue, Start(queue))).Meaning);
    }

    async Task<(Outcome, string)> ISkillRunner.RunAsync(
        string skill, IReadOnlyList<string> assignments, CancellationToken cancellation)
    {
        ran.Add(skill);
        started.TrySetResult();
        await work(cancellation);
        return (Outcome.Success, "done");
    }

    string ISkillRunner.Objection(string skill, IReadOnlyList<string> assignments) => null;

    string ISkillRunner.Plan(string skill) => "";

    Task ISkillRunner.HaltAsync() => Task.FromResult(halts++);

    private static void Post(CommandQueue queue, params string[] lines)
    {
        foreach (var line in lines)
        {
            if (line[0] == '>')
            {
                queue.Say(new Transcript([.. line[1..].Split(' ').Select(word => word == "?" ? null : word)]), live: false);
            }
            else
            {
                queue.Type(line, live: false);
            }
        }
    }

    private static Task<IReadOnlyList<Turn>> FinishAsync(CommandQueue queue, Task<IReadOnlyList<Turn>> dialogue)
    {
        queue.CloseKeyboard();
        queue.EndCommands();
        return dialogue;
    }

    private CommandQueue NewQueue(bool recorded = false) =>
        new(new InputCoupler(Sounds.Skills(Skills)), _ => { }, clock) { Recorded = recorded };

    private async Task<IReadOnlyList<Turn>> Start(CommandQueue queue)
    {
        var dialogue = new Dialogue(queue, this, _ => { }, dryRun: false) { Skills = Skills };
        await dialogue.RunAsync(Cancellation).WaitAsync(TimeSpan.FromMinutes(2), Cancellation);
        return dialogue.Turns;
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
