using Knack.Common;
using Knack.Learning.Guided.Diagnosing;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Quickening;
using Knack.Learning.Guided.Reporting;
using Knack.Learning.Guided.Resetting;
using Knack.Learning.Guided.Revising;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// The default learner. A model learns from the rollouts, a search finds the best policy in it, an explorer asks what is worth
/// asking, and a judge says when the policy's own trials have proven it. docs/guided.md describes the method.
/// </summary>
internal sealed class GuidedLearner : IRuleLearner, IInspectable
{
    public const string Name = "guided";

    /// <summary>Each so many behaviours to explore add as much patience again.</summary>
    private const double BehavioursPerPatience = 15;

    /// <summary>So do each so many parameters of the basic behaviour, if they are expected to follow measures.</summary>
    private const double ParametersPerPatience = 3;

    /// <summary>A first success among numbers may take a hundred tries, so it gets so many times the patience.</summary>
    private const double PatienceAmongNumbers = 2;

    /// <summary>The policy's preview from a start counts as so many trials beside its real ones.</summary>
    private const double PreviewTrials = 2 * Settings.PriorTrials;

    private readonly LearningTask task;
    private readonly List<Rollout> all = [];
    private readonly CellRecords cells = new();
    private readonly StartSurvey survey = new();
    private readonly TaughtVisits taught = new();
    private readonly StartChoice starts;
    private Experience experience;
    private SkillStatus? status;
    private bool? isAtLoss;
    private RulePolicy? reported;
    private Diagnosis? diagnosis;
    private (WorldModel Model, string Policy, Preview Preview)? previewed;

    public GuidedLearner(LearningTask task)
    {
        this.task = task;
        starts = new(this, task);
        experience = new(task);
        Choice = new(task, experience);
    }

    public SkillStatus Status => status ??= FindStatus();

    public RulePolicy Rules => reported ??= Choice.Reported;

    public Policy Policy => Rules.ToTable(sensing => task.ProfileOf(sensing).States);

    public bool TriesWrittenRules => Choice.TriesWrittenRules && Choice.Course!.IsAsWritten(Choice.Current.Id);

    public bool MayGetQuicker => Choice.Timed is not null && Choice.Quickening is not null;

    public string? WantedStart => MayVisitTaught && taught.IsDue(() => Model) ? task.Skill.WorksIn : null;

    internal PolicyChoice Choice { get; private set; }

    internal Vocabulary Words => experience.Words;

    internal WorldModel Model => experience.Model;

    /// <summary>It fades as exploring brings nothing new. Any change to the skill's parts or rules renews it.</summary>
    internal double Hope
    {
        get
        {
            if (task.Setup.HasChangedSince(experience.LastPlayed?.Setup))
            {
                return 1;
            }

            int following = experience.Words.Hints.Followed.Length;
            double size = 1 + experience.Words.Basic / BehavioursPerPatience + following / ParametersPerPatience;
            double patience = Settings.Patience * size;
            patience *= Model.Goal is { HasHit: false, Prior.Dimensions.Length: > 0 } ? PatienceAmongNumbers : 1;
            return Math.Exp(-Math.Pow(experience.ExploredInVain / patience, 2));
        }
    }

    /// <summary>Whether the policy is refuted, and no experiment is worth its time.</summary>
    internal bool IsAtLoss => isAtLoss ??= Rules == Choice.Current && Choice.JudgeOf(Rules).IsRefuted && !HasQuestion();

    private bool MayVisitTaught =>
        task.Skill.WorksIn is not null && !experience.UsesPrior && !TriesWrittenRules && !MayGetQuicker;

    private bool MakesStarts => task.Skill.Undo is not null;

