using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Finds the parameters with which a route comes nearest to where the basic behaviour works. It only tries them in the simulated
/// worlds, so it serves for any law.
/// </summary>
internal sealed class Aiming(Workshop workshop)
{
    private const int Runs = 3, GuessesPerParameter = 8;

    /// <summary>The first and the last step of the compass search, as shares of a parameter's range.</summary>
    private const double FirstStep = 0.1, LastStep = 0.002;

    private readonly Region[] aims = [.. workshop.Model.Goal.Aims];
    private readonly bool[] moved = [.. workshop.Words.Named.Select(workshop.Model.IsMoved)];

    /// <summary>ln(1 + d²), where d is the distance to the middle of the nearest aim in half-widths. A fault adds little.</summary>
    public double Distance(Situation? at)
    {
        if (at is null)
        {
            return Math.Log(1 + Region.FarOff * Region.FarOff);
        }

        double nearest = float.MaxValue;
        foreach (Region aim in aims)
        {
            // No move makes a part of one sort into another, so the aims for other sorts must not draw it.
            bool isWithinReach = Array.TrueForAll(aim.Literals, literal =>
                literal is not InStates states || moved[states.Variable] || states.Holds(at, []));
            nearest = isWithinReach ? Math.Min(nearest, aim.SquaredDistance(at)) : nearest;
        }

        return Math.Log(1 + nearest);
    }

    /// <returns>The parameters of each step, and the mean distance that they leave.</returns>
    public (double[][] Parameters, double Distance) Best(Situation from, int[] route)
    {
        Vocabulary words = workshop.Words;
        double[][] parameters = [.. route.Select(words.Neutral)];
        Slot[] slots = [..
            from step in route.Index()
            from parameter in words.ParametersOf(step.Item).Index()
            let open = workshop.Model.OpenRange(step.Item, parameter.Item)
            select new Slot(parameters[step.Index], parameter.Index, open.Min, open.Max)];
        int firstRun = workshop.Random.Next(1 << 20);
        double Left()
        {
            double sum = 0;
            for (int run = firstRun; run < firstRun + Runs; run++)
            {
                sum += Distance(workshop.Simulator.After(from, route, parameters, run));
            }

            return sum / Runs;
        }

        double least = Guess(slots, Left);
        for (double step = FirstStep; step >= LastStep && slots.Length > 0;)
        {
            double before = least;
            foreach (Slot slot in slots)
            {
                least = Improve(slot, step, least, Left);
            }

            step /= least < before - LastStep ? 1 : 2;
        }

        return (parameters, least);
    }

    private static double Improve(Slot slot, double step, double least, Func<double> left)
    {
        double kept = slot.Value;
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            slot.Value = kept + direction * step * (slot.Max - slot.Min);
            if (slot.Value != kept && left() is var now && now < least)
            {
                return now;
            }
        }

        slot.Value = kept;
        return least;
    }

    /// <summary>Leaves the slots at the best of their neutral values and some random ones.</summary>
    private double Guess(Slot[] slots, Func<double> left)
    {
        double least = left();
        double[] best = [.. slots.Select(slot => slot.Value)];
        int guesses = GuessesPerParameter * slots.Length;
        for (int guess = 0; guess < guesses; guess++)
        {
            foreach ((int place, Slot slot) in slots.Index())
            {
                // The first is swept evenly, since most routes have no other.
                double share = place == 0 ? (guess + 0.5) / guesses : workshop.Random.NextDouble();
                slot.Value = double.Lerp(slot.Min, slot.Max, share);
            }

            if (left() is var now && now < least)
            {
                least = now;
                best = [.. slots.Select(slot => slot.Value)];
            }
        }

        foreach ((Slot slot, double value) in slots.Zip(best))
        {
            slot.Value = value;
        }

        return least;
    }

    /// <summary>One parameter of one step, which stays within its open range.</summary>
    private sealed record Slot(double[] Values, int Index, double Min, double Max)
    {
        public double Value
        {
            get => Values[Index];
            set => Values[Index] = Math.Clamp(value, Min, Max);
        }
    }
}
