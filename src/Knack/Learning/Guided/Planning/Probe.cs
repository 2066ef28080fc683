namespace Knack.Guided;

/// <summary>
/// A search for a better way from a state that already has one: follow a known prefix, then try uncertain behaviours.
/// </summary>
/// <param name="Prefix">The behaviours that lead to the state in which to try them.</param>
/// <param name="Reading">How that state feels.</param>
/// <param name="Behaviours">The behaviours to try there, best first.</param>
/// <param name="Gain">
/// The knowledge gradient of the first: Σₜ q(t) max(0, worth of going through t − worth of the best route).
/// </param>
internal sealed record Probe(int[] Prefix, int Reading, int[] Behaviours, double Gain)
{
    private const int Launches = 6, Batch = 6;

    /// <summary>The chance that a state with no good way on will turn out to have one.</summary>
    private const double Prospect = 0.2;

    /// <summary>A behaviour that was never used is hoped to be this much quicker or more reliable than the others.</summary>
    private const double Novelty = 0.03;

    /// <summary>An effect that is more likely than this is beyond doubt, and needs no probe.</summary>
    private const double Beyond = 0.85;

    public static Probe Best(Experience experience, Outlook outlook, StatePlan plan)
    {
        Probe best = new([], plan.Reading, [], 0);
        if (plan.Best.Behaviours.Length > 0 || !plan.IsSound)
        {
            foreach (Forecast launch in LaunchPoints(outlook, plan).Take(experience.Task.Creativity ? Launches : 1))
            {
                Probe probe = From(experience, outlook, plan, launch);
                best = probe.Gain > best.Gain ? probe : best;
            }
        }

        return best;
    }

    /// <summary>The start, and the states nearest to it by established effects.</summary>
    private static IEnumerable<Forecast> LaunchPoints(Outlook outlook, StatePlan plan)
    {
        Queue<(int State, Forecast Forecast)> queue = new([(plan.Reading, plan.Start)]);
        HashSet<int> seen = [plan.Reading];
        while (queue.TryDequeue(out (int State, Forecast Forecast) at))
        {
            yield return at.Forecast;
            foreach ((_, int behaviour, int to, _) in outlook.Edges.Where(edge => edge.From == at.State)
                .OrderByDescending(edge => edge.Chance * outlook.Kept(edge.Behaviour)))
            {
                if (to < outlook.Model.States.Live && seen.Add(to))
                {
                    queue.Enqueue((to, at.Forecast.Then(outlook.Model, behaviour, outlook.Discounts[behaviour])));
                }
            }
        }
    }

    private static Probe From(Experience experience, Outlook outlook, StatePlan plan, Forecast launch)
    {
        WorldModel model = outlook.Model;
        int state = Vectors.ArgMax(launch.Belief.AsSpan(0, model.States.Live));
        int[] prefix = launch.Behaviours;

        double step = model.Regularities.Soundness, reach = launch.Belief[state] * launch.Discount * step;
        double usual = outlook.Discounts.DefaultIfEmpty().Average(), onward = step * usual * outlook.Goal.Max();
        Dictionary<double, Valuation> valuations = [];
        int[] established =
            [.. outlook.Edges.Where(edge => edge.From == state && edge.Chance > Beyond).Select(edge => edge.Behaviour)];
        Route launched = experience.Routes.Find(plan.Reading, prefix);
        (int Behaviour, double Gain)[] ranked =
        [
            .. Enumerable.Range(0, model.Behaviours)
                .Where(behaviour => !model[behaviour].IsForbidden(state) && !established.Contains(behaviour))
                .Select(behaviour => (behaviour, Gain: ValuationFor(behaviour).Of(state, behaviour).Leaving
                    / (1 + (launched.Child(behaviour)?.Completions.Trials ?? 0)) / experience.Behaviours.Actions(behaviour)))
                .OrderByDescending(option => option.Gain)
                .Take(experience.Task.Creativity ? Batch : 1),
        ];
        double gain = ranked.FirstOrDefault().Gain;
        return new(prefix, model.States.ReadingOf(state),
            [.. ranked.Where(option => option.Gain > gain / 3).Select(option => option.Behaviour)], gain);

        // Behaviours that cost about the same share one valuation.
        Valuation ValuationFor(int behaviour)
        {
            double discount = Math.Round(outlook.Discounts[behaviour] + (model[behaviour].IsUntried ? Novelty : 0), 2);
            return valuations.TryGetValue(discount, out Valuation? known)
                ? known
                : valuations[discount] = new(model, Surplus(discount));
        }

        double[] Surplus(double discount)
        {
            double[] surplus = new double[model.States.Count];
            for (int target = 0; target < model.States.Live; target++)
            {
                if (model.States.ReadingOf(target) != model.States.ReadingOf(state) || experience.Sensing.IsNone)
                {
                    surplus[target] = Math.Max(0, Math.Max(
                        reach * discount * outlook.Known[target] - plan.SoberWorth,
                        Prospect * (reach * discount * onward - plan.SoberWorth)));
                }
            }

            return surplus;
        }
    }
}
