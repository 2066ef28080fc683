using Knack.Common;
using Knack.Policies;
using Knack.Skills;
using static System.FormattableString;

namespace Knack.Reports;

/// <summary>The wording that the commands and the dashboard share.</summary>
internal static class Phrases
{
    private const int MostTriesListed = 8;

    public static string Status(SkillReport report) => report.Status switch
    {
        SkillStatus.WellTrained => "well-trained",
        SkillStatus.Stuck => "stuck",
        _ => report.Rollouts == 0 ? "not played yet" : "learning",
    };

    public static string Outcome(Outcome outcome) => outcome.ToString().ToLowerInvariant();

    public static string Preparation(IReadOnlyList<string> behaviours) =>
        behaviours.Count == 0 ? Behaviour.Void.Name : string.Join(", ", behaviours);

    /// <summary>Whether a rollout's sensing action, state and preparation say all that it read and did.</summary>
    public static bool FitsTable(Rollout rollout) => rollout.Steps.Count(step => step.Kind == StepKind.Basic) < 2
        && rollout.Steps.Count(step => step.Kind == StepKind.Check) < 2
        && rollout.Steps.All(step => step is { Values: null, Reading: null or { Measures: null } })
        && Told(rollout).Where(step => step.Purpose == StepPurpose.Preparation).ToList() is var steps
        && !steps.SkipWhile(step => step.Kind != StepKind.Behave).SkipWhile(step => step.Kind == StepKind.Behave)
            .Any(step => step.Kind == StepKind.Behave);

    /// <summary>Every reading and move of a rollout, on one line.</summary>
    public static string Course(Rollout rollout) =>
        string.Join(" -> ", Told(rollout).Where(step => step.Kind != StepKind.Check).Select(Step));

    /// <summary>What a rollout read and did, on one line.</summary>
    public static string Account(Rollout rollout)
    {
        List<Step> steps = [.. Told(rollout)];
        bool sensesOnce = steps.Skip(1).All(step => step.Kind != StepKind.Sense)
            && steps.Count(step => step.Kind == StepKind.Check) < 2
            && steps.TrueForAll(step => step is { Values: null, Reading: null or { Measures: null } });
        string preparation = rollout is { Declined: true, Preparation: [] } ? "declined" : Preparation(rollout.Preparation);
        return (sensesOnce
            ? $"{rollout.Sensing}: {rollout.State} -> {preparation}"
            : Course(rollout)) + $" -> {Outcome(rollout.Outcome)}{Scored(rollout.Score)}";
    }

    /// <summary>A step with what it read or was sent, such as "turn(degrees 31.5)".</summary>
    public static string Step(Step step) => step.Reading is { } reading ? $"{step.Name}: {Reading(reading)}"
        : step.Values is not null ? $"{step.Name}({Values(step)})"
        : step.Name;

    /// <summary>What a step was sent with, such as "count 3, tool soft".</summary>
    public static string Values(Step step) => string.Join(", ", (step.Values ?? new Dictionary<string, double>()).Select(
        each => $"{each.Key} {step.Choices?.GetValueOrDefault(each.Key) ?? PolicyText.Number(each.Value)}"));

    /// <summary>The values of a skill's arguments, such as "slot 40, tool soft".</summary>
    public static string Arguments(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        string.Join(", ", arguments.Select(each => $"{each.Key} {each.Value.Choice ?? PolicyText.Number(each.Value.Number)}"));

    /// <summary>The values that a parameter or an argument may have, with rounded numbers.</summary>
    public static string Range(Parameter declared)
    {
        string steps = declared.Step is { } step ? $" in steps of {PolicyText.Number(step)}" : "";
        return declared.Choices is null
            ? $"{PolicyText.Number(declared.Min)} to {PolicyText.Number(declared.Highest)}{steps}"
            : SkillArguments.RangeOf(declared);
    }

    /// <summary>A command that runs a skill. It may be pasted into a shell, so only harmless names are spelt out.</summary>
    public static string RunCommand(Skill skill)
    {
        static string Plain(string text, string otherwise) =>
            text.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '+') ? text : otherwise;

        IEnumerable<string> arguments = SkillArguments.Chosen(skill, values: null)
            .Select(each => $" --with {Plain(each.Key, "NAME")}={Plain(each.Value.ToString(), "VALUE")}");
        return $"knack run {Plain(skill.Name, "SKILL")}{string.Concat(arguments)}";
    }

    /// <summary>How long a run takes, and what play has gained or may yet gain.</summary>
    public static string RunTime(RunDuration duration)
    {
        string now = Seconds(duration.Seconds);
        string? before = duration.SecondsBefore is { } seconds ? Seconds(seconds) : null;
        string gain = before is null || before == now ? "" : $", against {before} when the skill was first well-trained";
        return $"A run takes {now}{gain}.{(duration.MayShrink ? " More play may make it quicker." : "")}";
    }

    /// <summary>A cycle time, in seconds however long it is, to about three digits.</summary>
    public static string Seconds(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 100 => Invariant($"{seconds:0.0} s"),
        _ => Invariant($"{seconds:0} s"),
    };

    public static string Reading(Reading reading) => reading.Measures is { } measures ? Numbers(measures) : reading.State;

