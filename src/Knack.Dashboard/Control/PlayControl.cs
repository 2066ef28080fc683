using Knack.Common;
using Knack.Control;

namespace Knack.Dashboard;

/// <summary>
/// All that the browsers and a play share. Play only ever swaps a snapshot here, and waits only for a resume or an answer, so
/// no browser can hold it up.
/// </summary>
internal sealed class PlayControl : IOperator
{
    private const int LogLines = 12;

    private readonly Lock guard = new();
    private volatile PlayView view = new(Phase.Idle);
    private IReportsStops? watched;
    private Action? cancel;
    private TaskCompletionSource? resumed;

    public PlayView View => view;

    /// <summary>Runs a play so that it can be paused and stopped, and keeps how it ended. Its exceptions pass through.</summary>
    /// <exception cref="InputException">One is under way already. This is thrown at once, not through the task.</exception>
    public Task SuperviseAsync(Func<CancellationToken, Task> play, CancellationToken cancellation)
    {
        lock (guard)
        {
            view = view.IsOurs ? throw new InputException("A play is already under way.") : new(Phase.Playing);
            CancellationTokenSource source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

            // The robot's reactions to the stop run on another thread, not under this lock.
            cancel = () => _ = source.CancelAsync();
            return Task.Run(() => RunAsync(play, source), CancellationToken.None);
        }
    }

    /// <summary>The options with pausing, the notices and the count of progress added.</summary>
    public PlayOptions Attach(PlayOptions options) => options with
    {
        Gate = WaitWhilePausedAsync,
        Notice = options.Notice + (notice => Change(now => now with { Notice = notice })),
        Progress = options.Progress + (progress => Change(now => progress.Rollout is null
            ? now with { Recordings = now.Recordings + 1 }
            : now with { Rollouts = now.Rollouts + 1 })),
    };

    public IRobot Watch(ISupervisedRobot robot)
    {
        watched = robot as IReportsStops;
        return new WatchedRobot(robot, Change);
    }

    public void Log(string line) => Change(now => now with { Log = [.. now.Log.TakeLast(LogLines - 1), line] });

    public void Pause() => Change(now => now.Phase == Phase.Playing ? now with { Phase = Phase.Pausing } : now);

    public void Resume()
    {
        lock (guard)
        {
            if (view.Phase is Phase.Pausing or Phase.Paused)
            {
                view = view with { Phase = Phase.Playing };
                resumed?.TrySetResult();
            }
        }
    }

    public void Stop()
    {
        lock (guard)
        {
            if (view.IsOurs)
            {
                view = view with { Phase = Phase.Stopping, Question = null };
                cancel!();
            }
        }
    }

    /// <exception cref="InputException">That question is no longer open, or has no such answer.</exception>
    public void Answer(string? question, string? answer)
    {
        lock (guard)
        {
            OpenQuestion open = view.Question is { } asked && asked.Id == question
                ? asked
                : throw new InputException("That question is no longer open, so the answer was not used.");
            open.Answer.SetResult(open.Question.Answers.FirstOrDefault(each => each == answer)
                ?? throw new InputException($"The answers to choose from are {Words.List(open.Question.Answers)}."));
            view = view with { Question = null };
        }
    }

    public async ValueTask<string> AskAsync(Question question, CancellationToken cancellation)
    {
        OpenQuestion open = new(question);
        Change(now => now with { Question = open });
        try
        {
            return await open.Answer.Task.WaitAsync(cancellation);
        }
        finally
        {
            Change(now => now.Question == open ? now with { Question = null } : now);
        }
    }

    private async Task RunAsync(Func<CancellationToken, Task> play, CancellationTokenSource source)
    {
        (Phase end, string? fault) = (Phase.Finished, null);
        try
        {
            await play(source.Token);
        }
        catch (Exception error)
        {
            (end, fault) = error is OperationCanceledException ? (Phase.Stopped, null) : (Phase.Faulted, error.Message);
            throw;
        }
        finally
        {
            // The play has disposed of its robot by now, so the report is final.
            StopReport? stop = watched?.LastStop;
            watched = null;
            Change(now => now with { Phase = end, Fault = fault, Stop = stop, Activity = null, Question = null });
            source.Dispose();
        }
    }

    private async ValueTask WaitWhilePausedAsync(CancellationToken cancellation)
    {
        Task wait;
        lock (guard)
        {
            if (view.Phase != Phase.Pausing)
            {
                return;
            }

            resumed = new(TaskCreationOptions.RunContinuationsAsynchronously);
            (view, wait) = (view with { Phase = Phase.Paused, Activity = null }, resumed.Task);
        }

        // A stop only ends the wait. The play loop then meets it, and tells the robot.
        await wait.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Change(Func<PlayView, PlayView> change)
    {
        lock (guard)
        {
            view = change(view);
        }
    }
}
