using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;
using Knack.Listening.Matching;
using Knack.Listening.Speech;

namespace Knack.Listening.Input;

/// <summary>
/// Where typed and spoken commands meet. They wait their turn, except "stop": it takes effect on arrival, on whatever is running
/// and whatever came before it.
/// </summary>
[SuppressMessage(
    "Design", "CA1001", Justification = "The token source has no timer, and the keyboard's thread outlives the session.")]
internal sealed class CommandQueue(InputCoupler coupler, Action<string> note, TimeProvider clock)
{
    private readonly Channel<UserCommand> commands = Channel.CreateUnbounded<UserCommand>();

    /// <summary>
    /// What is typed after the commands have ended, as when they came from a WAV file. It can only answer questions.
    /// </summary>
    private readonly Channel<UserCommand> answers = Channel.CreateUnbounded<UserCommand>();

    private readonly Lock gate = new();
    private CancellationTokenSource stop = new();
    private TaskCompletionSource<string?>? operatorAnswer;
    private volatile bool busy;
    private bool keyboardClosed;

    /// <summary>Whether a skill is running.</summary>
    public bool Busy { get => busy; set => busy = value; }

    /// <summary>Whether all commands were posted at the outset, so that what is typed goes to the answers.</summary>
    public bool Recorded { get; init; }

    /// <param name="text">The line.</param>
    /// <param name="live">Whether a person is at the other end, who would not expect the robot to act on it much later.</param>
    public void Type(string text, bool live)
    {
        lock (gate)
        {
            if (!coupler.SaysStop(text) && operatorAnswer?.TrySetResult(text) == true)
            {
                return;
            }
        }

        if (!string.IsNullOrWhiteSpace(text))
        {
            Post(new UserCommand(text.Trim(), Spoken: false, coupler.InterpretTyped(text)), live);
        }
    }

    public void Say(Transcript transcript, bool live) =>
        Post(new UserCommand(transcript.Text, Spoken: true, transcript.Interpret(coupler)), live);

    /// <summary>
    /// No more commands will come. After a failure nobody could say "stop" any more, so that stops the robot too.
    /// </summary>
    public void EndCommands(Exception? failure = null)
    {
        if (commands.Writer.TryComplete(failure) && failure is not null)
        {
            Stop();
        }
    }

    public void CloseKeyboard()
    {
        lock (gate)
        {
            keyboardClosed = true;
            answers.Writer.TryComplete();
            operatorAnswer?.TrySetResult(null);
        }
    }

    /// <summary>The next thing to deal with, or null at the end.</summary>
    /// <param name="asking">
    /// Whether a question is open. If recorded commands do not answer it, the keyboard is waited for.
    /// </param>
    /// <param name="cancellation">Gives up waiting.</param>
    public async Task<UserCommand?> NextAsync(bool asking, CancellationToken cancellation)
    {
        UserCommand? next = null;
        bool answered = commands.Reader.TryPeek(out UserCommand? waiting) && waiting.IsAnswer;
        if (asking && !answered && Recorded)
        {
            next = await TakeAsync(answers, cancellation);
        }

        next ??= await TakeAsync(commands, cancellation);
        return next is null && asking ? await TakeAsync(answers, cancellation) : next;
    }

    /// <summary>
    /// The next typed line that is no "stop", for a question to the operator; null once the keyboard is closed.
    /// </summary>
    public Task<string?> NextLineAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            TaskCompletionSource<string?> line = operatorAnswer = new(TaskCreationOptions.RunContinuationsAsynchronously);
            cancellation.Register(() => line.TrySetResult(null));
            return keyboardClosed ? Task.FromResult<string?>(null) : line.Task;
        }
    }

    private static async Task<UserCommand?> TakeAsync(Channel<UserCommand> channel, CancellationToken cancellation) =>
        await channel.Reader.WaitToReadAsync(cancellation) ? await channel.Reader.ReadAsync(cancellation) : null;

    private void Post(UserCommand heard, bool live)
    {
        if (heard.Meant.Meaning == Meaning.Stop || (Busy && coupler.SaysStop(heard.Text)))
        {
            heard = heard with { Meant = Interpretation.Of(Meaning.Stop) };
            Stop();
        }
        else if (Busy && live)
        {
            note("A skill is running, so only 'stop' counts now.");
            return;
        }

        lock (gate)
        {
            heard = heard with { Stopped = stop.Token, At = clock.GetUtcNow() };
            _ = commands.Writer.TryWrite(heard) || answers.Writer.TryWrite(heard);
        }
    }

    private void Stop()
    {
        lock (gate)
        {
            // Asynchronously, or the thread that listens would run the robot's reaction.
            _ = stop.CancelAsync();
            stop = new();
        }
    }
}
