using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Distributions;

namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Tells a policy's success rate, and whether play can end, from the rollouts that really followed it. It knows no model. Each
/// start is weighted by its share of the resets, so that exploring some starts more than others distorts nothing. A start that
/// the policy refuses counts against it, whatever play went on to do there.
/// </summary>
internal sealed class Judge(LearningTask task, RulePolicy policy)
{
    /// <summary>A start that came within so many rollouts may be a new one, however small its share so far.</summary>
    private const int Lately = 20;

    /// <summary>So many successes in a row clear a policy of its last failure.</summary>
    private const int SuccessesToClear = 3;

    private const int RefusalsToBeSure = 3;

    private const double QuickShare = 0.55;

    private readonly Dictionary<string, StartRecord> starts = [];
    private readonly HashSet<string> grasping = [.. task.Behaviours.Where(each => each.Grasps).Select(each => each.Name)];

    /// <summary>The attempts at making a start, each with the number of its cell's rollout before.</summary>
    private readonly List<(Rollout Rollout, long Previous)> attempts = [];
    private readonly Dictionary<string, long> latestOfCell = [];

    /// <summary>The real starts that it refused while it was the policy.</summary>
    private readonly List<Rollout> refusals = [];

    /// <summary>The trials of any policy whose resets were asked for to check self-made starts.</summary>
    private readonly List<Rollout> checks = [];
    private RealStartCheck? check;
    private int rollouts;
    private int madeStarts;

    /// <summary>The resets that all self-made starts together count as, when the starts are weighted.</summary>
    private double weightOfMade;

    /// <summary>Its failures up to the last time that the real trials which were left would have completed its proof.</summary>
    private int? failuresWhenNearlyProven;
    private int successesInRow = SuccessesToClear;
    private bool wasProven;

    public RulePolicy Policy => policy;

    public IReadOnlyDictionary<string, StartRecord> Starts => starts;

    /// <summary>The success rate, with a start that has no trials counted as failing.</summary>
    public double Rate { get; private set; }

    /// <summary>The number of independent trials that would give as exact a rate: 1 / Σ share² / trials.</summary>
    public double Trials { get; private set; }

    /// <summary>Its successes and trials from all starts together, without weights. A refusal counts as a trial.</summary>
    public (double Successes, double Trials) Tally =>
        (starts.Values.Sum(start => start.Successes), starts.Values.Sum(start => start.TrialsWithRefusals));

    /// <summary>Its trials.</summary>
    public IEnumerable<Rollout> Rollouts => starts.Values.SelectMany(start => start.Rollouts);

    /// <summary>The number of the rollout that completed its proof. It is 0 for an inherited proof, or for none.</summary>
    public long ProvenAt { get; private set; }

    /// <summary>The robot actions that its trials have cost.</summary>
    public int Actions { get; private set; }

    /// <summary>The rate that it probably reaches at least. It is for choosing between policies, and is no promise.</summary>
    public double LikelyLeast => Trials == 0 ? 0 : Estimate.FromCounts(Math.Min(1, Rate) * Trials, Trials).Low;

    /// <summary>The rate to report.</summary>
    public Estimate Figure => Check?.Figure ?? SuccessFigure.Of(starts.Values.Select(start => start.Trials > 0
        ? StratumOf(start)
        : new Stratum(ShareOf(start) * start.RefusedShare, 0, start.Refused)));

    /// <summary>What real resets say of its self-made starts, or null if play has never tried to make one.</summary>
    public RealStartCheck? Check => attempts.Count == 0 ? null : check ??= new(task, policy, Outcomes, checks, attempts);

    /// <summary>
    /// Whether its self-made trials have gone so well that it is time for the real ones. One failure does not send the person
    /// away again, but after two the policy has to earn their time anew.
    /// </summary>
    public bool AwaitsRealTrials =>
        Failures - failuresWhenNearlyProven <= 1 && !IsProven && !IsRefuted && Check!.NeedsRealTrials(Rate);

    /// <summary>The share of starts from which it would not move.</summary>
    public double Refused => starts.Values.Sum(start => ShareOf(start) * start.RefusedShare);

    /// <summary>
    /// Whether the evidence has supported the target, does not now speak against it, and leaves no common start unsolved.
    /// </summary>
    public bool IsProven => wasProven
        && Rate >= Target - Settings.Tolerance
        && !Common.Any(start => start.Successes == 0 || Falters(start))
        && Check is not { FallsShort: true };

    /// <summary>Whether one of its latest trials failed, which may be the beginning of a slump.</summary>
    public bool HasJustFailed => successesInRow < SuccessesToClear;

    /// <summary>Whether more trials cannot be expected to prove it.</summary>
    public bool IsRefuted => Common.Any(start => start.Declines) || FallsShort;

