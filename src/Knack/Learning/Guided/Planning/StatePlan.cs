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
    private readonly List<Candidate> candidates = [], repeats = [];

    public StatePlan(Experience experience, Outlook outlook, int reading, IEnumerable<int[]> suggestions)
    {
        (this.experience, this.outlook, Reading) = (experience, outlook, reading);
        WorldModel model = outlook.Model;
        double[] joint = model.Feel(model.Regularities.Start, reading);
        Share = Vectors.Total(joint);
        Visits = experience.Routes.Root(reading).Completions.Trials;
        Start = new(Visits == 0 ? model.States.Certainly(reading) : Vectors.Normalise(joint));
        IsStart = Visits > 0 && model.States.ChanceOf(reading, Start.Belief) > 0.5;

        Consider([]);
        foreach (Forecast forecast in RouteSearch.From(outlook, Start, BeamWidth, Longest, least: 0.27)
            .OrderByDescending(forecast => RouteSearch.Worth(outlook, forecast)).Take(Proposed))
        {
            Consider(forecast.Behaviours);
        }

        foreach (Route route in experience.Routes.Tried(reading)
            .Where(route => route.Outcomes.Successes > 0 || IsUnexplained(route))
            .OrderByDescending(route => (route.Outcomes.Successes + (IsUnexplained(route) ? 1 : 0)) / (route.Outcomes.Trials + 2.0))
            .Take(Remembered))
        {
            Consider(route.Behaviours);
        }

        Suggested = [.. suggestions.Select(route => Consider(route, least: Unexplained)).OfType<Candidate>()];
        Best = Shorten(Choose());
        if (IsSolved && !IsSound)
        {
            ConsiderRepeats();
        }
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

    /// <summary>The routes that have worked under other sensing actions.</summary>
    public Candidate[] Suggested { get; }

    public bool IsSolved => Best.Mean >= SolvedRate;

    /// <summary>Whether the best route is more than a guess: it has worked, or all its steps are established.</summary>
    public bool IsSettled => IsSolved && (Best.Successes > 0 || IsSound);

    /// <summary>Whether the best route works about as often as a route of its length can.</summary>
    public bool IsSound => Best.Mean > Knob.Of("sound", 0.85) * Ceiling(Best) * outlook.Model.States.ChanceOf(Reading, Start.Belief);

    /// <summary>The successes and trials of the other routes that have worked here at least once.</summary>
    public (int Successes, int Trials) Rivals => experience.Routes.Tried(Reading)
        .Where(route => route.Outcomes.Successes > 0 && route != Best.Route)
        .Aggregate((0, 0), (sum, route) => (sum.Item1 + route.Outcomes.Successes, sum.Item2 + route.Outcomes.Trials));

    public IReadOnlyList<Candidate> Candidates => candidates;

    private int Longest => experience.Task.Creativity ? RouteSearch.LongestRoute : 1;

    /// <summary>The other candidate that most deserves a trial, and what that may gain.</summary>
    public (Candidate Candidate, double Gain) Challenger() => candidates
        .Select(other => (other, Gain: !DeservesTrial(other) ? 0 : other.GainOver(Best, Ceiling(other))))
        .MaxBy(challenger => challenger.Gain);

    /// <summary>A shorter route needs only a chance. A longer one needs the model's backing, or a clean record.</summary>
    private bool DeservesTrial(Candidate other) => other != Best && (repeats.Contains(other) || (!IsPadded(other)
        && (other is { Successes: > 0, Failures: < 1 } || other.Expected > (other.Behaviours.Length < Best.Behaviours.Length ? 0.1 : 0.8 * Best.Mean))));

    private double Ceiling(Candidate candidate) =>
        Math.Max(GoalBelief.Levels[^1], Best.Mean) * Math.Pow(outlook.Model.Regularities.Soundness, candidate.Behaviours.Length);

    private bool IsUnexplained(Route route) => route.SteeredTo is { } reading && outlook.Goal[reading] < SolvedRate && route.Behaviours.Length <= 12;

    private Candidate? Consider(int[] behaviours, double least = 0, bool isRepeat = false)
    {
        if (behaviours.Length > (experience.Task.Creativity ? 32 : 1) || (behaviours is [int first, ..] && !experience.Allows(first, Reading)))
        {
            return null;
        }

        if (candidates.Find(known => known.Behaviours.AsSpan().SequenceEqual(behaviours)) is { } same)
        {
            repeats.AddRange(isRepeat ? [same] : []);
            return same;
        }

        Forecast forecast = behaviours.Aggregate(Start, (before, next) => before.Then(outlook.Model, next, outlook.Discounts[next]));
        Route route = experience.Routes.Find(Reading, behaviours);
        double expected = Vectors.Dot(forecast.Belief, outlook.Model.Goal.Chances);
        least = route.Failures > route.Outcomes.Successes + 0.5 ? 0 : IsUnexplained(route) ? Unexplained : least;
        candidates.Add(new(behaviours, route, forecast, Math.Max(least, expected)) { IsHunch = least > expected });
        repeats.AddRange(isRepeat ? [candidates[^1]] : []);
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

    /// <summary>A route that often fails may only need a step repeated, or another route added, whatever else the model puts the failures down to.</summary>
    private void ConsiderRepeats()
    {
        for (int step = 0; step < Best.Behaviours.Length; step++)
        {
            Consider([.. Best.Behaviours[..(step + 1)], .. Best.Behaviours[step..]], isRepeat: true);
        }

        foreach (Candidate other in candidates.Where(other => other.Expected > 0.25 && other.Behaviours.Except(Best.Behaviours).Any())
            .OrderByDescending(other => other.Worth).Take(2).ToArray())
        {
            Consider([.. Best.Behaviours, .. other.Behaviours], isRepeat: true);
            Consider([.. other.Behaviours, .. Best.Behaviours], isRepeat: true);
        }
    }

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
