using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Poses;

namespace Knack.Reports;

/// <summary>What is amiss with a measure.</summary>
/// <param name="Text">The finding and its cure.</param>
/// <param name="CanStopLearning">Whether it is grave enough to explain why a skill is stuck.</param>
/// <param name="HidesChange">Whether it makes different situations read alike.</param>
internal sealed record MeasureFault(string Text, bool CanStopLearning, bool HidesChange = false);

/// <summary>Finds the faults of measures that only their readings as a whole show, whichever learner played.</summary>
internal static class MeasureFaults
{
    /// <summary>So many of the latest rollouts are looked at, so that a mended fault is not reported for ever.</summary>
    private const int Window = 100;

    /// <summary>Fewer readings than this say nothing about a measure as a whole.</summary>
    private const int FewestReadings = 20;

    /// <summary>A measure that is lost this often can keep a policy from its target.</summary>
    private const double GraveShare = 0.1;

    /// <summary>Radians fill 1.7% of a period of 360, and 3.5% of one of 180. Degrees fill 57 periods of 2π.</summary>
    private const double LeastPeriods = 0.04, MostPeriods = 20;

    /// <summary>The unit is judged by so many of the latest readings, so that a change of it shows.</summary>
    private const int LatestForUnit = 60;

    public static List<MeasureFault> Of(LearntSkill learnt)
    {
        ILookup<string, Step> readings = learnt.History.Screened.Rollouts.TakeLast(Window)
            .SelectMany(rollout => rollout.StepsWithSteering)
            .Where(step => step.Reading is not null)
            .ToLookup(step => step.Name);
        return
        [
            .. learnt.Senses
                .SelectMany(sense => Of(learnt, sense, [.. readings[sense.Action.Name].Select(step => step.Reading!)]))
                .OfType<MeasureFault>(),
        ];
    }

    /// <summary>
    /// Puts the grave faults before a learner's causes. A behaviour is not missed while the sensing cannot be trusted.
    /// </summary>
    public static Diagnosis Explain(Diagnosis diagnosis, List<MeasureFault> faults)
    {
        List<Cause> grave = [.. faults
            .Where(fault => fault.CanStopLearning)
            .Select(fault => new Cause(CauseKind.UnreliableSensing, fault.Text))];
        if (grave.Count == 0)
        {
            return diagnosis;
        }

        IEnumerable<Cause> kept =
            diagnosis.Causes.Where(cause => cause.Kind is not (CauseKind.NeedsBehaviour or CauseKind.Unknown));
        return diagnosis with { Causes = [.. grave, .. kept] };
    }

    private static IEnumerable<MeasureFault?> Of(LearntSkill learnt, Sense sense, List<Reading> readings)
    {
        SensingAction action = sense.Action;
        if (QuaternionSigns.Warning(action, readings) is { } warning)
        {
            yield return new(warning, CanStopLearning: QuaternionSigns.Flips(action, readings));
        }

        bool isSuspect = readings.Count >= FewestReadings && learnt.Status != SkillStatus.WellTrained;
        bool IsNeeded(Measure measure) => learnt.Policy.Reads(action.Name, measure.Name);
        foreach (MeasureNorm norm in learnt.Executable.Seen.NormsOf(action))
        {
            yield return Wild(norm, readings);
            if (isSuspect && norm.Measure.Pose is null)
            {
                yield return Missing(norm.Measure, readings, IsNeeded(norm.Measure)) ?? OtherUnit(norm.Measure, readings);
            }
        }

        foreach (PoseMeasure pose in isSuspect ? sense.Poses : [])
        {
            yield return Missing(pose, readings, pose.Measures.Any(IsNeeded)) ?? OtherAxis(sense, pose, readings);
        }

        yield return isSuspect ? Constant(action, readings) : null;
    }

