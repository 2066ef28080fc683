namespace Knack;

/// <summary>
/// Carries out one rollout or run: readings, behaviours, skills within skills, and the rules on grasps and prohibitions.
/// Each method returns whether the rollout can go on.
/// </summary>
/// <param name="rig">The robot.</param>
/// <param name="cautious">Whether any unfamiliar reading ends it before the next move, as in a run.</param>
internal sealed class Performance(Rig rig, bool cautious)
{
    private List<Recording>? recordings;

    /// <summary>The skills under way that forbid something, outermost first.</summary>
    private List<Pupil>? wardens;

    /// <summary>The readings since the robot last moved.</summary>
    private readonly List<(Sense Sense, Reading Reading)> fresh = [];

    public IReadOnlyList<Recording> Recordings => recordings ?? (IReadOnlyList<Recording>)[];

    /// <summary>Why it was cut short.</summary>
    public string? Reason { get; private set; }

    /// <summary>Whether an unfamiliar reading ended it.</summary>
    public bool Declined { get; private set; }

    private bool Holding { get; set; }

    /// <summary>The learner's own moves, then the basic behaviour.</summary>
    public async ValueTask<bool> ExploreAsync(Pupil pupil, RolloutInProgress rollout, Random random)
    {
        Enter(pupil);
        foreach (Move move in pupil.Learner.Play(rollout, random))
        {
            if (move.Kind == StepKind.Sense)
            {
                rollout.Reading = move.Name != SensingAction.None.Name && pupil.Sense(move.Name) is var sense && Suits(sense)
                    ? await ReadAsync(sense, move.Purpose, rollout.Taken)
                    : null;
            }
            else if (move.Name != Behaviour.Void.Name)
            {
                if (!await PrepareAsync(pupil, move.Name, move.Purpose, rollout.Taken))
                {
                    return false;
                }

                (rollout.Reading, rollout.Holding) = (null, Holding);
            }
        }

        return await TryBasicAsync(pupil.Skill, rollout.Taken);
    }

    /// <summary>A policy's reading and preparation, then the basic behaviour.</summary>
    public async ValueTask<bool> FollowAsync(Pupil pupil, Policy policy, List<Step> steps)
    {
        Enter(pupil);
        string state = SensingAction.AnyState;
        if (policy.Sensing != SensingAction.None.Name)
        {
            Sense sense = pupil.Sense(policy.Sensing);
            if (!Suits(sense))
            {
                return Refuse(new(StepKind.Sense, policy.Sensing), "it would destroy the grasp", steps);
            }

            // A called skill declines in play too, or its caller would learn a way that no run will follow.
            Reading reading = await ReadAsync(sense, StepPurpose.Preparation, steps);
            DeclineIfUnfamiliar(sense, reading);
            state = reading.State;
        }

        foreach (string name in policy.Preparations.GetValueOrDefault(state, []))
        {
            if (Declined || !await PrepareAsync(pupil, name, StepPurpose.Preparation, steps))
            {
                return false;
            }
        }

        bool done = !Declined && await TryBasicAsync(pupil.Skill, steps);
        wardens?.Remove(pupil);
        return done;
    }

    private void Enter(Pupil pupil)
    {
        if (pupil.Skill.Forbidden.Count > 0)
        {
            (wardens ??= []).Add(pupil);
        }
    }

    private bool Suits(Sense sense) => !Holding || sense.Action.SuitsGrasp;

    private async ValueTask<bool> PrepareAsync(Pupil pupil, string name, StepPurpose purpose, List<Step> steps)
    {
        if (wardens is not null && !await PermitAsync(new(StepKind.Behave, name) { Purpose = purpose }, steps))
        {
            return false;
        }

        return pupil.Servants.TryGetValue(name, out Pupil? servant)
            ? await CallAsync(servant, purpose, steps)
            : await MoveAsync(pupil.Behaviour(name), StepKind.Behave, purpose, steps);
    }

    private async ValueTask<bool> TryBasicAsync(Skill skill, List<Step> steps) => skill.Basic.IsVoid
        || ((wardens is null || await PermitAsync(new(StepKind.Basic, skill.Basic.Name), steps))
            && await MoveAsync(skill.Basic, StepKind.Basic, StepPurpose.Preparation, steps));

