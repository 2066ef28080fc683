using Knack.Control;
using Knack.Haptics;
using Knack.Perception;
using Knack.Plausibility;
using Knack.Rollouts;

namespace Knack.Play;

/// <summary>Takes the readings of one rollout or run, and keeps their recordings.</summary>
/// <param name="driver">The robot.</param>
/// <param name="latest">Each measuring action's last reading before this rollout. It is kept up to date.</param>
internal sealed class Readout(RobotDriver driver, Dictionary<string, Reading> latest)
{
    private readonly NumberScreen screen = new(latest);
    private readonly List<Recording> recordings = [];
    private readonly List<(Sense Sense, Reading Reading)> fresh = [];

    public IReadOnlyList<Recording> Recordings => recordings;

    /// <summary>Whether the rollout goes on from the last one, so that even its first numbers are the effect of moves.</summary>
    public bool GoesOn { get; set; }

    /// <summary>The latest reading of a sense since the robot last moved, if there is one.</summary>
    public Reading? Fresh(Sense sense) => fresh.FindLast(each => each.Sense == sense).Reading;

    /// <summary>For each sense that has been read since the robot last moved, its latest reading.</summary>
    public List<(Sense Sense, Reading Reading)> AllFresh() => [.. fresh.AsEnumerable().Reverse().DistinctBy(each => each.Sense)];

    /// <summary>The robot is about to move.</summary>
    public void Expire() => fresh.Clear();

    /// <param name="sense">What to read.</param>
    /// <param name="purpose">Why.</param>
    /// <param name="steps">The steps so far, which the reading is added to.</param>
    /// <param name="seen">What the skill's play has met.</param>
    /// <param name="learns">Whether a number that play has not met may be true, as in play. A run does not ask.</param>
    public ValueTask<Reading> ReadAsync(Sense sense, StepPurpose purpose, List<Step> steps, SeenMeasures seen, bool learns) =>
        sense.Action.Measures is null ? ReadStateAsync(sense, purpose, steps) : MeasureAsync(sense, purpose, steps, seen, learns);

    /// <summary>
    /// Reads numbers, and sets the wild ones aside. In play a second reading has to confirm a surprising one. The policy is given
    /// only the first, so that its trial gets no reading that a run would lack.
    /// </summary>
    private async ValueTask<Reading> MeasureAsync(
        Sense sense, StepPurpose purpose, List<Step> steps, SeenMeasures seen, bool learns)
    {
        int first = steps.Count;
        Reading given = await ReadOnceAsync(sense, purpose, steps);
        if (learns && Fresh(sense) is not { IsWild: true } && screen.IsSurprising(seen, sense.Action, given))
        {
            bool atStart = !GoesOn && steps.TrueForAll(step => step.Kind is StepKind.Reset or StepKind.Sense);
            screen.Confirm(seen, sense.Action, given, await ReadOnceAsync(sense, StepPurpose.Guard, steps), atStart);
        }

        for (int place = first; place < steps.Count; place++)
        {
            Reading screened = screen.Screen(seen, sense.Action, steps[place].Reading!, steps.Take(place));
            steps[place] = steps[place] with { Reading = screened };
        }

        Reading reading = steps[first].Reading!;
        fresh.Add((sense, reading.IsWild ? steps[^1].Reading! : reading));
        return reading;
    }

    /// <summary>
    /// Reads the state, and once more if a recording leaves it unsure or is unfamiliar. That counts as one reading.
    /// </summary>
    private async ValueTask<Reading> ReadStateAsync(Sense sense, StepPurpose purpose, List<Step> steps)
    {
        Reading reading = await ReadOnceAsync(sense, purpose, steps);
        if (sense.Action.Records && Readings.IsUnsure(reading))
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

        fresh.Add((sense, reading));
        return reading;
    }

    private async ValueTask<Reading> ReadOnceAsync(Sense sense, StepPurpose purpose, List<Step> steps)
    {
        Sensation answer = await driver.SenseAsync(sense.Action.Name, purpose, steps);
        if (answer.Recording is { } recording)
        {
            recordings.Add(recording);
            steps[^1] = steps[^1] with { RecordingIndex = recordings.Count - 1 };
        }

        Reading reading = sense.Read(answer);
        steps[^1] = steps[^1] with { Reading = reading };
        return reading;
    }
}
