using Knack.Common;
using Knack.Control;
using Knack.Haptics;
using Knack.Poses;

namespace Knack.Robots;

/// <summary>Compares a well-formed answer to a sensing action with what the project file says of it.</summary>
internal static class SensationReview
{
    /// <summary>No sensing action takes an hour, so such a span means stamps in milliseconds or less.</summary>
    private const double LongestSeconds = 3600;

    /// <summary>
    /// A recording is also given to the classifier of the <paramref name="known"/> recordings, if there are any.
    /// </summary>
    public static Finding Of(string call, SensingAction action, Sensation answer, Sense? known = null)
    {
        try
        {
            Finding form = action.Measures is not null
                ? OfMeasures(call, action, new Sense(action, []).Read(answer))
                : OfForm(call, action, answer);
            return form.Result == FindingResult.Ok && known?.Read(answer) is { Familiar: false } reading
                ? Finding.Note(call, $"It is unlike the recordings so far, so a run would decline. {reading.Unfamiliarity}")
                : form;
        }
        catch (RobotFaultException fault)
        {
            return Finding.Problem(call, fault.Message);
        }
    }

    public static string Named(string name, double value) => FormattableString.Invariant($"{name} = {value:G6}");

    private static Finding OfMeasures(string call, SensingAction action, Reading reading)
    {
        List<(Measure Measure, double Value)> given = [.. action.Measures!.Select(each => (each, reading.Number(each.Name)))];
        string summary = Summary(action, reading);
        if (action.Poses.FirstOrDefault(pose => IsDistorted(reading.Poses![pose.Name])) is { } distorted)
        {
            return Finding.Problem(
                call,
                $"{summary}. The quaternion of '{distorted.Name}' does not have the length 1, so it counts as no reading. "
                + "Is the order [x, y, z, qx, qy, qz, qw]?");
        }

        if (given.Find(each => !double.IsNaN(each.Value) && !each.Measure.Allows(each.Value)).Measure is { } impossible)
        {
            return Finding.Problem(
                call,
                $"{summary}. '{impossible.Name}' is beyond its 'min' or 'max', or beyond ±1e15, so it counts as no reading. "
                + "Are the number and its limits in the same unit?");
        }

        // An angle may well be given from -180 or from 0, but hardly several turns away.
        string? doubt = given.Find(each => Math.Abs(each.Value) > 2 * each.Measure.Period).Measure is { } far
            ? $"'{far.Name}' lies far outside its period. Are both in the same unit?"
            : given.Exists(each => double.IsNaN(each.Value)) ? "If that is always so, check where the number is taken from."
            : QuaternionSigns.Warning(action, [reading]);
        return doubt is null ? Finding.Ok(call, summary) : Finding.Note(call, $"{summary}. {doubt}");
    }

    /// <summary>A quaternion of zeros is the usual way to say that nothing was found. Any other length is a mistake.</summary>
    private static bool IsDistorted(MeasuredPose? pose) =>
        pose is not (null or { Qx: 0, Qy: 0, Qz: 0, Qw: 0 }) && Placement.Of(pose) is null;

    private static string Summary(SensingAction action, Reading reading)
    {
        IEnumerable<string> numbers = action.PlainMeasures.Select(measure => measure.Name).Select(
            name => double.IsNaN(reading.Number(name)) ? $"{name} was not measured" : Named(name, reading.Number(name)));
        IEnumerable<string> poses = action.Poses.Select(pose => reading.Poses![pose.Name] switch
        {
            null or { Qx: 0, Qy: 0, Qz: 0, Qw: 0 } => $"{pose.Name} was not measured",
            { } given => FormattableString.Invariant($"{pose.Name} = [{given.X:G6}, {given.Y:G6}, {given.Z:G6}] ")
                + $"with the orientation {new TaughtOrientation(given.Qx, given.Qy, given.Qz, given.Qw)}",
        });
        return string.Join(", ", numbers.Concat(poses));
    }

    private static Finding OfForm(string call, SensingAction action, Sensation answer) => (action.Reports, answer) switch
    {
        (_, { Measures: not null } or { Poses: not null }) => Finding.Problem(
            call, $"it sent the measures {LenientJson.Shorten(string.Join(", ", MeasureAnswer.NamesIn(answer)), 200)}, "
            + "but knack.yaml lists none for it. List them under its 'measures'."),
        (null, { Recording: { } recording }) => Of(call, action, recording),
        (null, _) => Finding.Problem(
            call, $"it named the state '{answer.State}', but a recording is expected. List the states under its 'reports'."),
        (_, { State: null }) => Finding.Problem(
            call, "it sent a recording, but knack.yaml lists 'reports' for it. Answer with one of them, or remove the list."),
        ({ } states, { State: { } state }) => states.Contains(state)
            ? Finding.Ok(call, $"the state '{state}'")
            : Finding.Problem(
                call, $"it named the state '{state}', which is not in its 'reports'. {Spelling.Suggest(state, states)}"),
    };

    private static Finding Of(string call, SensingAction action, Recording recording)
    {
        if (action.Channels?.Except(recording.Channels).FirstOrDefault() is { } missing)
        {
            return Finding.Problem(call, $"it has no channel '{missing}'. {Spelling.Suggest(missing, recording.Channels)}");
        }

        double[] time = recording.Time.ToArray();
        string channels = LenientJson.Shorten(string.Join(", ", recording.Channels), 200);
        string summary = $"{recording.Length} rows over {time[^1] - time[0]:0.###} s of {channels}";
        List<string> dead = [.. recording.Channels.Where(
            (_, channel) => Enumerable.Range(0, recording.Length).All(row => double.IsNaN(recording.Row(row)[channel])))];
        string? doubt = time.Zip(time.Skip(1)).Any(pair => pair.Second < pair.First) ? "Its times go backwards."
            : time[^1] - time[0] > LongestSeconds ? "Its times should be in seconds."
            : time.Length > 1 && time[^1] == time[0] ? "All its times are the same."
            : dead.Count > 0 ? $"The channel '{dead[0]}' holds only gaps."
            : null;
        return doubt is null ? Finding.Ok(call, summary) : Finding.Note(call, $"{summary}. {doubt}");
    }
}
