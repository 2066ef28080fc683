namespace Knack.Guided;

/// <summary>All that has been learnt under one sensing action. Taking in a rollout only counts; the model catches up later.</summary>
internal sealed class Experience(LearningTask task, SensingProfile sensing, BehaviourTable behaviours)
{
    /// <summary>How unlikely a run of failures must be to renew the learner's patience, and to prove that the world has changed.</summary>
    private const double Suspicious = 2e-3, Changed = 1e-4;

    private readonly Dictionary<string, int> readings = sensing.States.Index().ToDictionary(each => each.Item, each => each.Index);
    private readonly ModelFitter fitter = new(task, sensing);
    private readonly bool[] succeeded = new bool[sensing.States.Count];

    public LearningTask Task => task;

    public SensingProfile Sensing => sensing;

    public BehaviourTable Behaviours => behaviours;

    public RouteTree Routes { get; } = new(sensing.States.Count);

    public Repeatability Repeatability { get; } = new(sensing.States.Count);

    public WorldModel Model => fitter.Model;

    public int Rollouts { get; private set; }

    /// <summary>The robot actions of those rollouts, a skill counting as one.</summary>
    public long Effort { get; private set; }

    /// <summary>The part of that effort, since the last progress or surprise, that was not a plain successful try.</summary>
    public long FruitlessEffort { get; private set; }

    public int? ReadingOf(Reading? reading) => reading is not null && readings.TryGetValue(reading.State, out int index) ? index : null;

    /// <summary>The behaviours with the best record from the state of this name, or null.</summary>
    public int[]? Favourite(string state) => readings.TryGetValue(state, out int reading) ? Routes.Favourite(reading)?.Behaviours : null;

    public bool Allows(int behaviour, int reading) => task.Allows(behaviours[behaviour], sensing.States[reading]);

    public TraceEvent[] Events(IReadOnlyList<Step> steps)
    {
        List<TraceEvent> events = new(steps.Count);
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i].Kind == StepKind.Behave)
            {
                events.Add(behaviours.EventOf(steps[i].Name));
            }
            else if (steps[i].Kind == StepKind.Sense && steps[i].Name == sensing.Name && ReadingOf(steps[i].Reading) is { } reading)
            {
                events.Add(TraceEvent.OfReading(reading));
            }
        }

        return [.. events];
    }

    /// <summary>Takes in the rollout if it used this sensing action. Returns the change in the world that it proves, if any.</summary>
    public Change? Learn(Rollout rollout, int serial)
    {
        RolloutShape shape = RolloutShape.Of(rollout, sensing.Name);
        if (sensing.IsNone ? shape.OtherReadings > 0 : shape.Readings == 0)
        {
            return null;
        }

        TraceEvent[] events = Events(rollout.Steps);
        int? first = shape.Detoured || shape.OtherReadings > 0 || events.Contains(TraceEvent.Unknown) ? null
            : sensing.IsNone ? 0
            : ReadingOf(shape.FirstReading);
        Route route = Follow(first is null ? Routes.Elsewhere : Routes.Root(first.Value), events, shape.Ending, serial);
        Repeatability.Learn(events);
        fitter.Add(RolloutShape.EndsInRefusal(rollout) ? new(serial, events[..^1], Ending.Open, route) : new(serial, events, shape.Ending, route));

        // This learner lets each new reading choose the next step. Other learners' readings on the way change nothing.
        bool steered = rollout.Learner == GuidedLearner.Name && shape.ReadingChanged, success = shape.Ending == Ending.Success;
        (Rollouts, Effort) = (Rollouts + 1, Effort + shape.Effort);
        FruitlessEffort += success && !steered && first is not null ? 0 : shape.Effort;
        if (first is not { } reading)
        {
            return null;
        }

        Routes.MarkTried(reading, route);
        if (shape.Ending == Ending.Cut)
        {
            return Examine(route, route.Completions, [route.Behaviour]);
        }

        if (steered)
        {
            route.SteeredTo = success ? ReadingOf(shape.LastReading) : null;
            return null;
        }

        route.SteeredTo = success && shape.Readings > 1 ? ReadingOf(shape.LastReading) : route.SteeredTo;
        route.Outcomes.Add(success, serial);
        if (success && !succeeded[reading])
        {
            (succeeded[reading], FruitlessEffort) = (true, 0);
        }

        return success ? null : Examine(route, route.Outcomes, null);
    }

    public void RenewPatience() => FruitlessEffort = 0;

    public void Forget(Change change)
    {
        Routes.Forget(change.Suspects, change.Serial);
        fitter.Forget(trace => trace.Serial < change.Serial && (change.Suspects.Length == 0 || trace.Experiment.Runs(change.Suspects)));
        Array.Clear(succeeded);
        RenewPatience();
    }

    private Route Follow(Route route, TraceEvent[] events, Ending ending, int serial)
    {
        route.Completions.Add(true, serial);
        int last = Array.FindLastIndex(events, each => !each.IsReading);
        for (int i = 0; i <= last; i++)
        {
            if (!events[i].IsReading)
            {
                route = Routes.Extend(route, events[i].Behaviour);
                route.Completions.Add(i < last || ending != Ending.Cut, serial);
            }
        }

        return route;
    }

    private Change? Examine(Route route, Tally tally, int[]? suspects)
    {
        double chance = tally.ChanceOfRun;
        if (chance < Suspicious && tally.Run > 2)
        {
            RenewPatience();
        }

        return chance < Changed && tally.Run > 3 ? new(suspects ?? route.Behaviours, tally.RunStart) : null;
    }
}

/// <summary>A route has stopped working.</summary>
/// <param name="Suspects">The behaviours that may have broken. With none, it is the basic behaviour or the situation.</param>
/// <param name="Serial">The first rollout that showed it.</param>
internal sealed record Change(int[] Suspects, int Serial);
