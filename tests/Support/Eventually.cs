using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Knack.Testing;

/// <summary>Waits for what another thread or process does, long enough for a loaded machine.</summary>
internal static class Eventually
{
    public static async Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(5))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), $"This never came true: {what}");
        }
    }

    /// <summary>Waits for a process to end. One that only waits to be reaped has ended.</summary>
    public static Task GoneAsync(int processId) => TrueAsync(() => !IsRunning(processId));

    public static bool IsRunning(int processId)
    {
        try
        {
            return File.ReadAllText($"/proc/{processId}/stat").Split(") ")[^1][0] is not ('Z' or 'X');
        }
        catch (IOException)
        {
            return false;
        }
    }
}
