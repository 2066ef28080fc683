using Knack.Common;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Holds a policy's trials from self-made starts against those from real resets. Self-made starts may lack something that no
/// reading shows, leave out what play cannot reach, and share what only a reset changes. Each of these has a test of its own.
/// </summary>
internal sealed class RealStartCheck
{
    /// <summary>The real trials have to rule out this share of the target. That takes seven, if none of them fails.</summary>
    private const double RuledOutShare = 2.0 / 3;

    /// <summary>A real start lies outside the self-made ones if it is beyond them by this share of their range.</summary>
    private const double MarginShare = 0.1;

    /// <summary>So many self-made trials have time to spread out to a real start that has failed outside of them.</summary>
    private const int TrialsToSpread = 20;

    /// <summary>So many self-made trials can show that a failure stays with the part.</summary>
    private const int FewestFollowers = 3;

    private readonly double target;
    private readonly RulePolicy policy;
    private readonly LearningTask task;
    private readonly List<(Rollout Rollout, bool Success)> real;
    private readonly List<(Rollout Rollout, bool Success)> made;

    /// <summary>Each real trial's success, with that of the self-made trial that came straight after it, if one did.</summary>
    private readonly List<(bool Real, bool? Next)> pairs;

    /// <param name="task">The task.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="trials">Its trials, and the real starts that it refused in its own time.</param>
    /// <param name="attempts">The attempts at making a start, each with the number of its cell's rollout before.</param>
    public RealStartCheck(
        LearningTask task,
        RulePolicy policy,
        IEnumerable<(Rollout Rollout, bool Success)> trials,
        IReadOnlyList<(Rollout Rollout, long Previous)> attempts)
    {
        this.task = task;
        this.policy = policy;
        target = task.Skill.TargetSuccess;
        ILookup<bool, (Rollout Rollout, bool Success)> byOrigin =
            trials.OrderBy(trial => trial.Rollout.Id).ToLookup(trial => trial.Rollout.BeganMade);
        real = [.. byOrigin[false]];
        made = [.. byOrigin[true]];

        Dictionary<long, bool> successOf = made.ToDictionary(trial => trial.Rollout.Id, trial => trial.Success);
        ILookup<long, bool?> after = attempts.Where(each => successOf.ContainsKey(each.Rollout.Id))
            .ToLookup(each => each.Previous, each => (bool?)successOf[each.Rollout.Id]);
        pairs = real.ConvertAll(trial => (trial.Success, after[trial.Rollout.Id].FirstOrDefault()));

        // Earlier attempts were made with a vaguer model, and say little of what can be reached now.
        long first = made.Count > 0 ? made[0].Rollout.Id : 0;
        Attempts = [.. attempts.Select(each => each.Rollout).Where(rollout => rollout.Id >= first)];
    }

    /// <summary>The attempts at making a start since the policy's first trial from one.</summary>
    public IReadOnlyList<Rollout> Attempts { get; }

    public StartOrigins Origins => new(real.Count, Successes(real), made.Count, Successes(made));

    /// <summary>The variables that the policy reads, and that stayed as a reset left them in most of its trials.</summary>
    public IReadOnlyList<Aim> Kept => field ??= [.. made.SelectMany(trial => trial.Rollout.Steps[0].Made?.Aims ?? [])
        .Where(aim => aim.Result == AimResult.Kept)
        .GroupBy(aim => (aim.Sensing, aim.Measure))
        .Where(same => 2 * same.Count() > made.Count && Reads(same.First()))
        .Select(same => same.First())];

    /// <summary>The attempts that missed their start for the second time running. A single miss is repeated.</summary>
    public IReadOnlyList<Rollout> Unreached => field ??= [.. Attempts.GroupBy(each => each.Cell).SelectMany(SecondMisses)];

    /// <summary>The measures by which a failed real start lay outside all self-made ones, each with those starts' values.</summary>
    public IReadOnlyList<(string Measure, Stretch Made, double Failed, long Rollout)> Uncovered => field ??= [.. FindUncovered()];

    /// <summary>Whether the trials share too few values of what only a reset changes.</summary>
    public bool LacksVariety => Kept.Count > 0 && !RealTrialsProve && !StintsProve;

    /// <summary>Whether the real trials are clearly below the target.</summary>
    public bool FallsShort => made.Count > 0 && real.Count > 0 && Successes(real) < target * real.Count
        && SequentialTest.OddsBelow((double)Successes(real) / real.Count, real.Count, target) >= Settings.VerdictOdds;

    /// <summary>Whether the real trials fall short, and nothing that self-made starts could show explains it.</summary>
    public bool Disagrees =>
        FallsShort && Successes(made) >= target * made.Count && !AwaitsSpreading && !FailuresStayWithPart;

    /// <summary>How many more real trials the check takes if all of them succeed.</summary>
    public int RealTrialsLeft => RealTrialsLeftAfter(real.Select(trial => trial.Success), target);

