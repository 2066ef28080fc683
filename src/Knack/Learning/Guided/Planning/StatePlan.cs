namespace Knack.Guided;

/// <summary>The preparations worth considering after one reading, and the best of them.</summary>
internal sealed class StatePlan
{
    /// <summary>Below this success rate, a state counts as unsolved.</summary>
    public const double SolvedRate = 0.4;

    private const int BeamWidth = 3, Proposed = 4, Remembered = 4;

    /// <summary>The least prior for a route that has worked, or is part of one that has, in a way that the model cannot explain.</summary>
    private const double Unexplained = 0.55;

    private readonly Experience experience;
    private readonly Outlook outlook;
    private readonly List<Candidate> candidates = [];

    public StatePlan(Experience experience, Outlook outlook, int reading, int[]? suggestion)
    {
        (this.experience, this.outlook, Reading) = (experience, outlook, reading);
        WorldModel model = outlook.Model;
        double[] joint = model.Feel(model.Regularities.Start, reading);
        Share = Vectors.Total(joint);
        Visits = experience.Routes.Root(reading).Completions.Trials;
        Start = new(Visits == 0 ? model.States.Certainly(reading) : Vectors.Normalise(joint));
        IsStart = Visits > 0 && model.States.ChanceOf(reading, Start.Belief) > 0.5;

        Consider([]);
        foreach (Forecast forecast in RouteSearch.From(outlook, Start, BeamWidth, Longest, least: 0.2)
            .OrderByDescending(forecast => RouteSearch.Worth(outlook, forecast)).Take(Proposed))
        {
            Consider(forecast.Behaviours, forecast);
        }

        foreach (Route route in experience.Routes.Tried(reading)
            .Where(route => route.Outcomes.Successes > 0 || IsUnexplained(route))
            .OrderByDescending(route => (route.Outcomes.Successes + (IsUnexplained(route) ? 1 : 0)) / (route.Outcomes.Trials + 2.0))
            .Take(Remembered))
        {
            Consider(route.Behaviours);
        }

        Suggested = suggestion is null ? null : Consider(suggestion, least: Unexplained);
        Best = Shorten(Choose());
    }

    public int Reading { get; }

    /// <summary>The chance of this reading after a reset.</summary>
    public double Share { get; }

    /// <summary>The rollouts that began with it, detours aside.</summary>
    public int Visits { get; }

    /// <summary>Whether resets do lead here, and not just misreadings.</summary>
    public bool IsStart { get; }

    public Forecast Start { get; }

    public Candidate Best { get; }

    /// <summary>The route that another sensing action found to work in every state.</summary>
    public Candidate? Suggested { get; }

    public bool IsSolved => Best.Mean >= SolvedRate;

    public IReadOnlyList<Candidate> Candidates => candidates;

    private int Longest => experience.Task.Creativity ? RouteSearch.LongestRoute : 1;

    /// <summary>The other candidate that most deserves a trial, and what that may gain.</summary>
    public (Candidate Candidate, double Gain) Challenger()
    {
        double top = Math.Max(GoalBelief.Levels[^1], Best.Mean), step = outlook.Model.Regularities.Soundness;
        return candidates
            .Select(other => (other, Gain: other == Best || IsPadded(other) ? 0 : other.GainOver(Best, top * Math.Pow(step, other.Behaviours.Length))))
            .MaxBy(challenger => challenger.Gain);
    }

    private bool IsUnexplained(Route route) => route.SteeredTo is { } reading && outlook.Goal[reading] < SolvedRate;

    private Candidate? Consider(int[] behaviours, Forecast? forecast = null, double least = 0)
    {
        if (behaviours.Length > (experience.Task.Creativity ? int.MaxValue : 1) || (behaviours is [int first, ..] && !experience.Allows(first, Reading)))
        {
            return null;
        }

        if (candidates.Find(known => known.Behaviours.AsSpan().SequenceEqual(behaviours)) is { } same)
        {
            return same;
        }

        forecast ??= behaviours.Aggregate(Start, (before, next) => before.Then(outlook.Model, next, outlook.Discounts[next]));
        Route route = experience.Routes.Find(Reading, behaviours);
        least = route.Outcomes.Trials > route.Outcomes.Successes ? 0 : IsUnexplained(route) ? Unexplained : least;
        candidates.Add(new(behaviours, route, forecast, Math.Max(least, Vectors.Dot(forecast.Belief, outlook.Model.Goal.Chances))));
        return candidates[^1];
    }

    private Candidate Choose() => candidates.Where(candidate => !IsPadded(candidate)).MaxBy(candidate => candidate.Worth)!;

    /// <summary>
    /// Whether the model sees no use in some of its steps, and outcomes do not clearly say otherwise. Without this, luck would
    /// favour one of the countless ways to pad a route.
    /// </summary>
    private bool IsPadded(Candidate longer) => candidates.Exists(shorter => shorter.Abridges(longer)
        && shorter.Expected * shorter.Forecast.Discount >= longer.Expected * longer.Forecast.Discount
        && (longer.Successes == 0 || longer.Mean - shorter.Mean < Math.Min(0.3, 0.5 / Math.Sqrt(1 + Math.Min(shorter.Trials, longer.Trials)))));

    /// <summary>Considers the best route with each step left out, for as long as that gives a better one.</summary>
    private Candidate Shorten(Candidate best)
    {
        double least = best.Mean - best.Expected > 0.2 ? Unexplained * best.Mean : 0;
        for (int step = 0; step < best.Behaviours.Length; step++)
        {
            Consider([.. best.Behaviours[..step], .. best.Behaviours[(step + 1)..]], least: least);
        }

        Candidate next = Choose();
        return next.Behaviours.Length < best.Behaviours.Length ? Shorten(next) : next;
    }
}
