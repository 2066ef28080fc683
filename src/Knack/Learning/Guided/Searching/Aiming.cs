using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Finds the parameters with which a route comes nearest to where the basic behaviour works. It only tries them in the simulated
/// worlds, so it serves for any law.
/// </summary>
internal sealed class Aiming(Workshop workshop)
{
    private const int Runs = 3;

    /// <summary>The first run is drawn from so many, so that two aims hardly ever share their luck.</summary>
    private const int FirstRuns = 1 << 20;

    private readonly Region[] aims = [.. workshop.Model.Goal.Aims];
    private readonly Sorts sorts = workshop.Model.Sorts;

    /// <summary>
    /// ln(1 + d²), where d is the distance to the middle of the nearest aim in half-widths. A fault adds little.
    /// </summary>
    public double Distance(Situation? at)
    {
        if (at is null)
        {
            return Math.Log(1 + Region.FarOff * Region.FarOff);
        }

        double nearest = float.MaxValue;
        foreach (Region aim in aims)
        {
            nearest = sorts.Suits(aim, at) ? Math.Min(nearest, aim.SquaredDistance(at)) : nearest;
        }

        return Math.Log(1 + nearest);
    }

    /// <returns>The parameters of each step, and the mean distance that they leave.</returns>
    public (double[][] Parameters, double Distance) Best(Situation from, int[] route)
    {
        Vocabulary words = workshop.Words;
        double[][] parameters = [.. route.Select(words.Neutral)];
        Slot[] slots = [.. route.SelectMany((action, step) => Steering.SlotsOf(workshop.Model, action, parameters[step]))];
        int firstRun = workshop.Random.Next(FirstRuns);
        double Left()
        {
            double sum = 0;
            for (int run = firstRun; run < firstRun + Runs; run++)
            {
                sum += Distance(workshop.Simulator.After(from, route, parameters, run));
            }

            return sum / Runs;
        }

        return (parameters, new CompassSearch(slots, Left).Minimise(workshop.Random));
    }
}
