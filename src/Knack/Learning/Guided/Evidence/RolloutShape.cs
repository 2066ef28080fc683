namespace Knack.Guided;

/// <summary>What decides how a rollout counts as evidence under one sensing action. Guards' readings are left out.</summary>
/// <param name="Readings">How often that sensing action was used.</param>
/// <param name="OtherReadings">How often others were.</param>
/// <param name="FirstReading">Its first reading, if that came before every behaviour.</param>
/// <param name="Origin">Its last reading before the preparation, and so after any detour.</param>
/// <param name="LastReading">Its last reading.</param>
/// <param name="EndsOnReading">Whether that came after every behaviour.</param>
/// <param name="ReadingChanged">Whether its readings differ.</param>
/// <param name="Detoured">Whether a behaviour was a detour.</param>
/// <param name="Effort">The robot actions, a skill counting as one.</param>
/// <param name="Ending">How it ended.</param>
internal readonly record struct RolloutShape(
    int Readings, int OtherReadings, Reading? FirstReading, Reading? Origin, Reading? LastReading,
    bool EndsOnReading, bool ReadingChanged, bool Detoured, int Effort, Ending Ending)
{
    /// <summary>
    /// Whether the rollout ended with a skill that was refused before it moved, which says nothing about its effect.
    /// </summary>
    public static bool EndsInRefusal(Rollout rollout) =>
        rollout.Steps is [.., { Kind: StepKind.Behave, Inner: [{ Kind: StepKind.Sense, Result: StepResult.Forbidden }] }];

    public static RolloutShape Of(Rollout rollout, string sensing)
    {
        (int readings, int others, int effort) = (0, 0, 0);
        (bool behaved, bool prepared, bool detoured, bool cut, bool changed, bool read) =
            (false, false, false, false, false, false);
        Reading? first = null, origin = null, last = null;
        for (int i = 0; i < rollout.Steps.Count; i++)
        {
            Step step = rollout.Steps[i];
            effort += step.Kind == StepKind.Check ? 0 : 1;
            cut &= step.Kind != StepKind.Sense;
            if (step.Kind == StepKind.Behave)
            {
                (behaved, detoured, cut) = (true, detoured || step.Purpose == StepPurpose.Detour, step.Result != StepResult.Done);
                read = false;
                prepared |= step.Purpose != StepPurpose.Detour;
            }
            else if (step is { Kind: StepKind.Sense, Purpose: not StepPurpose.Guard })
            {
                first = step.Name == sensing && readings == 0 && !behaved ? step.Reading : first;
                changed |= last is not null && last.State != step.Reading?.State;
                (origin, last, read) = (prepared ? origin : step.Reading, step.Reading, true);
                (readings, others) = step.Name == sensing ? (readings + 1, others) : (readings, others + 1);
            }
        }

        // The user's correction to a success overrules a behaviour's own report.
        Ending ending = rollout.Outcome == Outcome.Success ? Ending.Success : cut ? Ending.Cut : Ending.Failure;
        return new(readings, others, first, origin, last, read, changed, detoured, Math.Max(1, effort), ending);
    }
}
