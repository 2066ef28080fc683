using Knack.Common;
using Knack.Hierarchy;
using Knack.Pins;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Reports;

/// <summary>How a skill's pin stands beside what has been learnt since. The commands and the dashboard show it.</summary>
internal sealed record PinReport
{
    /// <summary>A policy is clearly quicker if its runs take at most this share of the time.</summary>
    private const double ClearlyQuicker = 0.95;

    /// <summary>When it was pinned, or null if the pin cannot be read.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>The project's last rollout by then.</summary>
    public long Rollout { get; init; }

    /// <summary>What a run does, as numbered rules for people.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>Its estimated success rate when it was pinned.</summary>
    public double Success { get; init; }

    /// <summary>What that rate rested on, or null if the pin is from release 1.1.0.</summary>
    public PinnedEvidence? Evidence { get; init; }

    /// <summary>How long a run took when it was pinned, or null if that is not known.</summary>
    public double? SecondsPerRun { get; init; }

    /// <summary>The arguments that it takes fewer values of than the project now declares, in sentences.</summary>
    public IReadOnlyList<string> Limits { get; init; } = [];

    /// <summary>The measures of which it accepts numbers that are not believed today.</summary>
    public IReadOnlyList<string> TooTrusting { get; init; } = [];

    /// <summary>The recorded runs and rollouts that have followed it since.</summary>
    public int Trials { get; init; }

    public int Successes { get; init; }

    /// <summary>Whether pinning again would give the same policy, motions and classifiers.</summary>
    public bool IsCurrent { get; init; }

    /// <summary>
    /// Whether another policy is well-trained, and the pin was not or is clearly worse: by its rate then, or by its trials since.
    /// For a skill that minimises its time, a slower pin is worse too.
    /// </summary>
    public bool BetterKnown { get; init; }

    /// <summary>Why it cannot be run. Empty if it can.</summary>
    public IReadOnlyList<string> Conflicts { get; init; } = [];

    /// <summary>The skill's pin, or null if it has none.</summary>
    public static PinReport? Of(PinCache pins, LearntSkill learnt, Repertoire repertoire)
    {
        Pin? pin;
        try
        {
            pin = pins.Of(learnt.Skill.Name);
        }
        catch (InputException unreadable)
        {
            return new() { Conflicts = [unreadable.Cause] };
        }

        return pin is null ? null : Of(pin, learnt, repertoire);
    }

    /// <summary>All of it but the rules, for people.</summary>
    public IEnumerable<string> Sentences(string skill)
    {
        if (Since is { } since)
        {
            yield return FormattableString.Invariant(
                $"Pinned on {since.UtcDateTime:yyyy-MM-dd HH:mm} UTC, after rollout {Rollout}, ")
                + (Evidence is { HasFigure: false } ? "with no success figure" : $"at a success rate of {Words.Percent(Success)}")
                + (Evidence is { Refused: > 0 } ? $", refusing {Phrases.Share(Evidence.Refused)} of starts." : ".")
                + (SecondsPerRun is { } seconds ? $" A run took {Phrases.Seconds(seconds)}." : "")
                + (Trials > 0 ? $" It has succeeded in {Successes} of {Phrases.Count(Trials, "trial")} since." : "");
        }

        if (Conflicts.Count > 0)
        {
            yield return $"The pin cannot be run. {string.Join(' ', Conflicts)}";
        }

        foreach (string limit in Limits)
        {
            yield return limit;
        }

        if (TooTrusting.Count > 0)
        {
            yield return $"The pin moves on numbers of {Words.List(TooTrusting)} that cannot be true. "
                + $"Pin again: knack pin {skill}";
        }

        if (BetterKnown)
        {
            yield return $"Something better than the pin is known. To run that: knack pin {skill}";
        }
        else if (!IsCurrent && Since is not null)
        {
            yield return "What is known now differs from the pin, but is not proven better.";
        }
    }

    private static PinReport Of(Pin pin, LearntSkill learnt, Repertoire repertoire)
    {
        PinnedSkill top = pin.Skills[0];
        PartVersions versions = PinBinder.VersionsOf(top);

        // Forgotten rollouts count too: forgetting a broken behaviour would otherwise leave only the pin's successes.
        List<Rollout> trials = learnt.History.All.FindAll(rollout => rollout.IsEvidence && rollout.Id > pin.Rollout
            && rollout.Policy is { Followed: true } note && note.Id == top.Policy.Id && !versions.IsOutdated(rollout));
        int successes = trials.Count(rollout => rollout.Outcome == Outcome.Success);
        bool isCurrent = learnt.Version == pin.Version && learnt.Skill.Success == top.Check && CountsTurnsAlike(top, learnt);
        double atBest = trials.Count == 0
            ? pin.Success
            : Math.Min(pin.Success, Estimate.FromCounts(successes, trials.Count).High);
        bool minimisesTime = learnt.Skill.Minimise == PlayObjective.Time;
        double? seconds = pin.SecondsPerRun ?? (minimisesTime ? SecondsOf(top.Policy, learnt.History.All) : null);
        bool IsBeatenBy(Assessment best) =>
            best.Success.Low > atBest || (minimisesTime && best.RunDuration?.Seconds < ClearlyQuicker * seconds);
        return new()
        {
            Since = pin.Made,
            Rollout = pin.Rollout,
            Rules = top.Policy.Id == learnt.Policy.Id && top.Basic.Name == learnt.Skill.Basic.Name
                ? PolicyText.Lines(top.Policy, learnt.Names)
                : PolicyText.Lines(top.Policy, new Behaviour(top.Basic.Name)),
            Success = pin.Success,
            Evidence = pin.Evidence,
            SecondsPerRun = seconds,
            Limits = [.. PinConflicts.Limits(pin, repertoire)],
            TooTrusting = [.. TooTrustingIn(top, learnt)],
            Trials = trials.Count,
            Successes = successes,
            IsCurrent = isCurrent,
            BetterKnown = !isCurrent && learnt.Status == SkillStatus.WellTrained
                && (!top.WellTrained || IsBeatenBy(learnt.Learner.Assess())),
            Conflicts = PinConflicts.Find(pin, repertoire),
        };
    }

    /// <summary>A skill's version does not cover the taught orientations, which change if the sensor is forgotten.</summary>
    private static bool CountsTurnsAlike(PinnedSkill pinned, LearntSkill learnt) => pinned.Senses.All(sense =>
        (sense.Poses ?? []).All(pose => learnt.Senses.Any(now => now.Action.Name == sense.Name && pose.IsAmong(now.Poses))));

    /// <summary>For a pin that was made before the skill had 'minimise', the history tells how long its runs take.</summary>
    private static double? SecondsOf(RulePolicy policy, List<Rollout> history) => history
        .Where(rollout => rollout.IsEvidence && rollout.Policy is { Followed: true } note && note.Id == policy.Id)
        .Average(rollout => (double?)Cost.Of([.. rollout.Steps.Where(step => !step.SetsScene)]).Time.TotalSeconds);

    /// <summary>Release 1.1.0 took every number of play for true, and its pins keep them.</summary>
    private static IEnumerable<string> TooTrustingIn(PinnedSkill pinned, LearntSkill learnt) =>
        from sense in pinned.Senses
        join now in learnt.Senses on sense.Name equals now.Action.Name
        from norm in learnt.Executable.Seen.NormsOf(now.Action)
        from measure in sense.Measures ?? []
        where norm.Measure.Is(measure.Name, measure.Period) && measure.ToNorm(norm.Measure).Values is Stretch kept
            && (norm.IsFar(kept.Min) || norm.IsFar(kept.Max))
        select measure.Name;
}
