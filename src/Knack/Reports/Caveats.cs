namespace Knack;

/// <summary>What a user should know before relying on a skill's policy, beyond what its success rate says.</summary>
internal static class Caveats
{
    private const int Recent = 20;
    private const int FewestUnfamiliar = 3;

    /// <summary>
    /// Trips are looked for in so many of the latest rollouts, so that a mended fault is not reported for ever.
    /// </summary>
    private const int TripWindow = 200;

    public static IEnumerable<string> Of(Pupil pupil, Assessment assessment) => pupil.History.Evidence.Count == 0
        ? []
        : [.. StandIn(pupil), .. Untried(pupil, assessment), .. WeakServants(pupil), .. Trips(pupil), .. Unfamiliar(pupil)];

    private static IEnumerable<string> StandIn(Pupil pupil) =>
        pupil.History.All[^1].Learner is var last && last != pupil.Setup.Name
            ? [$"It was last played by the learner '{last}', which is not built in. This is what the {pupil.Setup.Name} learner "
                + "makes of those rollouts."]
            : [];

    private static IEnumerable<string> Untried(Pupil pupil, Assessment assessment)
    {
        if (pupil.AwaitsNewStates)
        {
            yield return "It has new states, which the success rate does not yet cover. Play it again.";
        }

        List<string> states = [.. assessment.States
            .Where(each => each.Trials == 0 && pupil.Learner.Policy.Preparations.GetValueOrDefault(each.State) is [_, ..])
            .Select(each => each.State)];
        if (states.Count > 0)
        {
            yield return $"The preparation for {Words.List(states)} is a prediction; it has never been tried from there.";
        }
    }

    private static IEnumerable<string> WeakServants(Pupil pupil) =>
        from name in pupil.Preparing
        where pupil.Servants.GetValueOrDefault(name) is { Status: not SkillStatus.WellTrained }
        select $"It relies on '{name}', which is no longer well-trained, so its own success rate may be out of date.";

    private static IEnumerable<string> Trips(Pupil pupil)
    {
        Policy policy = pupil.Learner.Policy;
        List<Rollout> followed = [.. pupil.History.Evidence.TakeLast(TripWindow).Where(rollout =>
            rollout.Sensing == policy.Sensing && Follows(rollout, policy.Preparations.GetValueOrDefault(rollout.State, [])))];
        List<Rollout> tripped = followed.FindAll(Watchdog.Tripped);
        return tripped.Count > 1
            ? [$"The robot cut short {tripped.Count} of the last {followed.Count} rollouts that followed this policy. "
                + $"In the last, {tripped[^1].Reason}."]
            : [];
    }

    /// <summary>A preparation that was cut short shows only its beginning.</summary>
    private static bool Follows(Rollout rollout, IReadOnlyList<string> preparation) =>
        rollout.Steps.All(step => step.Purpose != StepPurpose.Detour) && rollout.Preparation is var taken && taken.SequenceEqual(
            rollout.Steps is [.., { Kind: StepKind.Behave }] ? preparation.Take(taken.Count) : preparation);

    private static IEnumerable<string> Unfamiliar(Pupil pupil) =>
        pupil.History.Evidence.TakeLast(Recent).Count(rollout => rollout.BeganUnfamiliar) is >= FewestUnfamiliar and int count
            ? [$"{count} of the latest rollouts began with an unfamiliar reading, where a run would decline. "
                + "Check the sensor, and that every state has recordings. 'knack history' marks those rollouts."]
            : [];
}