    /// <summary>The same for a final verdict, which one reading that happened to lack a number must not decide.</summary>
    public bool IsSurelyRefuted => Common.Any(start => start.Declines && start.Refused >= RefusalsToBeSure) || FallsShort;

    /// <summary>The starts that come too often to be left unsolved.</summary>
    public IEnumerable<StartRecord> Common => starts.Values.Where(start => start.Starts.Confirmed > 0
        && (start.Starts.Confirmed >= Settings.CommonShare * rollouts
            || (start.Successes == 0 && start.Starts.Latest > rollouts - Lately)));

    /// <summary>The least rate at which a start counts as solved.</summary>
    public double Floor => Math.Min(0.5, Target * 2 / 3);

    private IEnumerable<(Rollout, bool)> Outcomes =>
        starts.Values.SelectMany(start => start.Outcomes).Concat(refusals.Select(each => (each, false)));

    private int Failures => starts.Values.Sum(start => start.Trials - start.Successes);

    private double Target => task.Skill.TargetSuccess;

    /// <summary>Whether its trials show it to be below the target, or below the floor from a common start.</summary>
    private bool FallsShort =>
        Common.Any(start => Falters(start) && SequentialTest.IsBelow(start.Successes, start.TrialsWithRefusals, Floor))
        || (Tried > 1 - Settings.CommonShare && SequentialTest.IsBelow(Rate * Trials, Trials, Target))
        || Check is { FallsShort: true };

    /// <summary>The share of starts that have trials or are declined.</summary>
    private double Tried { get; set; }

    public double ShareOf(StartRecord start)
    {
        double made = start.Made == 0 ? 0 : weightOfMade * start.Made / madeStarts;
        return (start.Starts.All - start.Made + made) / (rollouts - madeStarts + weightOfMade);
    }

    /// <summary>
    /// The chance that its rate is more than halfway from the target to certainty, where a proof takes few trials. The trials of
    /// all starts count alike. It is for sharing out the rollouts, and is no promise.
    /// </summary>
    /// <param name="priorSuccesses">The successes to count beside the real ones.</param>
    /// <param name="priorFailures">The failures to count beside the real ones.</param>
    public double ChanceOfQuickProof(double priorSuccesses = 1, double priorFailures = 0.5)
    {
        (double successes, double trials) = Tally;
        return ChanceOfQuickProof(task.Skill, successes, trials, priorSuccesses, priorFailures);
    }

    /// <summary>The same for any count of trials.</summary>
    public static double ChanceOfQuickProof(
        Skill skill, double successes, double trials, double priorSuccesses = 1, double priorFailures = 0.5)
    {
        double failures = trials - successes;
        double quick = double.Lerp(skill.TargetSuccess, 1, QuickShare);
        return 1 - Beta.CDF(successes + priorSuccesses, Math.Max(0, failures + priorFailures), quick);
    }

    /// <summary>Takes a verdict that was reached by other rules.</summary>
    public void Inherit() => wasProven = true;

    /// <summary>Counts where a rollout began, and nothing else of it.</summary>
    public (StartRecord Start, PolicyReplay Replay)? AddStart(Rollout rollout)
    {
        if (!rollout.BeganOrdinary
            || PolicyReplay.Of(rollout, policy, task, grasping.Contains) is not { Start: { } name } replay)
        {
            return null;
        }

        StartRecord start = starts[name] = starts.GetValueOrDefault(name) ?? new();
        start.Starts = (start.Starts.All + 1, start.Starts.Confirmed + (replay.Confirmed ? 1 : 0),
            replay.Confirmed ? ++rollouts : start.Starts.Latest);
        rollouts += replay.Confirmed ? 0 : 1;
        start.Refused += replay.Declines ? 1 : 0;
        start.Made += rollout.BeganMade ? 1 : 0;
        madeStarts += rollout.BeganMade ? 1 : 0;
        weightOfMade = madeStarts == 0 || task.Skill.Starts is { States.Count: > 0 }
            ? madeStarts
            : Math.Min(madeStarts, RealStarts.WeightOfOthers(starts.Values.Select(each => each.Starts.All - each.Made)));
        return (start, replay);
    }

    public void Add(Rollout rollout)
    {
        if (AimedForOtherStarts(rollout))
        {
            return;
        }

        NoteOrigin(rollout);
        if (AddStart(rollout) is not var (start, replay))
        {
            return;
        }

        if (replay.Declines && !rollout.BeganMade && rollout.Policy?.Id == policy.Id)
        {
            refusals.Add(rollout);
        }

        if (!replay.Declines && !task.Versions.IsOutdated(rollout))
        {
            AddTrial(rollout, start, replay);
        }

        bool hadProof = wasProven;
        Weigh();
        ProvenAt = wasProven && !hadProof ? rollout.Id : ProvenAt;
    }

    /// <summary>Whether its start was made for other <c>starts</c> than the skill now has.</summary>
    private bool AimedForOtherStarts(Rollout rollout) => task.Skill.Undo is not null
        && rollout.Steps is [{ Made: { } made }, ..]
        && made.Declared != task.Skill.Starts?.Fingerprint();

