namespace Knack.Guided;

/// <summary>What decides how a rollout counts as evidence under one sensing action. Guards' readings are left out.</summary>
/// <param name="Readings">How often that sensing action was used.</param>
/// <param name="OtherReadings">How often others were.</param>
/// <param name="FirstReading">Its first reading, if that came before every behaviour.</param>
/// <param name="Detoured">Whether a behaviour was a detour.</param>
/// <param name="Effort">The robot actions, a skill counting as one.</param>
/// <param name="Ending">How it ended.</param>
internal readonly record struct RolloutShape(
    int Readings, int OtherReadings, Reading? FirstReading, bool Detoured, int Effort, Ending Ending)
{
    public static RolloutShape Of(Rollout rollout, string sensing)
    {
        (int readings, int others, int effort) = (0, 0, 0);
        (bool behaved, bool detoured, bool cut) = (false, false, false);
        Reading? first = null;
        for (int i = 0; i < rollout.Steps.Count; i++)
        {
            Step step = rollout.Steps[i];
            effort += step.Kind == StepKind.Check ? 0 : 1;
            if (step.Kind == StepKind.Behave)
            {
                (behaved, detoured, cut) = (true, detoured || step.Purpose == StepPurpose.Detour, step.Result != StepResult.Done);
            }
            else if (step is { Kind: StepKind.Sense, Purpose: not StepPurpose.Guard })
            {
                first = step.Name == sensing && readings == 0 && !behaved ? step.Reading : first;
                (readings, others) = step.Name == sensing ? (readings + 1, others) : (readings, others + 1);
            }
        }

        // The user's correction to a success overrules a behaviour's own report.
        Ending ending = rollout.Outcome == Outcome.Success ? Ending.Success : cut ? Ending.Cut : Ending.Failure;
        return new(readings, others, first, detoured, Math.Max(1, effort), ending);
    }
}
