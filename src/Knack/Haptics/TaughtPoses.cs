using Knack.Poses;

namespace Knack.Haptics;

/// <summary>
/// The orientations from which one skill counts the turns of one sensing action's poses. Each is the declared one, or else that
/// of the first reading in <c>works-in</c>, or else that of the first reading at all. A rollout that is voided or aborted counts
/// too, so that a change of mind about it does not shift every turn. Only forgetting the sensing action or the skill does.
/// </summary>
internal sealed class TaughtPoses(SensingAction action)
{
    private readonly Dictionary<string, Source> sources = [];
    private IReadOnlyList<PoseMeasure> known = action.Poses;

    /// <summary>The same with what the rollout under way has taught, which the journal does not hold yet.</summary>
    private IReadOnlyList<PoseMeasure> provisional = action.Poses;

    /// <summary>The poses, each with its taught orientation if that is declared or in the journal.</summary>
    public IReadOnlyList<PoseMeasure> Known => known;

    /// <summary>Where a pose's orientation was read, or null if it is declared or not known yet.</summary>
    public Source? SourceOf(PoseMeasure pose) => sources.GetValueOrDefault(pose.Name);

    /// <summary>Gives a fresh reading the numbers of its poses.</summary>
    public Reading Expand(Reading reading)
    {
        provisional = PoseReading.Teach(provisional, reading);
        return PoseReading.Expand(provisional, reading);
    }

    /// <summary>Drops what was taught by readings that the journal does not hold.</summary>
    public void Settle() => provisional = known;

    /// <summary>Begins anew, because the past has changed.</summary>
    public void Clear()
    {
        sources.Clear();
        known = action.Poses;
    }

    /// <summary>Takes in the skill's next rollout.</summary>
    /// <returns>Whether that has changed an orientation.</returns>
    public bool Add(Rollout rollout, Skill skill, Func<Rollout, bool> isForgotten)
    {
        IReadOnlyList<PoseMeasure> before = known;
        bool isInWorksIn = skill.WorksIn is not null && rollout.Steps is [Step first, ..] && first.Prepared == skill.WorksIn;
        foreach (Step step in rollout.StepsWithSteering)
        {
            isInWorksIn &= step.Kind is StepKind.Reset or StepKind.Sense;
            if (step.Name == action.Name && step.Reading is { Poses: not null } reading && known.Any(IsOpen)
                && !isForgotten(rollout with { Steps = [new(StepKind.Reset, skill.Name), step], Undo = null }))
            {
                Learn(reading, IsOpen, new(rollout.Id, isInWorksIn));
            }
        }

        return !known.SequenceEqual(before);

        bool IsOpen(PoseMeasure pose) => pose.Taught is null || (isInWorksIn && SourceOf(pose) is { IsWorksIn: false });
    }

    private void Learn(Reading reading, Func<PoseMeasure, bool> isOpen, Source source)
    {
        List<PoseMeasure> opened = [.. known.Select(pose => isOpen(pose) ? pose with { Taught = null } : pose)];
        List<PoseMeasure> now = [.. known];
        foreach ((int place, PoseMeasure taught) in PoseReading.Teach(opened, reading).Index())
        {
            if (opened[place].Taught is null && taught.Taught is not null)
            {
                now[place] = taught;
                sources[taught.Name] = source;
            }
        }

        known = now;
    }

    /// <param name="Rollout">The number of the rollout.</param>
    /// <param name="IsWorksIn">Whether the reading was taken in the situation in which the basic behaviour was taught.</param>
    internal sealed record Source(long Rollout, bool IsWorksIn);
}
