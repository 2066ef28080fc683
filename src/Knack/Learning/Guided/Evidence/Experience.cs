namespace Knack.Guided;

/// <summary>
/// All that has been learnt under one sensing action. Taking in a rollout only counts; the model catches up later.
/// </summary>
internal sealed class Experience(LearningTask task, SensingProfile sensing, BehaviourTable behaviours)
{
    /// <summary>The log odds of a breakdown that renew the learner's patience, and that prove a change in the world.</summary>
    private const double Suspicious = 6, Changed = 8.5;

    /// <summary>What is left of <see cref="RecentEffort"/> after one more rollout.</summary>
    private const double Memory = 0.99;

    private readonly Dictionary<string, int> readings = sensing.States.Index()
        .ToDictionary(each => each.Item, each => each.Index);
    private readonly ModelFitter fitter = new(task, sensing);

    public LearningTask Task => task;

    public SensingProfile Sensing => sensing;

    public BehaviourTable Behaviours => behaviours;

    public RouteTree Routes { get; } = new(sensing.States.Count);

    public Repeatability Repeatability { get; } = new(sensing.States.Count);

    public StartRecord Starts { get; } = new(sensing.States.Count);

    public Patience Patience { get; } = new(sensing.States.Count);

    public WorldModel Model => fitter.Model;

    public int Rollouts { get; private set; }

    /// <summary>The robot actions of those rollouts, a skill counting as one.</summary>
    public long Effort { get; private set; }

    /// <summary>Its effort in the skill's last hundred or so rollouts.</summary>
    public double RecentEffort { get; private set; }

    /// <summary>The most behaviours in a route.</summary>
    public int LongestRoute => task.Creativity ? 30 : 1;

    public bool CanSense(RolloutInProgress rollout) => !sensing.IsNone && (!rollout.Holding || sensing.SuitsGrasp);

    public int? ReadingOf(Reading? reading) =>
        reading is not null && readings.TryGetValue(reading.State, out int index) ? index : null;

    /// <summary>The behaviours with the best record from the state of this name, or null.</summary>
    public int[]? Favourite(string state) =>
        readings.TryGetValue(state, out int reading) ? Routes.Favourite(reading)?.Behaviours : null;

    public bool Allows(int behaviour, int reading) => task.Allows(behaviours[behaviour], sensing.States[reading]);

    /// <summary>Whether a route is short enough and may start here.</summary>
    public bool Allows(int[] route, int reading) =>
        route.Length <= LongestRoute && (route.Length == 0 || Allows(route[0], reading));

    public TraceEvent[] Events(IReadOnlyList<Step> steps)
    {
        List<TraceEvent> events = new(steps.Count);
        bool behaved = false;
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i].Kind == StepKind.Behave)
            {
                events.Add(behaviours.EventOf(steps[i].Name));
                behaved = true;
            }
            else if (steps[i].Kind == StepKind.Sense && steps[i].Name == sensing.Name
                && ReadingOf(steps[i].Reading) is { } reading)
            {
                events.Add(TraceEvent.OfReading(reading) with { IsStrange = behaved && !steps[i].Reading!.Familiar });
            }
        }

        return [.. events];
    }

    /// <summary>
    /// Takes in the rollout if it used this sensing action. Returns the change in the world that it proves, if any.
    /// </summary>
    public Change? Learn(Rollout rollout, int serial)
    {
        RolloutShape shape = RolloutShape.Of(rollout, sensing.Name);
        RecentEffort *= Memory;
        if (sensing.IsNone ? shape.OtherReadings > 0 : shape.Readings == 0)
        {
            return null;
        }

        TraceEvent[] events = Events(rollout.Steps);
        int? first = sensing.IsNone ? 0 : ReadingOf(shape.FirstReading);
        bool familiar = shape.FirstReading is not { Familiar: false };
        if (first is { } start)
        {
            Starts.Add(start, familiar);
        }

        // Only what a policy could have done counts as the trial of a route.
        first = !familiar || shape.Detoured || shape.OtherReadings > 0 || events.Contains(TraceEvent.Unknown) ? null : first;
        Route route = Follow(first is null ? Routes.Elsewhere : Routes.Root(first.Value), events, shape.Ending, serial);
        Repeatability.Learn(events);
        bool refused = RolloutShape.EndsInRefusal(rollout);
        fitter.Add(new(serial, refused ? events[..^1] : events, refused ? Ending.Open : shape.Ending, route));

        // This learner lets each new reading choose the next step. Other learners' readings on the way change nothing.
        bool steered = rollout.Learner == GuidedLearner.Name && shape.ReadingChanged, success = shape.Ending == Ending.Success;
        (Rollouts, Effort, RecentEffort) = (Rollouts + 1, Effort + shape.Effort, RecentEffort + shape.Effort);
        Account(shape, events, plain: success && !steered && first is not null);
        return first is { } reading ? Judge(reading, route, shape, steered, serial) : null;
    }

    public void Forget(Change change)
    {
        Routes.Forget(change);
        fitter.Forget(trace => trace.Serial < change.Serial && change.Concerns(trace.Experiment));
        Patience.StartOver();
    }

    private void Account(RolloutShape shape, TraceEvent[] events, bool plain)
    {
        int origin = ReadingOf(shape.Origin) ?? 0;
        Patience.Spend(origin, plain ? 0 : shape.Effort);
        foreach (TraceEvent happened in events)
        {
            if (happened is { IsReading: true, IsStrange: false })
            {
                Patience.Note(happened.Reading, Progress.Reached);
            }
        }

        if (shape.Ending == Ending.Success)
        {
            Patience.Note(origin, Progress.Freed);
        }
    }

    private Change? Judge(int reading, Route route, RolloutShape shape, bool steered, int serial)
    {
        bool success = shape.Ending == Ending.Success;
        Routes.MarkTried(reading, route);
        if (shape.Ending == Ending.Cut)
        {
            return Examine(route, route.Completions, [route.Behaviour]);
        }

        if (steered)
        {
            route.SteeredOutcomes.Add(success, serial);
            route.SucceededAt = success && shape.EndsOnReading ? ReadingOf(shape.LastReading) : null;
            return null;
        }

        route.SucceededAt = success && shape.Readings > 1 ? ReadingOf(shape.LastReading) : route.SucceededAt;
        route.Outcomes.Add(success, serial);
        if (route.Outcomes.Successes > 1 && 2 * route.Outcomes.Successes > route.Outcomes.Trials)
        {
            Patience.Note(reading, Progress.Repeated);
        }

        return success ? null : Examine(route, route.Outcomes, null);
    }

    private static Route Follow(Route route, TraceEvent[] events, Ending ending, int serial)
    {
        int last = Array.FindLastIndex(events, each => !each.IsReading);
        for (int i = 0; i <= last; i++)
        {
            if (!events[i].IsReading)
            {
                route = route.Extend(events[i].Behaviour);
                route.Completions.Add(i < last || ending != Ending.Cut, serial);
            }
        }

        return route;
    }

    private Change? Examine(Route route, Tally tally, int[]? suspects)
    {
        if (tally.Slump > Suspicious)
        {
            Patience.Renew();
        }

        return tally.Slump > Changed || tally.HasCollapsed ? new(suspects ?? route.Behaviours, tally.SlumpStart) : null;
    }
}
