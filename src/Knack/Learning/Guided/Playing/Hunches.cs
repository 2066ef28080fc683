namespace Knack.Guided;

/// <summary>
/// Routes that the plain record suggests, whatever the model believes. They catch what it cannot express or has got wrong.
/// </summary>
internal static class Hunches
{
    /// <summary>How many of a state's latest routes are searched, and how many successes are distilled.</summary>
    private const int Searched = 80, Distilled = 4;

    /// <summary>A longer route has probably succeeded through a fault.</summary>
    private const int LongestReplay = 8;

    /// <summary>The least success rate of the rollouts that include a pattern.</summary>
    private const double Telling = 0.5;

    /// <summary>One of the hunches that are allowed from a reading, or null.</summary>
    public static int[]? For(Experience experience, int reading, Random random)
    {
        Func<Experience, int, int[]?>[] kinds = [CommonSteps, Unbeaten, Unreplayed, ByFeel];
        random.Shuffle(kinds);
        return kinds.Select(kind => kind(experience, reading))
            .FirstOrDefault(route => route is not null && experience.Allows(route, reading));
    }

    /// <summary>The shortest route that has never failed, but has not been tried often enough to overrule the model.</summary>
    public static int[]? Unbeaten(Experience experience, int reading) => experience.Routes.Tried(reading)
        .Where(route =>
            route.Outcomes.Successes is > 0 and < 3 && route.Failures < 1 && experience.Allows(route.Behaviours, reading))
        .MinBy(route => route.Behaviours.Length)?.Behaviours;

    /// <summary>The best of the short routes that succeeded with readings on the way, but were never run without.</summary>
    private static int[]? Unreplayed(Experience experience, int reading) => experience.Routes.Tried(reading)
        .Where(route => route is { HasWorked: true, Outcomes.Trials: 0, Behaviours.Length: <= LongestReplay })
        .MaxBy(route => route.SteeredOutcomes.Successes / (1.0 + route.Behaviours.Length))?.Behaviours;

    /// <summary>
    /// The steps that the successes from a reading have in common, unless they have already failed on their own.
    /// </summary>
    private static int[]? CommonSteps(Experience experience, int reading)
    {
        (int[] Behaviours, int Successes, int Trials)[] record =
        [
            .. experience.Routes.Tried(reading).TakeLast(Searched).Select(route => (
                route.Behaviours,
                route.Outcomes.Successes + route.SteeredOutcomes.Successes,
                route.Outcomes.Trials + route.SteeredOutcomes.Trials)),
        ];

        // Long patterns arise by chance, so they need more successes behind them.
        return record.Where(route => route.Successes > 0).TakeLast(Distilled)
            .Select(route => Distil(route.Behaviours))
            .Where(steps => Count(steps).Successes >= Math.Max(2, steps.Length) && Rate(steps) > Telling
                && experience.Routes.Find(reading, steps).Outcomes.Trials < 3)
            .MaxBy(Rate);

        // Without a needless step more successes match, and without a needed one more failures do.
        int[] Distil(int[] steps)
        {
            for (double slack = 0; slack < 0.15; slack += 0.1)
            {
                double rate = Rate(steps);
                for (int step = 0; step < steps.Length; step++)
                {
                    int[] fewer = [.. steps[..step], .. steps[(step + 1)..]];
                    if (Rate(fewer) is var other && other >= rate - slack)
                    {
                        (steps, rate, step) = (fewer, Math.Max(rate, other), step - 1);
                    }
                }
            }

            return steps;
        }

        double Rate(int[] steps) => Count(steps) is var (successes, trials) ? (successes + 0.5) / (trials + 2) : 0;

        (int Successes, int Trials) Count(int[] steps)
        {
            (int successes, int trials) = (0, 0);
            foreach (var route in record)
            {
                (successes, trials) = Route.Includes(route.Behaviours, steps)
                    ? (successes + route.Successes, trials + route.Trials)
                    : (successes, trials);
            }

            return (successes, trials);
        }
    }

    /// <summary>
    /// The shortest untried route that goes by feel alone: one behaviour, and then what works from the reading that it leads to.
    /// </summary>
    private static int[]? ByFeel(Experience experience, int reading)
    {
        WorldModel model = experience.Model;
        return (
            from behaviour in Enumerable.Range(0, model.Behaviours)
            where model[behaviour].IsInformed(reading)
            let next = model.States.LikeliestReading(model[behaviour].At(reading).Targets)
            let onward = next == reading ? null : experience.Routes.Favourite(next)
            where onward is not null
            let route = (int[])[behaviour, .. onward.Behaviours]
            where !experience.Routes.Find(reading, route).Tried
            select route).MinBy(route => route.Length);
    }
}
