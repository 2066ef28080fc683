using System.Diagnostics;

namespace Knack.Cli.Tests.Survival;

/// <summary>The person's side of a pseudo-terminal.</summary>
internal sealed class Screen
{
    public const string CtrlC = "\u0003";

    private readonly Process terminal;
    private readonly Task reading;
    private volatile string text = "";
    private int seen;

    public Screen(Process terminal) => (this.terminal, reading) = (terminal, ReadAsync(terminal.StandardOutput));

    public void Type(string keys) => terminal.StandardInput.Write(keys);

    /// <summary>Waits for words that come after those last waited for.</summary>
    public async Task ShowsAsync(string words)
    {
        await Eventually.TrueAsync(() => reading.IsCompleted || Find() >= 0);
        Assert.True(Find() >= 0, $"'{words}' never came:\n{text}");
        seen = Find() + words.Length;

        int Find() => text.IndexOf(words, seen, StringComparison.Ordinal);
    }

    public async Task AnswerAsync(string question, string prompt, string answer)
    {
        await ShowsAsync(question);
        await ShowsAsync(prompt);
        Type(answer + "\n");
    }

    public async Task ExitsAsync(int status)
    {
        await Eventually.TrueAsync(() => terminal.HasExited && reading.IsCompleted);
        new ToolResult(terminal.ExitCode, text, "").Exits(status);
    }

    private async Task ReadAsync(StreamReader output)
    {
        var buffer = new char[4096];
        while (await output.ReadAsync(buffer) is > 0 and var count)
        {
            text += new string(buffer, 0, count);
        }
    }
}