    private async ValueTask<bool> MoveAsync(Behaviour behaviour, StepKind kind, StepPurpose purpose, List<Step> steps)
    {
        fresh.Clear();
        bool ok = await rig.BehaveAsync(behaviour, kind, purpose, steps);

        // Only a basic behaviour is trusted to let go: a preparation might just as well turn the object in the hand.
        Holding = behaviour.Grasps || (Holding && kind != StepKind.Basic);
        Reason = ok ? null : $"'{behaviour.Name}' was cut short: {steps[^1].Reason}";
        return ok;
    }

    /// <summary>A skill as a behaviour. It runs its own sensing and preparation, but not its check.</summary>
    private async ValueTask<bool> CallAsync(Pupil servant, StepPurpose purpose, List<Step> steps)
    {
        List<Step> inner = [];
        StepResult result = StepResult.Unknown;
        try
        {
            result = await FollowAsync(servant, servant.Learner.Policy, inner) ? StepResult.Done : StepResult.Failed;
            return result == StepResult.Done;
        }
        finally
        {
            steps.Add(new(StepKind.Behave, servant.Skill.Name)
            {
                Purpose = purpose,
                Inner = inner,
                Duration = Cost.Of(inner).Time,
                Result = result,
                Reason = Reason,
            });
        }
    }

    /// <summary>Reads the state, and once more if the reading is unsure or unfamiliar.</summary>
    private async ValueTask<Reading> ReadAsync(Sense sense, StepPurpose purpose, List<Step> steps)
    {
        Reading reading = await ReadOnceAsync(sense, purpose, steps);
        if (sense.Action.Reports is null && (!reading.Familiar || Readings.IsUnsure(reading)))
        {
            reading = Readings.Combine(reading, await ReadOnceAsync(sense, purpose, steps));
            Step[] tries = [steps[^2], steps[^1]];
            steps.RemoveRange(steps.Count - 2, 2);
            steps.Add(new(StepKind.Sense, sense.Action.Name)
            {
                Purpose = purpose,
                Inner = tries,
                Duration = Cost.Of(tries).Time,
                Reading = reading,
            });
        }

        if (cautious)
        {
            DeclineIfUnfamiliar(sense, reading);
        }

        fresh.Add((sense, reading));
        return reading;
    }

    private void DeclineIfUnfamiliar(Sense sense, Reading reading)
    {
        if (!reading.Familiar)
        {
            (Declined, Reason) =
                (true, $"The reading of '{sense.Action.Name}' is unfamiliar, so nothing more was moved. {reading.Unfamiliarity}");
        }
    }

    private async ValueTask<Reading> ReadOnceAsync(Sense sense, StepPurpose purpose, List<Step> steps)
    {
        Sensation answer = await rig.SenseAsync(sense.Action.Name, purpose, steps);
        if (answer.Recording is { } recording)
        {
            (recordings ??= []).Add(recording);
            steps[^1] = steps[^1] with { RecordingIndex = recordings.Count - 1 };
        }

        Reading reading = sense.Read(answer);
        steps[^1] = steps[^1] with { Reading = reading };
        return reading;
    }

    /// <summary>A behaviour that is forbidden in some states starts only on a fresh, sure reading of another state.</summary>
    private async ValueTask<bool> PermitAsync(Step step, List<Step> steps)
    {
        foreach (Guard guard in wardens!.SelectMany(warden => warden.Guards[step.Name]))
        {
            if (guard.Sense is not { } sense || !Suits(sense))
            {
                string where = guard.States is null ? "" : " in a state that cannot be sensed now";
                return Refuse(step, $"it is forbidden{where}", steps);
            }

            Reading reading = fresh.FindLast(each => each.Sense == sense).Reading
                ?? await ReadAsync(sense, StepPurpose.Guard, steps);
            if (Declined)
            {
                return false;
            }

            if (guard.States!.Contains(reading.State))
            {
                return Refuse(step, $"it is forbidden in the state '{reading.State}'", steps);
            }

            if (!reading.Familiar || Readings.IsUnsure(reading))
            {
                return Refuse(step, "it is forbidden in some states, and the reading is in doubt", steps);
            }
        }

        return true;
    }

    private bool Refuse(Step step, string why, List<Step> steps)
    {
        steps.Add(step with { Result = StepResult.Forbidden, Reason = why });
        Reason = $"'{step.Name}' was not started: {why}";
        return false;
    }
}