    public void Learn(Rollout rollout)
    {
        status = null;
        isAtLoss = null;
        reported = null;
        diagnosis = null;
        all.Add(rollout);
        survey.Add(rollout);
        starts.Add(rollout);

        // If written rules fail, play begins in the taught situation as it would have without them.
        if (rollout.Policy is not { Followed: true } note || Choice.Course?.IsAsWritten(note.Id) != true)
        {
            taught.Add(rollout);
        }

        bool startsAfresh = cells.Add(rollout);
        if (startsAfresh)
        {
            experience = new(task);
            Choice = new(task, experience);
        }

        List<Rollout> unlearnt = startsAfresh ? all : [rollout];
        foreach (Rollout each in unlearnt.Where(each => !cells.IsLeftOut(each)))
        {
            experience.Add(each);
        }
    }

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
    {
        if (rollout.BeganOrdinary && Choice.Timed is { Quickest.HasJustFailed: false } && Choice.Quickening is { } step)
        {
            rollout.Policy = (Choice.Current, step.IsTrial);
            return new PolicyRun(step.Policy, rollout, task.ProfileOf).Moves();
        }

        if (rollout.BeganOrdinary && Choice.TriesWrittenRules)
        {
            rollout.Policy = (Choice.Current, true);
            return new PolicyRun(Choice.Current, rollout, task.ProfileOf).Moves();
        }

        if (rollout.BeganOrdinary && Choice.Course is { IsRehearsalDue: true } course && !Choice.JudgeOf(Rules).IsProven)
        {
            rollout.Policy = (Choice.Current, false);
            return new Rehearsal(Model, course.Written.Policy, rollout, random).Moves();
        }

        RolloutPlayer player = new(this, task, rollout, random);
        bool showsRealStart = MakesStarts && starts.IsSurveying && rollout.Steps is [{ Kind: StepKind.Reset, Prepared: null }];
        return showsRealStart ? player.Survey() : player.Moves(survey.IsDue && !MakesStarts);
    }

    public StartRequest NextStart(string? cell, ResetCause? obstacle) => starts.Next(cell, obstacle);

    public IEnumerable<Move> MakeStart(string? cell, RolloutInProgress making, Random random) =>
        new StartMaker(Model, cell, starts.StartToRepeat(cell), making, random).Moves();

    public Assessment Assess() => Report().Assess() with
    {
        RunDuration = TimeOfRuns(),
        Diagnosis = diagnosis ??= Diagnose(),
        RuleChanges = Choice.Course is { } course
            ? new WrittenAccount(course, Choice.JudgeOf(Rules), Choice.Prospects).Sentences()
            : [],
        Warnings = [.. cells.Warnings, .. WarningsOnOwnStarts()],
    };

    public MemoryView Inspect() => Report().Inspect();

    public Judge JudgeOf(RulePolicy policy) => Choice.JudgeOf(policy);

    /// <summary>What exploring could win at a start. Without a name, the start is named by what the policy would read.</summary>
    internal Stakes StakesAt(Situation start, Judge judge, string? name)
    {
        WorldModel model = Model;
        Preview preview = PreviewOf(model, judge.Policy);
        List<Case> alike = model.StartModel.Named.FindAll(each => each.Situation.Agrees(start, model.Words.Named));
        Situation whole = WithLikeliestStates(model, start, alike);
        name ??= preview.StartOf(whole);
        Outlook outlook = preview.From(whole);
        StartRecord record = judge.Starts.GetValueOrDefault(name) ?? new();
        double expected = 1 - Math.Pow(1 - outlook.Success, judge.Policy.MaxTries);
        double rate = (record.Successes + PreviewTrials * expected) / (record.TrialsWithRefusals + PreviewTrials);

        double frequency = Math.Max(alike.Sum(each => each.Weight), 1.0 / (1 + model.Starts.Count));
        double share = frequency * (model.Goal.Prior.Dimensions.Length > 0 ? Settings.LocalShare : 1);

        // The readings and the basic behaviour are paid for whatever the route.
        double steering = Math.Max(0, outlook.Cost - judge.Policy.Sensing.Count - model.Costs[model.Words.Basic]);
        double value = Math.Max(0, Math.Min(rate, outlook.Success + Settings.FaultRate) - Settings.ActionCost * steering);

        bool sharesBlame = judge.IsRefuted && rate < task.Skill.TargetSuccess;
        bool disappoints = Estimate.FromCounts(record.Successes, record.Trials).High < expected - Settings.MissChance;
        bool drags = task.Skill.MaxReadings > 1 && judge.ChanceOfQuickProof() < 1 / Settings.VerdictOdds;
        bool doubtsMoves = disappoints || ((sharesBlame || drags) && record.Trials >= Settings.PriorTrials);
        return new(share, value, rate < judge.Floor || sharesBlame, Hope)
        {
            PolicyMoves = doubtsMoves ? preview.Moves(whole) : null,
        };
    }

