using System.CommandLine;
using System.Globalization;
using Knack.Common;
using Knack.Files;
using Knack.Motion;
using Knack.Projects;
using Knack.Reports;
using Knack.Skills;
using Knack.Storage;

namespace Knack.Cli;

internal sealed class MotionCommand : KnackCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "A motion that was taught, or declared in knack.yaml." };
    private readonly Option<string?> start = Pose("--start", "Where to start");
    private readonly Option<string?> goal = Pose("--goal", "Where to end");
    private readonly Option<string?> duration = new("--duration") { Description = "How long to take.", HelpName = "SECONDS" };
    private readonly Option<string[]> given = Pairs("--with", "An argument of that skill, or a measure or state that it reads.");
    private readonly Option<string[]> set = Pairs("--set", "A value for something under 'vary', such as goal_x=0.02.");
    private readonly Option<bool> taught = new("--taught") { Description = "Leave out what play has changed." };

    private readonly Option<string?> skill = new("--skill")
    {
        Description = "Print it as this skill sends it. A motion with 'vary' goes by the one skill that sends it.",
        HelpName = "SKILL",
    };

    public MotionCommand()
        : base("motion", "Print a taught motion as CSV, with the demonstration's columns.",
            "knack motion place-box --goal 0.4,-0.2,0.1 --duration 3")
    {
        Add(name);
        Array.ForEach<Option>([start, goal, duration, skill, given, set, taught], Add);
    }

    public override Task<ExitStatus> RunAsync(Invocation call)
    {
        SentMotion? sent = Sent(call);
        (Trajectory path, TimeColumn? time) = sent is { IsPinned: true, Behaviour.Varied: null }
            ? (PinnedPath(call, sent), null)
            : Generate(call, sent);
        if (sent is { Skill: not null })
        {
            string values = sent.Values.Count == 0 ? "" : $", with {Phrases.Numbers(sent.Values)}";
            call.Terminal.Note($"This is the motion of the {(sent.IsPinned ? "pin" : "policy")} of '{sent.Skill}'{values}.");
        }

        if (call.Json)
        {
            call.Terminal.Json(new
            {
                path.Channels,
                Time = path.Time.ToArray(),
                Values = Enumerable.Range(0, path.Length).Select(row => path.Row(row).ToArray()),
                sent?.Skill,
                Parameters = sent?.Values ?? [],
            });
        }
        else
        {
            RecordingFile.Write(path, call.Terminal.Out, time);
        }

        return Task.FromResult(ExitStatus.Done);
    }

    /// <returns>Null for the motion as it was taught. One without 'vary' needs no finished project.</returns>
    private SentMotion? Sent(Invocation call)
    {
        string motion = call.Get(name);
        string? sender = call.Get(skill);
        Dictionary<string, string> situation = PairsOf(call, given);
        Dictionary<string, string> values = PairsOf(call, set);
        bool asksSkill = sender is not null || situation.Count > 0;
        if (call.Get(taught) && asksSkill)
        {
            throw new InputException("--taught leaves out what a skill changes, so it goes with neither --skill nor --with.");
        }

        bool followsPlay = asksSkill || (!call.Get(taught) && DeclaredMotions.Varies(call.ProjectFolder, motion));
        if (!followsPlay && values.Count == 0)
        {
            return null;
        }

        using Project project = Project.LoadToRun(call.ProjectFolder, sender);
        if (followsPlay && (sender ?? SentMotion.SenderIn(project, motion)) is { } found)
        {
            return SentMotion.By(project, motion, found, situation, values);
        }

        if (asksSkill)
        {
            throw new InputException($"No skill's policy sends '{motion}' yet, so --with has no effect. Play first: knack play");
        }

        return values.Count > 0 ? SentMotion.With(project, motion, values) : null;
    }

    private (Trajectory Path, TimeColumn? Time) Generate(Invocation call, SentMotion? sent)
    {
        VariedMotion varied = sent?.Behaviour.Varied ?? new(Find(call.ProjectFolder, call.Get(name), call.Terminal), []);
        Dictionary<string, double> values = sent?.Values ?? [];
        MovementPrimitive motion = varied.Primitive;
        double[] first = varied.EndAt(MotionAspect.Start, values);
        double[] last = varied.EndAt(MotionAspect.Goal, values);
        Trajectory path = motion.Sample(
            PoseText.Read(call.Get(start), motion, first, start.Name) ?? first,
            PoseText.Read(call.Get(goal), motion, last, goal.Name) ?? last,
            call.Get(duration) is { } seconds ? Duration(seconds).TotalSeconds : varied.SecondsAt(values));
        return (path, motion.TimeColumn);
    }

    private Trajectory PinnedPath(Invocation call, SentMotion sent) =>
        (call.Get(start) ?? call.Get(goal) ?? call.Get(duration)) is null
            ? sent.Behaviour.Trajectory!
            : throw new InputException(
                $"The pin of '{sent.Skill}' holds '{sent.Behaviour.Name}' as a fixed path. To reshape it, pass --taught.");

    private static Option<string[]> Pairs(string flag, string purpose) =>
        new(flag) { Description = $"{purpose} May be repeated.", HelpName = "NAME=VALUE" };

    private static Dictionary<string, string> PairsOf(Invocation call, Option<string[]> option)
    {
        Dictionary<string, string> pairs = [];
        foreach (string pair in call.Get(option) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } key, { Length: > 0 } value])
            {
                throw new InputException($"{option.Name} takes NAME=VALUE, not '{pair}'.");
            }

            if (!pairs.TryAdd(key, value))
            {
                throw new InputException($"{option.Name} gives '{key}' twice.");
            }
        }

        return pairs;
    }

    private static Option<string?> Pose(string flag, string purpose) => new(flag)
    {
        Description = $"{purpose}: a number for each column, or for the position alone, or pairs such as z=0.2.",
        HelpName = "A,B,...",
    };

    private static TimeSpan Duration(string text) =>
        double.TryParse(text.TrimEnd('s'), NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= MovementPrimitive.ShortestSeconds and <= MovementPrimitive.LongestSeconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw new InputException($"--duration takes seconds, from 0.001 to 86400, not '{text}'.");

    private static MovementPrimitive Find(string folder, string name, Terminal terminal)
    {
        if (DeclaredMotions.Has(folder, name))
        {
            Teaching teaching = DeclaredMotions.Teach(folder, name);
            teaching.Warnings.ToList().ForEach(warning => terminal.Note($"warning: {warning}"));
            return teaching.Motion;
        }

        using Store store = Store.Open(StoreKey.Of(folder));
        Dictionary<string, string> taught = store.Motions();
        if (taught.TryGetValue(name, out string? json))
        {
            return MotionJson.Read(json);
        }

        // If the project file cannot be read, that may be why the motion is missing, and it is the better thing to report.
        List<string> known = [.. taught.Keys.Union(DeclaredMotions.Names(folder))];
        throw new InputException($"There is no motion '{name}'. "
            + (known.Count > 0 ? Spelling.Suggest(name, known) : $"Teach it first: knack teach {name} FILE..."));
    }
}
