namespace Knack.Guided;

/// <summary>
/// Keeps a model in step with the traces, and does so only when the model is asked for. Each new trace is explained, and some
/// old ones are explained again in its light. The result depends on the traces alone, not on when it was asked for: work
/// starts afresh at fixed points, from a bounded selection of what came before, and goes trace by trace from there.
/// </summary>
internal sealed class ModelFitter(LearningTask task, SensingProfile sensing)
{
    /// <summary>Traces between fresh starts.</summary>
    private const int Era = 512;

    /// <summary>
    /// How many of the latest repeats of one experiment count. More would only make the model slow to change its mind.
    /// </summary>
    private const int Repeats = 20;

    /// <summary>Budgets, in events: for a fresh start, and for explaining old traces again after each new one.</summary>
    private const int SelectionBudget = 20_000, RehearsalBudget = 120;

    private const int Sweeps = 2;

    private readonly List<Trace> traces = [];
    private readonly List<(Trace Trace, Explanation Explanation)> held = [];
    private WorldModel? model;
    private int eraStart, fitted, nextToRehearse, sinceGeneralised;

    public WorldModel Model
    {
        get
        {
            model ??= StartAfresh();
            for (; fitted < traces.Count; fitted++)
            {
                RetireOldestRepeat(model, traces[fitted].Experiment);
                Absorb(model, traces[fitted]);
                Rehearse(model, RehearsalBudget);
            }

            return model;
        }
    }

    public void Add(Trace trace)
    {
        traces.Add(trace);
        if (traces.Count - eraStart >= Era)
        {
            (eraStart, model) = (traces.Count, null);
        }
    }

    /// <summary>Drops what a change in the world has made untrue. Where those rollouts began still counts.</summary>
    public void Forget(Predicate<Trace> outdated)
    {
        for (int i = 0; i < traces.Count; i++)
        {
            if (outdated(traces[i]))
            {
                traces[i] = traces[i] with
                {
                    Events = [.. traces[i].Events.TakeWhile(each => each.IsReading)],
                    Ending = Ending.Open,
                };
            }
        }

        (eraStart, model) = (traces.Count, null);
    }

    private WorldModel StartAfresh()
    {
        WorldModel fresh = new(task, sensing);
        held.Clear();
        (fitted, nextToRehearse, sinceGeneralised) = (eraStart, 0, 0);
        Dictionary<Route, int> repeats = [];
        Stack<Trace> selection = [];
        int events = 0;
        for (int i = eraStart - 1; i >= 0 && events < SelectionBudget; i--)
        {
            if ((repeats[traces[i].Experiment] = repeats.GetValueOrDefault(traces[i].Experiment) + 1) <= Repeats)
            {
                selection.Push(traces[i]);
                events += traces[i].Events.Length + 1;
            }
        }

        foreach (Trace trace in selection)
        {
            Absorb(fresh, trace);
            held[^1].Explanation.CountReadings(fresh, Math.Max(0, (double)repeats[trace.Experiment] / Repeats - 1));
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Rehearse(fresh, events);
            fresh.Generalise();
        }

        return fresh;
    }

    private void RetireOldestRepeat(WorldModel current, Route experiment)
    {
        if (held.Count(entry => entry.Trace.Experiment == experiment) >= Repeats)
        {
            int oldest = held.FindIndex(entry => entry.Trace.Experiment == experiment);
            held[oldest].Explanation.Apply(current, -1);

            // Or else the states that need no experiments would seem rare, and misreadings common.
            held[oldest].Explanation.CountReadings(current, 1);
            held.RemoveAt(oldest);
        }
    }

    private void Absorb(WorldModel current, Trace trace)
    {
        held.Add((trace, Explain(current, trace)));

        // The more traces there are, the less one more changes what holds across behaviours.
        if (++sinceGeneralised > held.Count / 16)
        {
            current.Generalise();
            sinceGeneralised = 0;
        }
    }

    private void Rehearse(WorldModel current, int budget)
    {
        for (int left = held.Count; left > 0 && budget > 0; left--)
        {
            int i = nextToRehearse < held.Count ? nextToRehearse : 0;
            held[i].Explanation.Apply(current, -1);
            held[i] = (held[i].Trace, Explain(current, held[i].Trace));
            (nextToRehearse, budget) = (i + 1, budget - held[i].Trace.Events.Length - 1);
        }
    }

    private static Explanation Explain(WorldModel current, Trace trace)
    {
        Explanation explanation = new(current, trace.Events, trace.Ending);
        explanation.Apply(current, 1);
        return explanation;
    }
}
