namespace Knack.Guided;

/// <summary>The preparations worth considering after one reading, and the best of them.</summary>
internal sealed class StatePlan
{
    /// <summary>Below this success rate, a state counts as unsolved.</summary>
    private const double SolvedRate = 0.4;

    /// <summary>The share of the highest possible success rate that a sound route reaches.</summary>
    private const double SoundShare = 0.85;

    /// <summary>The least prior for a route that has worked, here or elsewhere, in a way that the model cannot explain.</summary>
    private const double Hunch = 0.55;

    /// <summary>The search drops routes that cannot come to be worth this much.</summary>
    private const double Hopeless = 0.27;

    /// <summary>
    /// The least success rate of a route in the policy. It may be a mere guess until so much effort has been spent in vain, and
    /// in a state that has not come up, for so many rollouts.
    /// </summary>
    private const double Guess = 0.25, Guessing = 80, Early = 20;

    private const int BeamWidth = 3, Proposed = 4, Remembered = 4, LongestHunch = 12, Excusable = 5;

    private readonly Experience experience;
    private readonly Outlook outlook;
    private readonly List<Candidate> candidates = [];
    private readonly Candidate?[] extensions = [];

    /// <param name="experience">What is known.</param>
    /// <param name="outlook">The worth of each state.</param>
    /// <param name="reading">The reading.</param>
    /// <param name="suggestions">Routes that have worked under other sensing actions.</param>
    public StatePlan(Experience experience, Outlook outlook, int reading, IEnumerable<int[]> suggestions)
    {
        (this.experience, this.outlook, Reading) = (experience, outlook, reading);
        WorldModel model = outlook.Model;
        Start = new(Visits == 0
            ? model.States.Certainly(reading)
            : Vectors.Normalise(model.Feel(model.Start.Chances, TraceEvent.OfReading(reading))));

        Consider([]);
        foreach (int[] behaviours in Proposals().Concat(Memories()))
        {
            Consider(behaviours);
        }

        Suggested = [.. suggestions.Select(behaviours => Consider(behaviours, Hunch)).OfType<Candidate>()];
        Best = Shorten(Choose());
        int steps = Best.Behaviours.Length > Excusable && !IsEstablished(Best) ? Excusable : Best.Behaviours.Length;
        IsSound = Best.Mean > Math.Max(SolvedRate, SoundShare * Ceiling(steps) * ReadRightly);
        if (IsSolved && !IsSound)
        {
            extensions = [.. Extensions().ToArray().Select(behaviours => Consider(behaviours))];
        }
    }

    public int Reading { get; }

    /// <summary>The rollouts that began with this reading.</summary>
    public int Visits => experience.Starts.Visits(Reading);

    /// <summary>The chance of this reading after a reset.</summary>
    public double Share => experience.Starts.Share(Reading);

    public Forecast Start { get; }

    public Candidate Best { get; }

    /// <summary>What the policy does. That is nothing, unless there is some reason to think that a route works.</summary>
    public Candidate Adopted => field ??= IsCredible(Best)
        ? Best
        : candidates.Where(candidate => IsCredible(candidate) && !IsPadded(candidate)).MaxBy(candidate => candidate.Worth)
            ?? candidates[0];

    public IReadOnlyList<Candidate> Candidates => candidates;

    public Candidate[] Suggested { get; }

    /// <summary>Whether resets do lead here, and not just misreadings. A frequent reading counts whatever its cause.</summary>
    public bool IsStart => Visits > 0 && (ReadRightly > 0.5 || (Visits > 5 && Share > 0.08));

    public bool IsSolved => Best.Mean >= SolvedRate;

    /// <summary>
    /// Whether the best route works about as often as a route of its length can. Great length is no excuse unless each step is
    /// known to do something.
    /// </summary>
    public bool IsSound { get; }

    /// <summary>Whether the best route is more than a guess: it has worked, or all its steps are established.</summary>
    public bool IsSettled => IsSolved && (Best.Route.HasWorked || IsSound || IsEstablished(Best));

    /// <summary>The record of the other routes that have worked here at least once.</summary>
    public (int Successes, int Trials) Rivals => experience.Routes.Tried(Reading)
        .Where(route => route.HasWorked && route != Best.Route)
        .Aggregate((0, 0), (sum, route) => (sum.Item1 + route.Outcomes.Successes, sum.Item2 + route.Outcomes.Trials));

    /// <summary>
    /// The worth of the best route, with any luck taken out, for comparing it with routes that were never tried.
    /// </summary>
    public double SoberWorth => Best.Discount * (IsSound ? Math.Min(Best.Mean, Best.Expected) : Best.Mean);

    /// <summary>The behaviours that are allowed here and have never been tried on their own.</summary>
    public IEnumerable<int> Untried => Enumerable.Range(0, experience.Behaviours.Count)
        .Where(behaviour => experience.Allows(behaviour, Reading) && !experience.Routes.Find(Reading, [behaviour]).Tried);

    private double ReadRightly => outlook.Model.States.ChanceOf(Reading, Start.Belief);

    /// <summary>The other candidate that most deserves a trial, and what that may gain.</summary>
    public (Candidate Candidate, double Gain) Challenger() => candidates
        .Select(other => (other, Gain: DeservesTrial(other) ? other.GainOver(Best, Ceiling(other.Behaviours.Length)) : 0))
        .MaxBy(challenger => challenger.Gain);

