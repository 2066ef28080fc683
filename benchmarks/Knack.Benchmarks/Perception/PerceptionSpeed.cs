using System.Diagnostics;
using System.Numerics;

namespace Knack.Benchmarks;

/// <summary>The default classifier against its own scalar path, on all cores, and with ten times the data.</summary>
internal sealed class PerceptionSpeed : IBenchmark
{
    private const string RealSet = "kuka-book-slide";
    private const int Recordings = 45, Rows = 860, Channels = 28, States = 4;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    public string Name => "perception-speed";

    public Task RunAsync(TextWriter output)
    {
        bool real = PublicSets.Names.Contains(RealSet);
        IReadOnlyList<LabelledRecording> usual = real ? PublicSets.Read(RealSet, "train") : Made(Recordings, Rows);
        output.WriteLine(
            $"{(real ? RealSet : "Made-up recordings")}, {Vector<float>.Count} numbers a vector; the quickest of many runs.");
        output.WriteLine("| case | fit, ms | ratio | reading, ms | ratio | allocated by a fit, MB |");
        (double Fit, double Reading)? reference = null;
        void Print(string name, IReadOnlyList<LabelledRecording> recordings, int threads = 1, bool vectorised = true)
        {
            (double fit, double reading, long bytes) =
                Cores.Using(threads, () => Measure(new ConvolutionRecipe { Vectorised = vectorised }, recordings));
            reference ??= (fit, reading);
            output.WriteLine($"| {name} | {fit:0.0} | {fit / reference.Value.Fit:0.00} | {reading:0.00} | "
                + $"{reading / reference.Value.Reading:0.00} "
                + $"| {bytes / 1e6:0} |");
        }

        Print("one thread", usual);
        Print("scalar path", usual, vectorised: false);
        Print($"{Environment.ProcessorCount} threads", usual, Environment.ProcessorCount);
        Print("10 x the recordings (made up)", Made(10 * Recordings, Rows));
        Print("10 x their length (made up)", Made(Recordings, 10 * Rows));
        return Task.CompletedTask;
    }

    private static (double Fit, double Reading, long Bytes) Measure(
        ConvolutionRecipe recipe, IReadOnlyList<LabelledRecording> recordings)
    {
        (double fit, double reading, long bytes) = (double.MaxValue, double.MaxValue, 0);
        Stopwatch total = Stopwatch.StartNew();
        for (int run = 0; run < 10 || total.Elapsed < Patience; run++)
        {
            // New instances, so that nothing remembered about a recording is reused.
            LabelledRecording[] fresh = [.. recordings.Select(each => each with
            {
                Recording =
                    new Recording(each.Recording.Channels, each.Recording.Time.ToArray(), each.Recording.Values.ToArray()),
            })];
            (long before, long start) = (GC.GetTotalAllocatedBytes(), Stopwatch.GetTimestamp());
            IStateClassifier classifier = recipe.Train(fresh);
            (fit, bytes) =
                (Math.Min(fit, Stopwatch.GetElapsedTime(start).TotalMilliseconds), GC.GetTotalAllocatedBytes() - before);
            start = Stopwatch.GetTimestamp();
            Array.ForEach(fresh[..States], each => classifier.Classify(each.Recording));
            reading = Math.Min(reading, Stopwatch.GetElapsedTime(start).TotalMilliseconds / States);
        }

        return (fit, reading, bytes);
    }

    private static List<LabelledRecording> Made(int count, int rows)
    {
        SeededRandom random = new(1);
        string[] channels = [.. Enumerable.Range(0, Channels).Select(channel => $"c{channel}")];
        double[] time = [.. Enumerable.Range(0, rows).Select(row => (double)row / rows)];
        double[] Values(int state) =>
            [.. Enumerable.Range(0, rows * Channels)
                .Select(i => Math.Sin((10 + state + i % Channels) * time[i / Channels]) + random.NextDouble())];
        return [.. Enumerable.Range(0, count)
            .Select(index => new LabelledRecording($"{index % States}", new(channels, time, Values(index % States))))];
    }
}