    private void NoteOrigin(Rollout rollout)
    {
        string cell = rollout.Cell ?? "";
        if (rollout.BeganMade)
        {
            attempts.Add((rollout, latestOfCell.GetValueOrDefault(cell)));
        }

        if (rollout is { Steps: [{ Cause: ResetCause.Check }, ..], Policy.Followed: true } && !task.Versions.IsOutdated(rollout))
        {
            checks.Add(rollout);
        }

        latestOfCell[cell] = rollout.Id;
        check = null;
    }

    private void AddTrial(Rollout rollout, StartRecord start, PolicyReplay replay)
    {
        // Only a trial goes on after a miss. If it was then given up for an experiment, it counts as a failure of its policy.
        bool wasGivenUp =
            rollout.Policy is { Followed: false } && rollout.Steps.SkipLast(1).Any(step => step.Kind == StepKind.Check);

        // A run declines on an unfamiliar recording, whatever play went on to find. A wild number it reads again, as play did.
        bool metUnfamiliar = rollout.Steps.Any(step => step.Reading is { Familiar: false, IsWild: false });
        bool success = rollout.Outcome == Outcome.Success && !wasGivenUp && !metUnfamiliar;

        if (rollout.Policy is { } note && (note.Followed || wasGivenUp))
        {
            // Where another policy declined or was given up, this one might have gone on.
            if (note.Id == policy.Id || (replay.Agrees && !wasGivenUp && !rollout.Declined))
            {
                Count(note.Id);
            }
            else
            {
                start.Exclude(note.Id);
            }
        }
        else if (policy.SensesOnce && replay.Agrees)
        {
            // If a policy decides only once, any rollout that made its moves is a fair trial: nothing later could change them.
            Count("");
        }
        else if (WasRefusedByAnother(rollout))
        {
            start.Exclude(rollout.Policy!.Id);
        }

        void Count(string followed)
        {
            start.Add(followed, rollout, success);
            Actions += rollout.Actions;
            successesInRow = success ? successesInRow + 1 : 0;
        }
    }

    /// <summary>Whether the policy of its time had other numbers at which it refuses. Its trials then lack such starts.</summary>
    private bool WasRefusedByAnother(Rollout rollout) => rollout.Policy is { } note && note.Id != policy.Id
        && task.StoredPolicy(note.Id) is { SensesOnce: false } other
        && other.Sensing.All(policy.Sensing.Contains)
        && PolicyReplay.Of(rollout, other, task, grasping.Contains).Declines;

    private Stratum StratumOf(StartRecord start) => new(ShareOf(start), start.Successes, start.TrialsWithRefusals);

    private bool Falters(StartRecord start) => start.Successes < Floor * start.TrialsWithRefusals;

    private void Weigh()
    {
        (double rate, double spread, double tried) = (0, 0, 0);
        foreach (StartRecord start in starts.Values)
        {
            double share = ShareOf(start);
            tried += start.Trials > 0 || start.Declines ? share : 0;
            if (start.Trials > 0)
            {
                rate += share * start.Successes / start.TrialsWithRefusals;
                spread += share * share / start.TrialsWithRefusals;
            }
        }

        Rate = rate;
        Trials = spread == 0 ? 0 : Math.Min(1 / spread, starts.Values.Sum(start => start.TrialsWithRefusals));
        Tried = tried;

        wasProven = wasProven || (WouldProve(further: 0) && Check?.Confirms(Rate, Trials) != false);
        if (!wasProven && Check is { } made && WouldProve(further: made.RealTrialsLeft))
        {
            failuresWhenNearlyProven = Failures;
        }
    }

    /// <summary>Whether its trials would prove it after so many further successes.</summary>
    private bool WouldProve(int further)
    {
        bool Proves(double trials)
        {
            double rate = further == 0 ? Rate : (Rate * trials + further) / (trials + further);
            return SequentialTest.OddsAbove(rate, trials + further, Target) >= Settings.VerdictOdds;
        }

        // The test is exact where the starts are tried in proportion. Elsewhere it is approximate, so the discount counts twice.
        return Rate >= Target
            && Proves(Trials)
            && Proves(Math.Pow(TrialsAgainstShortfall(), 2) / Trials)
            && (rollouts + further >= Settings.RareStartWait || !policy.Rules.Any(LacksStart));
    }

    private double TrialsAgainstShortfall() => StratifiedRate.TrialsAgainst(
        SequentialTest.Short(Target),
        [.. starts.Values.Where(start => start.Trials > 0).Select(StratumOf)],
        rollouts);

    /// <summary>Whether a rule declines in a state that has not come up, and may yet.</summary>
    private bool LacksStart(Rule rule) => rule.Declines && rule.When.Any(condition => condition is StateIs);
}
