using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Revising;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Quickening;

/// <summary>What the next rollout follows in order to make a skill quicker.</summary>
/// <param name="Policy">The rules to follow.</param>
/// <param name="IsTrial">Whether it counts towards their proof. Otherwise it is an experiment.</param>
internal sealed record QuickStep(RulePolicy Policy, bool IsTrial);

/// <summary>
/// Decides how play goes on with a well-trained skill that minimises its time. It opens the throttles, tries the edges of the
/// windows, and then has the quicker policy proven. Each of those is done only while the time that it may save over
/// <see cref="Settings.RunsAhead"/> runs is more than it takes. All of it follows from the journal.
/// </summary>
internal sealed class Quickener
{
    /// <summary>After so many quicker policies have failed their trials, the one in use stays.</summary>
    private const int MostFailed = 3;

    /// <summary>Durations are fitted to so many of the latest rollouts.</summary>
    private const int LatestTimed = 300;

    /// <summary>A rollout counts as at least so many seconds, so that play does not chase the jitter of a quick simulator.</summary>
    private const double LeastSeconds = 1;

    private readonly LearningTask task;
    private readonly Experience experience;
    private readonly Judge inUse;
    private readonly Durations durations;
    private readonly List<Throttle> throttles;

    /// <summary>The rollouts of play since the policy in use was proven.</summary>
    private readonly List<Rollout> since;
    private readonly double secondsOfRun;
    private readonly double secondsOfRollout;

    public Quickener(LearningTask task, Experience experience, ProvenPolicies proven)
    {
        this.task = task;
        this.experience = experience;
        inUse = proven.Quickest;
        List<Rollout> trials = [.. inUse.Rollouts];
        List<Rollout> later = [.. experience.Rollouts.Where(each => each.Id > proven.First.ProvenAt && IsPlay(each))];
        since = later.FindAll(each => each.Id > inUse.ProvenAt);
        durations = new(task, experience.Rollouts.TakeLast(LatestTimed));
        throttles = Throttle.Of(task, durations, trials, later);
        secondsOfRun = ProvenPolicies.SecondsOf(inUse);
        secondsOfRollout = trials.Select(each => each.Duration.TotalSeconds).DefaultIfEmpty().Average() + LeastSeconds;
    }

    private QuickSearch Search => field ??= new(experience.Model.WithWrittenScope(), inUse.Policy, durations, throttles);

    /// <summary>The other policies that have had trials since the one in use was proven.</summary>
    private List<string> Rivals => field ??= [.. since
        .Where(each => each.Policy is { Followed: true } note && note.Id != inUse.Policy.Id)
        .Select(each => each.Policy!.Id)
        .Distinct()];

    /// <summary>The seconds of a run at the settings that the throttles have reached.</summary>
    private double SecondsThrottled =>
        secondsOfRun - throttles.Sum(throttle => throttle.Reached is { } position ? throttle.Saving(position) : 0);

    /// <param name="latest">The judge of the policy that was played last.</param>
    /// <returns>Null if no gain is worth its time.</returns>
    public QuickStep? Next(Judge latest)
    {
        if (IsWorthFinishing(latest))
        {
            return new(latest.Policy, IsTrial: true);
        }

        return Rivals.Count >= MostFailed || double.IsNaN(secondsOfRun) ? null : OpenThrottle() ?? TryEdges() ?? BeginProof();
    }

    private static bool IsWorth(double secondsSaved, double secondsOfPlay) => secondsSaved * Settings.RunsAhead > secondsOfPlay;

    /// <summary>An experiment ends at its first miss. Otherwise the miss would count against the policy in use.</summary>
    private static QuickStep Experiment(RulePolicy policy) =>
        new(new(policy.Rules, policy.MaxReadings, maxTries: 1, policy.Lead, policy.Once), IsTrial: false);

    private bool IsPlay(Rollout rollout) => rollout is { IsRun: false, BeganOrdinary: true } && !task.Versions.IsOutdated(rollout);

    /// <summary>A policy on trial is given up when a quick proof has become unlikely, or when it is hardly quicker.</summary>
    private bool IsWorthFinishing(Judge rival)
    {
        if (!Rivals.Contains(rival.Policy.Id) || rival.IsProven || QuickProof.IsOutOfReach(task.Skill, rival, isFavoured: true))
        {
            return false;
        }

        double spread = inUse.Rollouts.Select(Durations.OfRun).StandardDeviation();
        double doubt = 2 * spread / Math.Sqrt(Math.Max(1, rival.Tally.Trials));
        double trialsLeft = Math.Max(1, TrialsForProof() - rival.Tally.Trials);
        return IsWorth(secondsOfRun - ProvenPolicies.SecondsOf(rival) + doubt, trialsLeft * secondsOfRollout);
    }

    /// <summary>One throttle is moved at a time, so that a failure can be put down to it.</summary>
    private QuickStep? OpenThrottle()
    {
        Throttle? best = throttles.Where(each => each.Next is not null).MaxBy(each => each.Next!.Value.Seconds);
        if (best?.Next is not var (position, seconds))
        {
            return null;
        }

        // The setting may fail, and that takes two rollouts to show.
        return IsWorth(Settings.Hope * seconds, 2 * secondsOfRollout / best.ShareOfRuns)
            ? Experiment(best.Set(inUse.Policy, position))
            : null;
    }

    /// <summary>The longer this has gone on, the more it has to promise.</summary>
    private QuickStep? TryEdges()
    {
        int spent = since.Count(each => each.Policy is { Followed: false }) - throttles.Sum(each => each.Experiments);
        double actions = spent * inUse.Rollouts.Average(each => each.Actions);
        if (Rivals.Count > 0 || actions > Settings.Patience || experience.Model.Relevance.Numbers.Length == 0)
        {
            return null;
        }

        double saved = (Search.Bold.Share - Search.Safe.Share) * SecondsThrottled;
        double rollouts = Settings.PriorTrials + Math.Max(0, spent);
        return IsWorth(Settings.Hope * saved, rollouts * secondsOfRollout) ? Experiment(Search.Bold.Policy) : null;
    }

    /// <summary>After a failure, only the settings are changed. The model may have been wrong about the rest.</summary>
    private QuickStep? BeginProof()
    {
        Shortcut shortcut = Rivals.Count == 0 && Search.Safe.Share > Settings.Tolerance ? Search.Safe : new(inUse.Policy, 0);
        RulePolicy policy = throttles
            .Where(throttle => throttle.Reached is not null)
            .Aggregate(shortcut.Policy, (rules, throttle) => throttle.Set(rules, throttle.Reached!.Value));
        double saved = secondsOfRun - SecondsThrottled * (1 - shortcut.Share);
        bool isNew = policy.Id != inUse.Policy.Id && !Rivals.Contains(policy.Id);
        return isNew && IsWorth(saved, TrialsForProof() * secondsOfRollout) ? new(policy, IsTrial: true) : null;
    }

    /// <summary>A proof is expected to take as many trials as one at the rate of the policy in use, or at a comfortable one.</summary>
    private double TrialsForProof() =>
        SequentialTest.TrialsToProve(Math.Max(inUse.Rate, Settings.Comfortable(task.Skill)), task.Skill.TargetSuccess);
}
