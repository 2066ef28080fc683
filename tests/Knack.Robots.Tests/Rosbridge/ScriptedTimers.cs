namespace Knack.Robots.Tests.Rosbridge;

/// <summary>Timers that run out when a test says so. It is given each timer's length, and ends its task to fire it.</summary>
internal sealed class ScriptedTimers(Func<TimeSpan, Task> wait) : TimeProvider
{
    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = System.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _ = Task.Run(async () =>
        {
            await wait(dueTime);
            timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        });
        return timer;
    }
}