    /// <summary>The rate to report if the pooled one would mislead: that of the real trials, or of the stints.</summary>
    public Estimate? Figure
    {
        get
        {
            if (FallsShort || (made.Count > 0 && RealTrialsProve && Unvouched > 0))
            {
                return SuccessFigure.Of(Successes(real), real.Count);
            }

            return Kept.Count > 0 && pairs.Count > 0 ? SuccessFigure.Of(pairs.Sum(ShareOf), pairs.Count) : null;
        }
    }

    /// <summary>The share of starts that the self-made ones leave out. Those count as failures.</summary>
    public double Unvouched
    {
        get
        {
            int aims = Unreached.Count + Attempts.Count(each => each.BeganOrdinary);
            double missed = made.Count == 0 ? 0 : (double)Unreached.Count / aims;
            double outside = real.Count == 0 ? 0 : (double)Uncovered.DistinctBy(each => each.Rollout).Count() / real.Count;
            return 1 - (1 - missed) * (1 - outside);
        }
    }

    private bool RealTrialsProve => real.Count > 0 && Proves((double)Successes(real) / real.Count, real.Count);

    /// <summary>The trials between two resets are not independent, so each stint counts once, with its first two trials.</summary>
    private bool StintsProve => SequentialTest.OddsOfShares(pairs.Select(ShareOf), target) >= Settings.VerdictOdds;

    private bool AwaitsSpreading => task.Skill.Undo is not null
        && Uncovered.Any(each => made.Count(trial => trial.Rollout.Id > each.Rollout) < TrialsToSpread);

    private bool FailuresStayWithPart => pairs.FindAll(pair => pair is { Real: false, Next: not null }) is var failed
        && failed.Count >= FewestFollowers - 1 && 2 * failed.Count(pair => pair.Next == true) < failed.Count;

    /// <summary>The same before any real trial.</summary>
    public static int FewestRealTrials(double target) => RealTrialsLeftAfter([], target);

    /// <summary>Whether the self-made trials may count, given the rate and the number of all trials together.</summary>
    public bool Confirms(double rate, double trials) => made.Count == 0 || RealTrialsProve
        || (RealTrialsLeft == 0 && !LacksVariety && Proves(rate * (1 - Unvouched), trials));

    /// <summary>Whether only further real trials can bring that about.</summary>
    public bool NeedsRealTrials(double rate)
    {
        bool leavesOutTooMuch = rate >= target && Unvouched > 0 && rate * (1 - Unvouched) < target + Settings.Tolerance;
        return !RealTrialsProve && !AwaitsSpreading && (RealTrialsLeft > 0 || leavesOutTooMuch);
    }

    private static int Successes(List<(Rollout Rollout, bool Success)> trials) => trials.Count(trial => trial.Success);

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

    private static double ShareOf((bool Real, bool? Next) pair) =>
        (Convert.ToInt32(pair.Real) + Convert.ToInt32(pair.Next ?? pair.Real)) / 2.0;

    /// <summary>Wald's test of a good rate against the one to rule out. Once it is passed, it stays so.</summary>
    private static int RealTrialsLeftAfter(IEnumerable<bool> successes, double target)
    {
        double good = double.Lerp(target, 1, 1 - RuledOutShare);
        double bad = RuledOutShare * target;
        double gain = Math.Log(good / bad);
        double lacking = Math.Log(Settings.VerdictOdds);
        foreach (bool success in successes.TakeWhile(_ => lacking > 0))
        {
            lacking -= success ? gain : Math.Log((1 - good) / (1 - bad));
        }

        return (int)Math.Ceiling(Math.Max(0, lacking) / gain);
    }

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

    private IEnumerable<(string, Stretch, double, long)> FindUncovered()
    {
        foreach (SensingProfile profile in policy.Sensing.Select(task.ProfileOf))
        {
            foreach (Measure measure in (profile.Measures ?? []).Where(each => policy.Reads(profile.Name, each.Name)))
            {
                double FirstValue(Rollout rollout) =>
                    rollout.Opening.FirstOrDefault(step => step.Name == profile.Name)?.Reading?.Number(measure.Name) ?? double.NaN;
                double[] values = [.. made.Select(trial => FirstValue(trial.Rollout)).Where(double.IsFinite)];
                if (values.Length == 0 || Kept.Any(aim => aim.Sensing == profile.Name && aim.Measure == measure.Name))
                {
                    continue;
                }

                Stretch covered = measure.Period is { } turn ? Stretch.ArcAround(values, turn) : new(values.Min(), values.Max());
                foreach ((Rollout rollout, _) in real.Where(trial => !trial.Success))
                {
                    double value = covered.Middle + Period.Wrap(FirstValue(rollout) - covered.Middle, measure.Period);
                    if (covered.GapTo(value) > MarginShare * covered.Length)
                    {
                        yield return (measure.Name, covered, FirstValue(rollout), rollout.Id);
                    }
                }
            }
        }
    }
}