    private static MeasureFault? Wild(MeasureNorm norm, List<Reading> readings)
    {
        Measure measure = norm.Measure;
        List<double> wild = [.. readings.Where(reading => double.IsNaN(reading.Number(measure.Name)))
            .Select(reading => reading.AsGiven.Number(measure.Name))
            .Where(double.IsFinite)];
        if (wild.Count == 0)
        {
            return null;
        }

        // Only a freeze makes a familiar number wild.
        string limits = measure.Pose is null
            ? "give the measure a 'min' and a 'max'"
            : $"give '{measure.Name[(measure.Pose.Length + 1)..]}' under the pose a 'min' and a 'max'";
        string advice = norm.Accepts(wild[^1])
            ? "It only repeated the one before. Check whether the sensor freezes."
            : $"Check the sensor and its unit. If such a number is true, {limits} that include it.";
        return new(
            $"{wild.Count} of the last {readings.Count} readings of '{measure.Name}' could not be true, and were left out. "
            + $"The latest was {PolicyText.Number(wild[^1])}. {advice}",
            wild.Count >= GraveShare * readings.Count);
    }

    /// <summary>A number that the policy does without may well be missing most of the time.</summary>
    private static MeasureFault? Missing(Measure measure, List<Reading> readings, bool isNeeded)
    {
        int missing = readings.Count(reading => double.IsNaN(reading.AsGiven.Number(measure.Name)));
        bool isGrave = missing == readings.Count || (isNeeded && missing >= GraveShare * readings.Count);
        return isGrave
            ? new($"'{measure.Name}' was missing in {missing} of its last {readings.Count} readings. Check the sensor.", true)
            : null;
    }

    private static MeasureFault? Missing(PoseMeasure pose, List<Reading> readings, bool isNeeded)
    {
        if (Missing(new Measure(pose.PositionAlong(PoseAxis.X)), readings, isNeeded) is null)
        {
            return null;
        }

        int missing = readings.Count(reading => double.IsNaN(reading.AsGiven.Number(pose.PositionAlong(PoseAxis.X))));
        bool isDistorted = readings.Exists(
            reading => reading.Poses?.GetValueOrDefault(pose.Name) is { } given && Placement.Of(given) is null);
        string advice = isDistorted
            ? "A quaternion whose length is not 1 is no reading. Check the sensor, and the order [x, y, z, qx, qy, qz, qw]."
            : "Check the sensor.";
        return new($"The pose '{pose.Name}' was missing in {missing} of its last {readings.Count} readings. {advice}", true);
    }

    private static MeasureFault? OtherAxis(Sense sense, PoseMeasure pose, List<Reading> readings) =>
        MainAxis.Suggest(sense.Poses, pose, readings) is { } axis
            ? new(
                $"'{pose.Name}' turns mainly about its own {axis.Letter()}, and by more than a quarter turn, where its angles "
                + $"jump. Give the pose 'axis: {axis.Letter()}'.",
                CanStopLearning: true)
            : null;

    private static MeasureFault? OtherUnit(Measure measure, List<Reading> readings)
    {
        List<double> values = [.. readings.Select(reading => reading.Number(measure.Name)).Where(double.IsFinite)];
        values = [.. values.TakeLast(LatestForUnit)];
        if (measure.Period is not { } period || values.Count < FewestReadings)
        {
            return null;
        }

        Stretch met = new(values.Min(), values.Max());
        string range = $"{PolicyText.Number(met.Min)} to {PolicyText.Number(met.Max)}";
        if (met.Magnitude < LeastPeriods * period)
        {
            return new(
                $"The readings of '{measure.Name}' stay within {range}, but its period is {PolicyText.Number(period)}. "
                + "Are both in the same unit? For radians, write 'period: 6.283185'.",
                CanStopLearning: true,
                HidesChange: true);
        }

        return met.Length > MostPeriods * period
            ? new(
                $"The readings of '{measure.Name}' run from {range}, but its period is only {PolicyText.Number(period)}. "
                + "Are both in the same unit? For degrees, write 'period: 360'.",
                true)
            : null;
    }

    private static MeasureFault? Constant(SensingAction action, List<Reading> readings)
    {
        bool IsConstant(Measure measure) => readings.Select(reading => reading.Number(measure.Name)).Distinct().Count() == 1;
        return !readings[0].IsEmpty && action.Measures?.All(IsConstant) == true
            ? new($"'{action.Name}' gave the very same numbers in its last {readings.Count} readings. Has it frozen?", true)
            : null;
    }
}