    public static string Numbers(IReadOnlyDictionary<string, double> numbers) => string.Join(
        ", ", numbers.Select(each => $"{each.Key} {(double.IsNaN(each.Value) ? "missing" : PolicyText.Number(each.Value))}"));

    /// <summary>What a check's score adds to its verdict, such as ", score -0.031".</summary>
    public static string Scored(double? score) => score is { } number ? $", score {PolicyText.Number(number)}" : "";

    public static string Rate(Estimate rate) => Invariant($"{100 * rate.Mean:0}% ({100 * rate.Low:0}-{100 * rate.High:0}%)");

    public static string Success(Assessment assessment) =>
        assessment.HasFigure ? $"success {Rate(assessment.Success)}" : "no success figure yet";

    /// <summary>Which starts a policy refuses, which its figure covers, and where its trials began.</summary>
    public static IEnumerable<string> Scope(SkillReport report)
    {
        if (report.Assessment.Refused > 0)
        {
            yield return $"It refuses {Share(report.Assessment.Refused)} of the starts met in play. Those count as failures.";
        }
        else if (report.Assessment.HasFigure)
        {
            yield return "It refuses none of the starts met in play.";
        }

        if (report.StartsCovered is { } covered)
        {
            yield return covered;
        }

        if (report.Assessment.Origins is { } origins)
        {
            foreach (string sentence in origins.Gaps.Prepend(Origins(origins)))
            {
                yield return sentence;
            }
        }
    }

    /// <summary>How a policy has fared from real resets, and how from self-made starts.</summary>
    public static string Origins(StartOrigins origins)
    {
        static string Worked(int successes, int trials) => trials == 0 ? "" : Invariant($" ({successes:N0} succeeded)");

        string real = $"{Count(origins.RealTrials, "trial")} from real resets{Worked(origins.RealSuccesses, origins.RealTrials)}";
        string made = Invariant($"{origins.MadeTrials:N0} from self-made starts");
        return $"The policy has had {real} and {made}{Worked(origins.MadeSuccesses, origins.MadeTrials)}.";
    }

    public static string Score(int successes, int trials) =>
        trials == 0 ? "not tried" : Invariant($"{successes:N0} of {trials:N0}");

    /// <summary>A policy's trials from one start, such as "17 of 17, 13% refused".</summary>
    public static string Record(StateEvidence start)
    {
        string trials = Score(start.Successes, start.Trials);
        return start.Refused == 0 ? trials : $"{trials}, {Share(start.Refused)} refused";
    }

    /// <summary>A share that is not zero never reads as 0%.</summary>
    public static string Share(double share) => share is > 0 and < 0.01 ? "under 1%" : Words.Percent(share);

    public static string InUse(UseReport use) =>
        $"{use.Successes} of {Count(use.Runs, "recorded run")} succeeded, {Rate(use.Success)}"
        + (use.Unfamiliar > 0 ? $"; {use.Unfamiliar} stopped at an unfamiliar reading" : "")
        + (use.IsCurrent ? "" : "; play has changed the policy since");

    /// <summary>A cause as words, such as "more readings".</summary>
    public static string Kind(Enum kind) =>
        string.Concat(kind.ToString().Select(letter =>
            char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"))[1..];

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => Invariant($"{time.TotalSeconds:0.0#} s"),
        < 120 => Invariant($"{time.TotalSeconds:0} s"),
        < 3600 => Invariant($"{time.TotalMinutes:0} min"),
        _ => Invariant($"{(long)time.TotalHours} h {time.Minutes} min"),
    };

    /// <summary>Which states cannot be solved, what was tried there, and what to teach next.</summary>
    public static IEnumerable<string> Diagnosis(Diagnosis diagnosis)
    {
        foreach ((string state, IReadOnlyList<IReadOnlyList<string>> tried) in diagnosis.Unsolved)
        {
            string listed = string.Join("; ", tried.Take(MostTriesListed).Select(Preparation));
            string more = tried.Count > MostTriesListed ? $"; and {tried.Count - MostTriesListed} more" : "";
            yield return $"Nothing works well enough in the state '{state}'. "
                + (tried.Count == 0 ? "Nothing could be tried." : $"Tried: {listed}{more}.");
        }

        foreach (Cause cause in diagnosis.Causes)
        {
            yield return $"Cause ({Kind(cause.Kind)}): {cause.Text}";
        }

        if (diagnosis.Causes.Count > 0)
        {
            yield break;
        }

        yield return diagnosis switch
        {
            { Solved.Count: 0 } => "There is no state from which the skill works well enough. "
                + "Check its basic behaviour and its success check, teach a behaviour that sets up the situation it needs, "
                + "or lower its 'target-success'.",
            { Unsolved.Count: 0 } => "Every state has a way, but together they miss the target. "
                + "Make the behaviours or the sensing more reliable, or lower the skill's 'target-success'.",
            _ => $"The skill does work from {Words.List(diagnosis.Solved)}. "
                + $"Teach a behaviour that leads there from {Words.List([.. diagnosis.Unsolved.Select(each => each.State)])}, "
                + "then play again.",
        };
    }

    private static IEnumerable<Step> Told(Rollout rollout) =>
        rollout.Steps.Where(step => step is { SetsScene: false, Purpose: not StepPurpose.Guard });
}
