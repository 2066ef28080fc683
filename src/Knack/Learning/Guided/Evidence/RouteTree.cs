namespace Knack.Guided;

/// <summary>The direct evidence under one sensing action: every route that was played, by its first reading.</summary>
internal sealed class RouteTree(int readings)
{
    private readonly Route[] roots = [.. Enumerable.Range(0, readings).Select(_ => new Route(null, -1))];
    private readonly List<Route>[] tried = [.. Enumerable.Range(0, readings).Select(_ => new List<Route>())];

    /// <summary>The root for rollouts that no policy could have played, such as those with a detour.</summary>
    public Route Elsewhere { get; } = new(null, -1);

    /// <summary>The empty route.</summary>
    public Route Root(int reading) => roots[reading];

    /// <summary>The routes on which rollouts from this reading have ended, oldest first.</summary>
    public IReadOnlyList<Route> Tried(int reading) => tried[reading];

    /// <summary>The route from this reading with the best record, if any has succeeded more often than not.</summary>
    public Route? Favourite(int reading) => tried[reading]
        .Where(route => 2 * route.Outcomes.Successes > route.Outcomes.Trials)
        .MaxBy(route => route.Outcomes.Successes / (route.Outcomes.Trials + 2.0));

    public void MarkTried(int reading, Route route)
    {
        if (!route.Tried)
        {
            route.Tried = true;
            tried[reading].Add(route);
        }
    }

    /// <summary>Looks a route up without changing the tree. One that was never played has no counts of its own.</summary>
    public Route Find(int reading, ReadOnlySpan<int> behaviours)
    {
        Route route = roots[reading];
        foreach (int behaviour in behaviours)
        {
            route = route.Child(behaviour) ?? new(route, behaviour);
        }

        return route;
    }

    /// <summary>Forgets how the routes that a change concerns fared before it.</summary>
    public void Forget(Change change)
    {
        foreach (Route route in tried.SelectMany(routes => routes).SelectMany(route => route.Prefixes).Distinct()
            .Where(change.Concerns))
        {
            route.SucceededAt = null;
            route.WasGood |= route.Outcomes.Successes > 3 && 2 * route.Outcomes.Successes > route.Outcomes.Trials;
            route.Outcomes.ForgetBefore(change.Serial);
            route.SteeredOutcomes.ForgetBefore(change.Serial);
            route.Completions.ForgetBefore(change.Serial);
        }
    }
}
