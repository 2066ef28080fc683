namespace Knack.Learning.Guided.Model;

/// <summary>The settings at which a behaviour is tried if no measure guides its parameters.</summary>
internal static class FixedSettings
{
    /// <summary>A lone parameter is tried at so many evenly spaced positions, and several at so many each.</summary>
    private const int OfLone = 9, OfEach = 3;

    /// <summary>Beyond so many combinations, each parameter is varied alone.</summary>
    private const int MostCrossed = 27;

    /// <returns>The positions of each setting. The first setting is the neutral one.</returns>
    public static List<double[]> Of(Dial[] dials)
    {
        double[][] levels = [.. dials.Select(dial => LevelsOf(dial, dials.Length == 1 ? OfLone : OfEach))];
        bool crossed = levels.Aggregate(1.0, (count, own) => count * own.Length) <= MostCrossed;
        double[] neutral = [.. dials.Select(dial => dial.Neutral)];
        List<double[]> grid = [neutral];
        for (int index = 0; index < dials.Length; index++)
        {
            grid.AddRange([..
                from setting in crossed ? grid : [neutral]
                from level in levels[index]
                where level != neutral[index]
                select (double[])[.. setting[..index], level, .. setting[(index + 1)..]]]);
        }

        return grid;
    }

    /// <summary>Choices have no order, so none can stand for another.</summary>
    private static double[] LevelsOf(Dial dial, int usual)
    {
        int count = dial.Declared.Choices?.Count ?? usual;
        double LevelAt(int place) => dial.Snap(dial.Min + (dial.Max - dial.Min) * place / (count - 1));
        return [.. Enumerable.Range(0, count).Select(LevelAt).Distinct()];
    }
}
