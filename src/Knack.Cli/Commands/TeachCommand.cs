using System.CommandLine;
using Knack.Projects;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class TeachCommand : KnackCommand
{
    private const int LongestName = 200;
    private const double PoorFit = 0.2;
    private const double HarmlessHole = 0.05;

    private readonly Argument<string> name =
        new("NAME") { Description = "The motion's name. A behaviour of that name follows it." };
    private readonly Argument<string[]> files = Symbols.RefusingFlags(new("FILE")
    {
        Description = "Demonstrations: tables of time and joints, or of time, position and quaternion.",
        Arity = ArgumentArity.OneOrMore,
    });

    public TeachCommand()
        : base("teach", "Learn a motion from demonstrations, and keep it in the project.",
            "knack teach place-box place-1.csv place-2.csv")
    {
        Add(name);
        Add(files);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        string motionName = Checked(call.Get(name), call.ProjectFolder);
        List<Recording> demonstrations = [.. call.Get(files).Select(RecordingFile.Read)];
        MovementPrimitive motion = MovementPrimitive.Teach(demonstrations);
        List<ReplayError> errors =
            demonstrations.ConvertAll(shown => ReplayError.Of(motion, shown, anyPace: demonstrations.Count > 1));
        List<string> warnings = [.. demonstrations.Zip(errors, Warnings).SelectMany(each => each)];
        warnings.AddRange(motion.Channels
            .Where((channel, column) => ColumnRoles.IsQuaternionPart(channel) && !motion.Orientations.Any(q => q.W == column))
            .Select(channel => $"'{channel}' lacks its x, y or z, so it is learnt as a plain number, not as an orientation."));

        Directory.CreateDirectory(call.ProjectFolder);
        using Store store = Store.Open(Project.StorePath(call.ProjectFolder));
        bool replaced = store.Motions().ContainsKey(motionName);
        store.SaveMotion(motionName, MotionJson.Write(motion));

        warnings.ForEach(warning => call.Terminal.Note($"warning: {warning}"));
        if (call.Json)
        {
            call.Terminal.Json(new
            {
                Name = motionName,
                motion.Channels,
                Duration = motion.Seconds,
                Weights = TransformationSystem.Weights,
                Demonstrations = demonstrations.Zip(
                    errors, (shown, error) => new { File = shown.Source, Rms = error.Distance, RmsDegrees = error.Degrees }),
                Warnings = warnings,
            });
        }
        else
        {
            call.Terminal.Line(
                $"Taught '{motionName}'{(replaced ? " anew" : "")}: {motion.Seconds:0.###} s of {Columns(motion)}.");
            call.Terminal.Table(
                ["demonstration", "RMS error", "RMS angle"],
                demonstrations.Zip(errors, (shown, error) =>
                    new[] { shown.Source!, $"{error.Distance:0.00000}", error.Degrees is { } angle ? $"{angle:F2}°" : "-" }));
        }

        return Task.FromResult(ExitStatus.Done);
    }

    private static string Checked(string name, string folder) =>
        string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl) || name == Behaviour.Void.Name
            ? throw new InputException($"A motion's name has 1 to {LongestName} printable characters, and is not 'void'.")
        : Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".tsv" or ".txt"
            ? throw new InputException($"The motion's name comes before the files: knack teach NAME {name} ...")
        : DeclaredMotions.Has(folder, name)
            ? throw new InputException(
                $"'{name}' is declared under 'motions', which would win. List the files there, or choose another name.",
                ProjectFile.Find(folder))
        : name;

    private static string Columns(MovementPrimitive motion)
    {
        string Names(IEnumerable<int> columns) => string.Join(", ", columns.Order().Select(column => motion.Channels[column]));
        IEnumerable<string> orientations = motion.Orientations.Select(q => $"the orientation {Names(q.All)}");
        return string.Join(" and ", orientations.Prepend(Names(motion.PlainColumns)).Where(part => part.Length > 0));
    }

    private static IEnumerable<string> Warnings(Recording shown, ReplayError error)
    {
        if (shown.TimeColumn is null)
        {
            yield return $"{shown.Source} has no time column, so its rows are taken to be "
                + $"{RecordingFile.AssumedStep} s apart. Check the speed.";
        }

        if (shown.TimeColumn is { IsGuessed: true, UnitsPerSecond: > 1 } guess)
        {
            yield return $"{shown.Source} gives its times no unit, so they are taken to last {shown.Time[^1]:0.###} s in all. "
                + $"If that is too fast, name the unit, as in '{guess.Name} [s]'.";
        }

        if (LongestHole(shown) is (double at, double length))
        {
            yield return $"{shown.Source} lacks values for {length:0.##} s after {at:0.##} s. The way between is made up.";
        }

        if (error.WorstShare > PoorFit)
        {
            yield return $"{shown.Source}: the motion strays from '{error.WorstChannel}' by {error.WorstShare:0%} of its range. "
                + "Look for a jump in that column, or a demonstration that takes another way.";
        }
    }

    /// <summary>A stretch without a whole row that is too long to pass for the file's own rate.</summary>
    private static (double At, double Length)? LongestHole(Recording shown)
    {
        double[] time = [.. Enumerable.Range(0, shown.Length).Where(row => shown.Row(row).ToArray().All(double.IsFinite))
            .Select(row => shown.Time[row])];
        (double At, double Length) hole = time.Zip(time.Skip(1), (before, after) => (before, Length: after - before))
            .DefaultIfEmpty().MaxBy(step => step.Length);
        return hole.Length > Math.Max(HarmlessHole * shown.Time[^1], 20 * TimeColumn.TypicalStep(time)) ? hole : null;
    }
}
