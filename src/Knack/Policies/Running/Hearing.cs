namespace Knack.Policies;

/// <summary>Brings the readings of a robot to a run's memory.</summary>
internal static class Hearing
{
    public static void Hear(this RunMemory memory, int sensor, Reading reading)
    {
        if (memory.Layout.Sensing[sensor].Measures is { } measures)
        {
            memory.Hear(sensor, [.. measures.Select(measure => reading.Number(measure.Name))]);
        }
        else
        {
            memory.Hear(sensor, reading.State);
        }
    }
}