    /// <summary>The model's best routes, but for those that only add steps to a better one.</summary>
    private List<int[]> Proposals()
    {
        List<int[]> proposals = [];
        foreach (Forecast forecast in RouteSearch.From(outlook, Start, BeamWidth, experience.LongestRoute, Hopeless)
            .OrderByDescending(forecast => RouteSearch.Worth(outlook, forecast)).TakeWhile(_ => proposals.Count < Proposed))
        {
            int[] behaviours = forecast.Behaviours;
            if (!proposals.Exists(better => Route.Includes(behaviours, better)))
            {
                proposals.Add(behaviours);
            }
        }

        return proposals;
    }

    private IEnumerable<int[]> Memories() => experience.Routes.Tried(Reading)
        .Where(route => route.Outcomes.Successes > 0 || IsUnexplained(route))
        .OrderByDescending(route => (route.Outcomes.Successes + (IsUnexplained(route) ? 1 : 0)) / (route.Outcomes.Trials + 2.0))
        .Take(Remembered)
        .Select(route => route.Behaviours);

    /// <summary>A route that often fails may need a step repeated or another route added, whatever the model blames.</summary>
    private IEnumerable<int[]> Extensions()
    {
        int[] best = Best.Behaviours;
        return candidates.Where(other => other.Expected > 0.25 && other.Behaviours.Except(best).Any())
            .OrderByDescending(other => other.Worth)
            .Take(2)
            .SelectMany(IEnumerable<int[]> (other) => [[.. best, .. other.Behaviours], [.. other.Behaviours, .. best]])
            .Concat(best.Select(int[] (_, step) => [.. best[..(step + 1)], .. best[step..]]));
    }

    /// <summary>Whether it led to a success in a state that does not feel like one in which the basic behaviour works.</summary>
    private bool IsUnexplained(Route route) =>
        route.SucceededAt is { } reading && outlook.Goal[reading] < SolvedRate && route.Behaviours.Length <= LongestHunch;

    /// <summary>
    /// Makes it a candidate, unless it is not allowed. Until it fails, it is expected to reach at least the hunch.
    /// </summary>
    private Candidate? Consider(int[] behaviours, double hunch = 0)
    {
        if (!experience.Allows(behaviours, Reading))
        {
            return null;
        }

        if (candidates.Find(known => known.Behaviours.AsSpan().SequenceEqual(behaviours)) is { } same)
        {
            return same;
        }

        Forecast forecast =
            behaviours.Aggregate(Start, (before, next) => before.Then(outlook.Model, next, outlook.Discounts[next]));
        Route route = experience.Routes.Find(Reading, behaviours);
        double expected = Vectors.Dot(forecast.Belief, outlook.Goal);
        hunch = route.Failures > route.Outcomes.Successes + 0.5 ? 0 : Math.Max(hunch, IsUnexplained(route) ? Hunch : 0);

        // To trip a limit is worse than to fail, so it is paid for twice.
        double discount = behaviours.Aggregate(
            forecast.Discount, (left, behaviour) => left * (1 - outlook.Model[behaviour].Mishap[outlook.Model.States.Cut]));
        candidates.Add(new(behaviours, route, Math.Max(hunch, expected), discount) { IsHunch = hunch > expected });
        return candidates[^1];
    }

    private Candidate Choose() => candidates.Where(candidate => !IsPadded(candidate)).MaxBy(candidate => candidate.Worth)!;

    /// <summary>Considers the best route with each step left out, for as long as that gives a better one.</summary>
    private Candidate Shorten(Candidate best)
    {
        // If the model cannot explain why the route works, it cannot tell which steps matter either.
        double hunch = best.Mean - best.Expected > 0.2 ? Hunch * best.Mean : 0;
        for (int step = 0; step < best.Behaviours.Length; step++)
        {
            Consider([.. best.Behaviours[..step], .. best.Behaviours[(step + 1)..]], hunch);
        }

        Candidate next = Choose();
        return next.Behaviours.Length < best.Behaviours.Length ? Shorten(next) : next;
    }

    /// <summary>
    /// Whether it has worked here, or each of its steps has been seen to do what is expected of it. While a start state is still
    /// being worked on, a fair guess will do.
    /// </summary>
    private bool IsCredible(Candidate candidate)
    {
        bool mayGuess = (Visits > 0 || experience.Rollouts < Early) && experience.Patience.SpentIn(Reading) < Guessing;
        return candidate.Successes > 2
            ? candidate.Mean > Guess / 2
            : candidate.Mean >= Guess && (candidate.Successes > 0 || mayGuess || IsEstablished(candidate));
    }

    /// <summary>Whether each step is a known effect. Where no rollout began, one sighting is not enough.</summary>
    private bool IsEstablished(Candidate candidate)
    {
        (int state, double least) = (Reading, Visits > 0 ? 0.5 : 0.8);
        foreach (int behaviour in candidate.Behaviours)
        {
            (_, _, int to, double chance) = Array.Find(outlook.Edges, edge => edge.From == state && edge.Behaviour == behaviour);
            if (chance <= least)
            {
                return false;
            }

            state = to;
        }

        return candidate is { IsHunch: false, Mean: > 0.5 };
    }

    private bool IsPadded(Candidate candidate) => candidates.Exists(candidate.Pads);

    /// <summary>A shorter route needs only a chance. A longer one needs the model's backing, or a clean record.</summary>
    private bool DeservesTrial(Candidate other)
    {
        double needed = other.Behaviours.Length < Best.Behaviours.Length ? Candidate.Conceivable : 0.8 * Best.Mean;
        bool plausible = other is { Successes: > 0, Failures: < 1 } || other.Expected > needed;
        return other != Best && (extensions.Contains(other) || (plausible && !IsPadded(other)));
    }

    /// <summary>The success rate of a route of this length in which every step is sound.</summary>
    private double Ceiling(int steps) =>
        Math.Max(GoalBelief.Levels[^1], Best.Mean) * Math.Pow(outlook.Model.Regularities.Soundness, steps);
}
