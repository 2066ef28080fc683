using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Knack.Cli;

/// <summary>
/// Feeds the inbox from the keyboard and from audio. A blocked read cannot be cancelled, so each has a thread of its own.
/// </summary>
internal static class Ears
{
    /// <summary>A pipe that delivers nothing for so long has finished its sentence.</summary>
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(1);

    /// <param name="keyboard">The typed lines.</param>
    /// <param name="inbox">Where they go.</param>
    /// <param name="live">Whether a person types them.</param>
    /// <param name="alone">Whether there is no audio, so that the commands end with the keyboard.</param>
    public static void StartKeyboard(TextReader keyboard, Inbox inbox, bool live, bool alone) => InBackground(() =>
    {
        try
        {
            while (keyboard.ReadLine() is { } line)
            {
                if (!live && line.Contains('\0'))
                {
                    throw new InputException("Standard input is not UTF-8 text. If it is audio, add: --audio -");
                }

                inbox.Type(line.TrimStart('\uFEFF'), live);
            }
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            inbox.EndCommands(error);
        }

        inbox.CloseKeyboard();
        if (alone)
        {
            inbox.EndCommands();
        }
    });

    /// <summary>Posts every utterance, and then ends the commands.</summary>
    public static async Task HearAsync(WavReader audio, Recogniser recogniser, Inbox inbox, CancellationToken cancellation)
    {
        bool live = !inbox.Recorded;
        try
        {
            await foreach (Utterance utterance in UtterancesAsync(audio, inbox, cancellation))
            {
                Utterance next = inbox.Busy ? utterance with { OnlyForStop = true } : utterance;
                inbox.Say(await recogniser.TranscribeAsync(next, cancellation), live);
            }

            inbox.EndCommands();
        }
        catch (Exception error) when (live)
        {
            inbox.EndCommands(error);
        }
    }

    private static async IAsyncEnumerable<Utterance> UtterancesAsync(
        WavReader audio, Inbox inbox, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Channel<float[]> blocks = Channel.CreateBounded<float[]>(256);
        InBackground(() => Pump(audio, blocks.Writer));
        Segmenter segmenter = new();
        while (true)
        {
            Task<bool> more = blocks.Reader.WaitToReadAsync(cancellation).AsTask();
            bool stalled = !inbox.Recorded && !more.IsCompleted
                && await Task.WhenAny(more, Task.Delay(Stall, cancellation)) != more;
            bool ended = !stalled && !await more;
            segmenter.Urgent = inbox.Busy;
            List<Utterance> found = stalled || ended
                ? segmenter.Flush()
                : segmenter.Push(await blocks.Reader.ReadAsync(cancellation));
            foreach (Utterance utterance in found)
            {
                yield return utterance;
            }

            if (!await more)
            {
                yield break;
            }
        }
    }

    private static void Pump(WavReader audio, ChannelWriter<float[]> blocks)
    {
        try
        {
            foreach (float[] block in audio.Read())
            {
                blocks.WriteAsync(block).AsTask().Wait();
            }

            blocks.Complete();
        }
        catch (Exception error) when (error is InputException or IOException or ObjectDisposedException)
        {
            blocks.Complete(error);
        }
    }

    private static void InBackground(Action work) => new Thread(() => work()) { IsBackground = true }.Start();
}
