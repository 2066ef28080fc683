namespace Knack.Learning.Guided.Model;

/// <summary>The readings between two moves, and the move that followed.</summary>
/// <param name="Readings">The readings, each with the number of its sensing action.</param>
/// <param name="Move">The step that followed, or null if the trace ends here.</param>
internal sealed record Look(List<(int Sensor, Reading Reading)> Readings, Step? Move);

/// <summary>One try of a rollout: from the reset or from a miss, up to the basic behaviour.</summary>
/// <param name="Rollout">The rollout.</param>
/// <param name="Looks">Its looks. It ends early at a behaviour that the task no longer has, or whose sensor failed.</param>
/// <param name="Succeeded">The verdict on the try, or null if it came to none.</param>
internal sealed record Trace(Rollout Rollout, List<Look> Looks, bool? Succeeded)
{
    /// <summary>Whether the world may have changed since, so that it can give hope but can rule nothing out.</summary>
    public bool IsDated { get; init; }

    /// <summary>Whether it is another project's. Those come before all others.</summary>
    public bool IsBorrowed { get; init; }

    /// <summary>Whether it began where a miss had left things.</summary>
    public bool IsRetry { get; init; }

    /// <summary>The check's score for the try, if it gave one.</summary>
    public double? Score { get; init; }

    /// <summary>Whether it is no try, but the way from the last rollout's end to a self-made start.</summary>
    public bool MakesStart { get; init; }

    /// <summary>Whether it began where a run may find itself, and not in a situation that was asked for or left over.</summary>
    public bool IsStart => Rollout.BeganOrdinary && !MakesStart;

    /// <summary>The making of its start, the first try, and the later ones that began with a reading.</summary>
    public static IEnumerable<Trace> Of(Rollout rollout, Vocabulary words, bool isDated)
    {
        if (rollout.Steps is [{ Kind: StepKind.Start, Inner: [_, ..] making }, ..])
        {
            // The try's first look shows what the last move did or, if that was watched, how noisy the readings are.
            IEnumerable<Step> look = rollout.Opening.Skip(1).DistinctBy(step => step.Name);
            bool hasChanged = making.Any(step => words.Task.Versions.IsOutdated(rollout, step));
            Trace way = Of(rollout, [.. making, .. look], succeeded: false, words);
            yield return way with { IsDated = isDated || hasChanged, MakesStart = true };
        }

        for (int from = 0, next; from == 0 || from < rollout.Steps.Count; from = next)
        {
            next = from + 1 + rollout.Steps.Skip(from).TakeWhile(step => step.Kind != StepKind.Check).Count();

            // A later try means that this one missed. Otherwise the outcome counts, since the user may have corrected it.
            bool succeeded = next >= rollout.Steps.Count && rollout.Outcome == Outcome.Success;
            Trace trace = Of(rollout, rollout.Steps.Take(from..next), succeeded, words);
            if (from == 0 || trace.Looks[0].Readings.Count > 0)
            {
                double? score = rollout.Steps.ElementAtOrDefault(next - 1)?.Score;
                yield return trace with { IsDated = isDated, IsRetry = from > 0, Score = score };
            }
        }
    }

    /// <summary>The part that no dead end can have touched: up to the first reading that differs from the first look's.</summary>
    public Trace UntilFirstChange()
    {
        int same = Looks.TakeWhile(look => look.Readings.TrueForAll(now => Looks[0].Readings.TrueForAll(then =>
            then.Sensor != now.Sensor || then.Reading.State == now.Reading.State))).Count();
        return same == Looks.Count
            ? this
            : this with { Looks = [.. Looks[..same], Looks[same] with { Move = null }], Succeeded = null };
    }

    private static Trace Of(Rollout rollout, IEnumerable<Step> steps, bool succeeded, Vocabulary words)
    {
        List<Look> looks = [];
        List<(int, Reading)> readings = [];
        foreach (Step step in steps)
        {
            if (step is { Kind: StepKind.Sense, Reading: { } reading } && words.SensorNamed(step.Name) is >= 0 and int sensor)
            {
                readings.Add((sensor, reading));
            }
            else if (step.Kind is StepKind.Basic or StepKind.Check)
            {
                return new(rollout, [.. looks, new(readings, step)], step.Result == StepResult.Forbidden ? null : succeeded);
            }
            else if (step.Kind == StepKind.Behave)
            {
                if (words.Find(step.Name, null).Action < 0 || step.EndsBlind)
                {
                    break;
                }

                looks.Add(new(readings, step));
                readings = [];
            }
        }

        return new(rollout, [.. looks, new(readings, null)], null);
    }
}
