using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Holds a policy's trials from self-made starts against those from real resets. Self-made starts may lack something that no
/// reading shows, leave out what play cannot reach, and share what only a reset changes. Each of these has a test of its own.
/// </summary>
internal sealed class RealStartCheck
{
    /// <summary>A good policy works with nearly every part: with this share of the way from its target to all of them.</summary>
    private const double GoodShareOfParts = 0.9;

    /// <summary>So many self-made trials have time to spread out to a real start that has failed outside of them.</summary>
    private const int TrialsToSpread = 20;

    /// <summary>So many failed real trials, each with a trial after it, can show that failures stay with the part.</summary>
    private const int FewestFailedPairs = 2;

    private readonly double target;
    private readonly RulePolicy policy;
    private readonly LearningTask task;
    private readonly List<(Rollout Rollout, bool Success)> real;
    private readonly List<(Rollout Rollout, bool Success)> made;

    /// <summary>
    /// The checks of other policies. They can only count against this one, or a hidden difference would get past by luck after
    /// enough changes of policy.
    /// </summary>
    private readonly List<(Rollout Rollout, bool Success)> earlier;

    /// <summary>Each real trial's success, with that of the self-made trial that came straight after it, if one did.</summary>
    private readonly List<(bool Real, bool? Next)> pairs;

    /// <param name="task">The task.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="trials">Its trials, and the real starts that it refused in its own time.</param>
    /// <param name="checks">The trials of any policy that were made as such a check.</param>
    /// <param name="attempts">The attempts at making a start, each with the number of its cell's rollout before.</param>
    public RealStartCheck(
        LearningTask task,
        RulePolicy policy,
        IEnumerable<(Rollout Rollout, bool Success)> trials,
        IEnumerable<Rollout> checks,
        IReadOnlyList<(Rollout Rollout, long Previous)> attempts)
    {
        this.task = task;
        this.policy = policy;
        target = task.Skill.TargetSuccess;
        ILookup<bool, (Rollout Rollout, bool Success)> byOrigin =
            trials.OrderBy(trial => trial.Rollout.Id).ToLookup(trial => trial.Rollout.BeganMade);
        real = [.. byOrigin[false]];
        made = [.. byOrigin[true]];
        earlier = [.. checks.ExceptBy(real.Select(trial => trial.Rollout.Id), each => each.Id)
            .Select(each => (each, each.Outcome == Outcome.Success))];

        Dictionary<long, bool> successOf = made.ToDictionary(trial => trial.Rollout.Id, trial => trial.Success);
        ILookup<long, bool?> after = attempts.Where(each => successOf.ContainsKey(each.Rollout.Id))
            .ToLookup(each => each.Previous, each => (bool?)successOf[each.Rollout.Id]);
        pairs = real.ConvertAll(trial => (trial.Success, after[trial.Rollout.Id].FirstOrDefault()));

        // Earlier attempts were made with a vaguer model, and say little of what can be reached now.
        long first = made.Concat(real).Select(trial => trial.Rollout.Id).FirstOrDefault(long.MaxValue);
        Attempts = [.. attempts.Select(each => each.Rollout).Where(rollout => rollout.Id >= first)];
    }

    /// <summary>The attempts at making a start since the policy's first self-made trial, or else its first real one.</summary>
    public IReadOnlyList<Rollout> Attempts { get; }

    public StartOrigins Origins => new(real.Count, Successes(real), made.Count, Successes(made));

    /// <summary>The variables that the policy reads, and that stayed as a reset left them in most of those attempts.</summary>
    public IReadOnlyList<Aim> Kept => field ??= made.Count == 0 ? [] : [.. Attempts
        .SelectMany(attempt => attempt.Steps[0].Made?.Aims ?? [])
        .Where(aim => aim.Result == AimResult.Kept)
        .GroupBy(aim => (aim.Sensing, aim.Measure))
        .Where(same => 2 * same.Count() > Attempts.Count && Reads(same.First()))
        .Select(same => same.First())];

    /// <summary>The attempts that missed their start for the second time running. A single miss is repeated.</summary>
    public IReadOnlyList<Rollout> Unreached => field ??= [.. Attempts.GroupBy(each => each.Cell).SelectMany(SecondMisses)];

    /// <summary>The starts that those attempts aimed for.</summary>
    public int Aimed => Unreached.Count + Attempts.Count(each => each.BeganOrdinary);

    public IReadOnlyList<UncoveredStart> Uncovered => field ??= [.. FindUncovered()];

    /// <summary>Whether the real trials are clearly below the target.</summary>
    public bool FallsShort
    {
        get
        {
            if (made.Count == 0 || Successes(real) >= target * real.Count)
            {
                return false;
            }

            return IsBelowTarget(real) || (LeftToAgree > 0 && IsBelowTarget([.. earlier, .. real]));
        }
    }

    /// <summary>Whether the real trials fall short, and nothing that self-made starts could show explains it.</summary>
    public bool Disagrees =>
        FallsShort && Successes(made) >= target * made.Count && !AwaitsSpreading && !FailuresStayWithPart;

