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

    /// <summary>Each rollout counts so many seconds more, so that play does not chase a quick simulator's jitter.</summary>
    private const double LeastSeconds = 1;

    private readonly LearningTask task;
    private readonly Experience experience;
    private readonly Judge inUse;
    private readonly Durations durations;
    private readonly List<ThrottleSurvey> surveys;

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
        surveys = [.. Throttle.Of(task, durations, trials).Select(throttle => new ThrottleSurvey(throttle, later))];
        secondsOfRun = ProvenPolicies.SecondsOf(inUse);
        secondsOfRollout = trials.Select(each => each.Duration.TotalSeconds).DefaultIfEmpty().Average() + LeastSeconds;
    }

    private QuickSearch Search => field ??= new(experience.Model.WithWrittenScope(), inUse.Policy, durations, Opened);

    /// <summary>The throttles that have reached a quicker setting.</summary>
    private List<ThrottleSurvey> Opened => surveys.FindAll(survey => survey.Reached is not null);

    /// <summary>The other policies that have had trials since the one in use was proven.</summary>
    private List<string> Rivals => field ??= [.. since
        .Where(each => each.Policy is { Followed: true } note && note.Id != inUse.Policy.Id)
        .Select(each => each.Policy!.Id)
        .Distinct()];

    /// <summary>The seconds of a run at the settings that the throttles have reached.</summary>
    private double SecondsThrottled => secondsOfRun - Opened.Sum(survey => survey.Throttle.Saving(survey.Reached!.Value));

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

    private bool IsPlay(Rollout rollout) =>
        rollout is { IsRun: false, BeganOrdinary: true } && !task.Versions.IsOutdated(rollout);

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

    /// <summary>
    /// One throttle is moved at a time, so that a failure can be put down to it. The longer that has gone on, the more it has to
    /// promise.
    /// </summary>
    private QuickStep? OpenThrottle()
    {
        bool IsWorthProbing(ThrottleSurvey survey, Probe probe)
        {
            double seconds = Math.Max(LeastSeconds, secondsOfRollout - survey.Throttle.Saving(probe.Position));
            double rollouts = (Settings.PriorTrials + survey.Experiments.Count) / survey.Throttle.ShareOfRuns;
            return IsWorth(Settings.Hope * probe.Seconds, rollouts * seconds);
        }

        ThrottleSurvey? best = surveys
            .Where(survey => survey.Next is { } probe && IsWorthProbing(survey, probe))
            .MaxBy(survey => survey.Next!.Seconds);
        return best is null ? null : Experiment(best.Throttle.Set(inUse.Policy, best.Next!.Position));
    }

    /// <summary>The bold policy tries the basic behaviour where the policy in use would first correct.</summary>
    private QuickStep? TryEdges()
    {
        IEnumerable<long> experiments = since.Where(each => each.Policy is { Followed: false }).Select(each => each.Id);
        int spent = experiments.Except(surveys.SelectMany(survey => survey.Experiments)).Count();
        double actions = spent * inUse.Rollouts.Average(each => each.Actions);
        if (Rivals.Count > 0 || actions > Settings.Patience || experience.Model.Relevance.Numbers.Length == 0)
        {
            return null;
        }

        double saved = (Search.Bold.Share - Search.Safe.Share) * SecondsThrottled;
        double rollouts = Settings.PriorTrials + spent;
        return IsWorth(Settings.Hope * saved, rollouts * secondsOfRollout) ? Experiment(Search.Bold.Policy) : null;
    }

    /// <summary>After a failure, only the settings are changed. The model may have been wrong about the rest.</summary>
    private QuickStep? BeginProof()
    {
        Shortcut shortcut = Rivals.Count == 0 && Search.Safe.Share > Settings.Tolerance ? Search.Safe : new(inUse.Policy, 0);
        RulePolicy policy = Opened.Aggregate(shortcut.Policy, (rules, each) => each.Throttle.Set(rules, each.Reached!.Value));
        double saved = secondsOfRun - SecondsThrottled * (1 - shortcut.Share);
        bool isNew = policy.Id != inUse.Policy.Id && !Rivals.Contains(policy.Id);
        return isNew && IsWorth(saved, TrialsForProof() * secondsOfRollout) ? new(policy, IsTrial: true) : null;
    }

    /// <summary>The trials that a proof takes at the rate of the policy in use, or at a comfortable one.</summary>
    private double TrialsForProof() =>
        SequentialTest.TrialsToProve(Math.Max(inUse.Rate, Settings.Comfortable(task.Skill)), task.Skill.TargetSuccess);
}
