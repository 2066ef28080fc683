namespace Knack.Cli;

/// <summary>Asks the operator through the inbox, which owns the keyboard so that it never misses a "stop".</summary>
internal sealed class InboxOperator(Inbox inbox, Terminal terminal) : IOperator
{
    public async ValueTask<string> AskAsync(Question question, CancellationToken cancellation)
    {
        using Lines lines = new(inbox, cancellation);
        return await new TerminalOperator(new Terminal(lines, terminal.Out, terminal.Error) { CanAsk = true })
            .AskAsync(question, cancellation);
    }

    private sealed class Lines(Inbox inbox, CancellationToken cancellation) : TextReader
    {
        public override string? ReadLine() => inbox.NextLineAsync(cancellation).GetAwaiter().GetResult();
    }
}
