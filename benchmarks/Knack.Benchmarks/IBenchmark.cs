namespace Knack.Benchmarks;

/// <summary>One measurement of speed or memory. It prints its figures as ratios to a reference from the same run.</summary>
internal interface IBenchmark
{
    string Name { get; }

    Task RunAsync(TextWriter output);
}