    /// <summary>A start without its history, whose unread states are those of the commonest start that is like it.</summary>
    private static Situation WithLikeliestStates(WorldModel model, Situation start, List<Case> alike)
    {
        Situation whole = start with { Last = null };
        foreach (int v in model.Relevance.Named)
        {
            if (double.IsNaN(whole.Values[v]) && alike.Count > 0)
            {
                whole = whole.With(v, alike.MaxBy(each => each.Weight).Situation.Values[v]);
            }
        }

        return whole;
    }

    private RunDuration? TimeOfRuns()
    {
        double seconds = ProvenPolicies.SecondsOf(Choice.JudgeOf(Rules));
        double? before = Choice.Timed is { } proven ? ProvenPolicies.SecondsOf(proven.First) : null;
        return double.IsNaN(seconds) ? null : new(seconds) { SecondsBefore = before, MayShrink = MayGetQuicker };
    }

    private GuidedReport Report() => new(task, Choice.JudgeOf(Rules), () => Model);

    private SkillStatus FindStatus()
    {
        if (Choice.JudgeOf(Rules).IsProven)
        {
            return SkillStatus.WellTrained;
        }

        if (MakesStarts && Choice.JudgeOf(Rules).Check is { Disagrees: true })
        {
            return SkillStatus.Stuck;
        }

        bool isStuck = IsAtLoss && WantedStart is null && (!MakesStarts || starts.IsFresh);
        return isStuck ? SkillStatus.Stuck : SkillStatus.Learning;
    }

    private IEnumerable<string> WarningsOnOwnStarts()
    {
        if (MakesStarts && Status == SkillStatus.Stuck && Choice.JudgeOf(Rules).Check is { Disagrees: false })
        {
            yield return "Play made its own starts. If a move can spoil the part without any reading showing it, that may be why "
                + "it is stuck. Let the undoing behaviour fail in that case, or remove 'undo'.";
        }
    }

    /// <summary>Play that has only just begun needs no explanation.</summary>
    private Diagnosis? Diagnose()
    {
        bool isStuck = Status == SkillStatus.Stuck;
        bool isSlow = Status == SkillStatus.Learning && all.Count >= Settings.RareStartWait;
        return isStuck || isSlow ? new Diagnostician(Model, Choice.JudgeOf(Rules)).Diagnose(isStuck) : null;
    }

    private bool HasQuestion()
    {
        WorldModel model = Model;
        Judge judge = Choice.JudgeOf(Rules);
        SeededRandom random = new(all.Count);
        List<Case> cases = model.StartModel.Stratified(model.Relevance.Numbers.Length > 0 ? Settings.RareStartWait : 1, random);
        if (model.HasUntriedRival() && Hope > Settings.MissChance)
        {
            return true;
        }

        foreach (Case start in cases)
        {
            QuestionSearch search = new(model, start.Situation, StakesAt(start.Situation, judge, name: null), random);
            if (search.Best(1) is { } question && question.Worth - question.Cost > RolloutPlayer.TrialCost(model))
            {
                return true;
            }
        }

        return false;
    }

    private Preview PreviewOf(WorldModel model, RulePolicy policy)
    {
        if (previewed?.Model != model || previewed.Value.Policy != policy.Id)
        {
            previewed = (model, policy.Id, new(model, policy));
        }

        return previewed.Value.Preview;
    }
}