    /// <summary>How many more real trials it takes if all of them succeed.</summary>
    public int RealTrialsLeft => Math.Max(LeftToAgree, Kept.Count > 0 ? LeftForVariety : 0);

    /// <summary>The rate to report if the pooled one would mislead. It is that of the real trials alone.</summary>
    public Estimate? Figure
    {
        get
        {
            if (real.Count == 0)
            {
                return Kept.Count > 0 ? SuccessFigure.Of((double)Successes(made) / made.Count, 1) : null;
            }

            bool misleads = FallsShort || Kept.Count > 0 || (RealTrialsProve && Unvouched > 0);
            return misleads ? SuccessFigure.Of(Successes(real), real.Count) : null;
        }
    }

    /// <summary>The share of starts that the self-made ones leave out. Those count as failures.</summary>
    public double Unvouched
    {
        get
        {
            double missed = made.Count == 0 ? 0 : (double)Unreached.Count / Aimed;
            double outside = real.Count == 0 ? 0 : (double)Uncovered.DistinctBy(each => each.Rollout).Count() / real.Count;
            return 1 - (1 - missed) * (1 - outside);
        }
    }

    private bool RealTrialsProve => real.Count > 0 && Proves((double)Successes(real) / real.Count, real.Count);

    private int LeftToAgree => AgreementTest.TrialsLeft(target, Outcomes(real), Outcomes(earlier));

    /// <summary>
    /// The pooled trials allow for failures that come by chance, but not for parts with which the policy fails every time. So
    /// each part counts once more by itself, and is a bad one if its real trial and the next one both fail.
    /// </summary>
    private int LeftForVariety => SequentialTest.SuccessesLeft(
        pairs.Select(pair => pair.Real || pair.Next == true),
        good: double.Lerp(target, 1, GoodShareOfParts),
        bad: SequentialTest.Short(target));

    private bool AwaitsSpreading => task.Skill.Undo is not null
        && Uncovered.Any(each => made.Count(trial => trial.Rollout.Id > each.Rollout) < TrialsToSpread);

    private bool FailuresStayWithPart
    {
        get
        {
            int failed = pairs.Count(pair => pair is { Real: false, Next: not null });
            int recovered = pairs.Count(pair => pair is { Real: false, Next: true });
            return failed >= FewestFailedPairs && 2 * recovered < failed;
        }
    }

    /// <summary>Whether the self-made trials may count, given the rate and the number of all trials together.</summary>
    public bool Confirms(double rate, double trials) => made.Count == 0 || RealTrialsProve
        || (RealTrialsLeft == 0 && Proves(rate * (1 - Unvouched), trials));

    /// <summary>Whether only further real trials can bring that about.</summary>
    public bool NeedsRealTrials(double rate)
    {
        bool leavesOutTooMuch = rate >= target && Unvouched > 0 && rate * (1 - Unvouched) < target + Settings.Tolerance;
        bool isTooEarly = Attempts.Count < PolicyProspects.FewestTrials;
        if (isTooEarly || RealTrialsProve || AwaitsSpreading)
        {
            return false;
        }

        return RealTrialsLeft > 0 || leavesOutTooMuch;
    }

    private static int Successes(List<(Rollout Rollout, bool Success)> trials) => trials.Count(trial => trial.Success);

    private static List<bool> Outcomes(List<(Rollout Rollout, bool Success)> trials) => trials.ConvertAll(each => each.Success);

    private static IEnumerable<Rollout> SecondMisses(IEnumerable<Rollout> attempts)
    {
        int inRow = 0;
        foreach (Rollout attempt in attempts)
        {
            inRow = attempt.BeganOrdinary ? 0 : inRow + 1;
            if (inRow > 0 && inRow % 2 == 0)
            {
                yield return attempt;
            }
        }
    }

    private bool IsBelowTarget(List<(Rollout Rollout, bool Success)> trials) =>
        SequentialTest.IsBelow(Successes(trials), trials.Count, target);

    private bool Proves(double rate, double trials) =>
        rate >= target && SequentialTest.OddsAbove(rate, trials, target) >= Settings.VerdictOdds;

    private bool Reads(Aim aim)
    {
        if (aim.Measure is { } measure)
        {
            return policy.Reads(aim.Sensing, measure);
        }

        // Sensing actions that classify the same states read one variable.
        IEnumerable<string> states = task.Sensing.FirstOrDefault(each => each.Name == aim.Sensing)?.States ?? [];
        return policy.Sensing.Select(task.ProfileOf).Any(profile => profile.Name == aim.Sensing
            || (profile.Confusion is not null && profile.States.ToHashSet().SetEquals(states)));
    }

    private IEnumerable<UncoveredStart> FindUncovered() =>
        from profile in policy.Sensing.Select(task.ProfileOf)
        from measure in profile.Measures ?? []
        where policy.Reads(profile.Name, measure.Name)
        where !Kept.Any(aim => aim.Sensing == profile.Name && aim.Measure == measure.Name)
        from start in UncoveredStart.Find(
            profile.Name,
            measure,
            made.Select(trial => trial.Rollout),
            real.Where(trial => !trial.Success).Select(trial => trial.Rollout))
        select start;
}
