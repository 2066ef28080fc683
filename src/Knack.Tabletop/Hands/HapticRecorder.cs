namespace Knack.Tabletop;

/// <summary>
/// Samples the hands' sensors at 50 Hz, with noise. Directions are each hand's own, as a wrist sensor has them.
/// </summary>
internal sealed class HapticRecorder(HandPair hands, Random random)
{
    private const int SamplesPerSecond = 50, StepsPerSample = Simulation.StepsPerSecond / SamplesPerSecond;

    // Without a noise floor, the solver's rounding would give away what no real sensor could feel.
    private const double ForceNoise = 0.05, PositionNoise = 0.0002;

    private static readonly string[] Channels =
    [
        "force_x", "force_y", "force_z", "x", "y", "z", "opening",
        "left_force_x", "left_force_y", "left_force_z", "hand_distance",
    ];

    private readonly List<double> values = [];
    private Vector3 origin;
    private int steps;

    public bool IsEmpty => values.Count == 0;

    /// <summary>The right hand's position is recorded from where it is now.</summary>
    public void Start()
    {
        origin = hands.Right.Position;
        hands.Stepped += Sample;
    }

    public void Stop() => hands.Stepped -= Sample;

    public Recording ToRecording() => new(
        Channels,
        [.. Enumerable.Range(0, values.Count / Channels.Length).Select(row => (double)row / SamplesPerSecond)],
        [.. values]);

    private void Sample()
    {
        if (steps++ % StepsPerSample == 0)
        {
            Add(hands.Right.ToOwnFrame(hands.Right.Force), ForceNoise);
            Add(hands.Right.ToOwnFrame(hands.Right.Position - origin), PositionNoise);
            Add(hands.Right.Opening, PositionNoise);
            Add(hands.Left.ToOwnFrame(hands.Left.Force), ForceNoise);
            Add(Vector3.Distance(hands.Left.Position, hands.Right.Position), PositionNoise);
        }
    }

    private void Add(Vector3 value, double noise)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Add(value[axis], noise);
        }
    }

    private void Add(float value, double noise) => values.Add(Math.Round(value + (noise * random.Gaussian()), 5));
}
