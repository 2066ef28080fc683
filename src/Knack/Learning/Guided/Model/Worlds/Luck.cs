using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// All chance in one simulated run: which world is the true one, and how each step turns out. The luck of a run's third move is
/// the same whatever came before, so two policies that are compared meet the same faults.
/// </summary>
internal sealed class Luck
{
    /// <summary>So many numbers hold more primes than most runs have steps.</summary>
    private const int Candidates = 400;

    /// <summary>
    /// Square roots of primes. The multiples of each fill the unit interval evenly, and independently of the others.
    /// </summary>
    private static readonly double[] Strides =
        [.. Enumerable.Range(2, Candidates).Where(IsPrime).Select(prime => Math.Sqrt(prime))];

    private readonly SeededRandom random = new(0);
    private long world;
    private int run;

    /// <summary>The source of the present step's noise.</summary>
    public Random Noise => random;

    /// <summary>
    /// A number from 0 to 1 for the present step's main event. It is spread evenly over consecutive runs, so that a fault of one
    /// in 25 comes in just about every 25th.
    /// </summary>
    public double Event { get; private set; }

    /// <summary>Changes to the luck of a run.</summary>
    public void Begin(int number)
    {
        run = number;
        world = SeededRandom.Derive(0, number);
        Turn(0);
    }

    /// <summary>Changes to the luck of a run's move, counted from 0.</summary>
    public void ForMove(int moves) => Turn(2 * moves + 1);

    /// <summary>Changes to the luck of a run's reading, counted from 0.</summary>
    public void ForReading(int readings) => Turn(2 * readings + 2);

    /// <summary>A number from 0 to 1 that settles an open question about this world, in the same way each time.</summary>
    public double Belief(int action, int question) =>
        (uint)SeededRandom.Derive(world, ((long)action << 32) + question) / (uint.MaxValue + 1.0);

    private static bool IsPrime(int number) => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0);

    private void Turn(int step)
    {
        random.Reseed(world + step);
        double turns = (run + 0.5) * Strides[step % Strides.Length];
        Event = turns - Math.Floor(turns);
    }
}
