namespace Knack.Cli;

/// <summary>Converts a stream of samples to the recogniser's rate with a Hann-windowed sinc filter.</summary>
internal sealed class Resampler
{
    public const int Rate = 16_000;

    private const int Lobes = 16;
    private const int StepsInLobe = 256;

    private static readonly float[] Kernel =
        [.. Enumerable.Range(0, (Lobes + 1) * StepsInLobe).Select(k => (float)WindowedSinc((double)k / StepsInLobe))];

    private readonly int inputRate, reach;
    private readonly double cutoff;
    private readonly List<float> held;
    private long dropped, produced;

    public Resampler(int inputRate)
    {
        this.inputRate = inputRate;
        cutoff = 0.97 * Math.Min(1, (double)Rate / inputRate);
        reach = (int)(Lobes / cutoff);
        (held, dropped) = ([.. new float[reach]], -reach);
    }

    public float[] Push(float[] samples)
    {
        if (inputRate == Rate)
        {
            return samples;
        }

        held.AddRange(samples);
        List<float> output = [];
        for (; Position + reach + 1 < held.Count; produced++)
        {
            double centre = Position, sum = 0;
            for (int k = (int)centre - reach + 1; k <= (int)centre + reach; k++)
            {
                sum += held[k] * Kernel[(int)(Math.Abs(k - centre) * cutoff * StepsInLobe + 0.5)];
            }

            output.Add((float)(sum * cutoff));
        }

        int spent = Math.Clamp((int)Position - reach, 0, held.Count);
        held.RemoveRange(0, spent);
        dropped += spent;
        return [.. output];
    }

    /// <summary>The samples that were still waiting for their neighbours.</summary>
    public float[] Finish() => inputRate == Rate ? [] : Push(new float[reach + 1]);

    private static double WindowedSinc(double x) =>
        x == 0 ? 1 : x >= Lobes ? 0 : double.SinPi(x) / (Math.PI * x) * (1 + double.CosPi(x / Lobes)) / 2;

    /// <summary>Where among the held samples the next output lies.</summary>
    private double Position => (double)(produced * inputRate - dropped * Rate) / Rate;
}
