namespace Knack.Guided;

/// <summary>Beam search for sequences that reach the goal without sensing on the way.</summary>
internal static class RouteSearch
{
    /// <summary>The states that propose behaviours, as a share of the likeliest one, and how many each proposes.</summary>
    private const double Proposing = 0.1;
    private const int Proposals = 3;

    public static double Worth(Outlook outlook, Forecast forecast) =>
        forecast.Discount * Vectors.Dot(forecast.Belief, outlook.Goal);

    /// <summary>The sequences in the beam, shortest first, beginning with <paramref name="start"/> itself.</summary>
    /// <param name="outlook">The goal, and the worth of each state.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="width">How many sequences of each length to keep.</param>
    /// <param name="depth">The most behaviours to add.</param>
    /// <param name="least">Sequences that cannot come to be worth this much are dropped.</param>
    public static IEnumerable<Forecast> From(Outlook outlook, Forecast start, int width, int depth, double least)
    {
        List<Forecast> beam = [start];
        for (int length = 0; beam.Count > 0; length++)
        {
            foreach (Forecast forecast in beam)
            {
                least = Math.Max(least, 0.95 * Worth(outlook, forecast));
                yield return forecast;
            }

            // Repeating an unreliable behaviour can beat the outlook, hence the square root.
            beam.RemoveAll(forecast => length == depth
                || forecast.Discount * Math.Sqrt(Vectors.Dot(forecast.Belief, outlook.Hoped)) <= least);
            beam =
            [
                .. beam.SelectMany(forecast =>
                    Options(outlook, forecast).Select(option => (forecast, option.Behaviour, option.Promise)))
                    .OrderByDescending(option => option.forecast.Discount * option.Promise)
                    .Take(width)
                    .Select(option => option.forecast.Then(
                        outlook.Model, option.Behaviour, outlook.Discounts[option.Behaviour], mishaps: false)),
            ];
        }
    }

    /// <summary>The behaviours that the likely states propose, each with its promise over the whole belief.</summary>
    private static List<(int Behaviour, double Promise)> Options(Outlook outlook, Forecast forecast)
    {
        double[] belief = forecast.Belief;
        int live = outlook.Model.States.Live, likeliest = Vectors.ArgMax(belief.AsSpan(0, live));
        List<(int Behaviour, double Promise)> options = [];
        for (int state = 0; state < live; state++)
        {
            int fresh = 0;
            foreach (int behaviour in belief[state] > Proposing * belief[likeliest] ? outlook.Shortlist(state) : [])
            {
                if (!outlook.Model[behaviour].IsForbidden(likeliest) && !options.Exists(option => option.Behaviour == behaviour))
                {
                    options.Add((behaviour, Promise(outlook, forecast, behaviour)));
                }

                if (forecast.Freshness(outlook.Model, behaviour, state) > 0.5 && ++fresh == Proposals)
                {
                    break;
                }
            }
        }

        return options;
    }

    private static double Promise(Outlook outlook, Forecast forecast, int behaviour)
    {
        double[] belief = forecast.Belief;
        double promise = 0;
        for (int state = 0; state < outlook.Model.States.Live; state++)
        {
            if (belief[state] > 5 * WorldModel.Negligible)
            {
                promise += belief[state] * outlook.Promise(state, behaviour, forecast.Freshness(outlook.Model, behaviour, state));
            }
        }

        return promise;
    }
}
