using Knack.Common;
using Knack.Learning.Guided.Diagnosing;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Reporting;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// The default learner. A model learns from the rollouts, a planner makes the best policy of it, an explorer asks what is worth
/// asking, and a judge says when the policy's own trials have proven it. docs/guided.md describes the method.
/// </summary>
internal sealed class GuidedLearner : IRuleLearner, IInspectable
{
    public const string Name = "guided";

    /// <summary>With numbers or unread variables, so many starts like the real one decide whether a rollout explores.</summary>
    private const int ImaginedStarts = 3;

    private readonly LearningTask task;
    private readonly List<Rollout> all = [];
    private readonly CellRecords cells = new();
    private readonly StartSurvey survey = new();
    private readonly TaughtVisits taught = new();
    private Experience experience;
    private PolicyChoice choice;
    private SkillStatus? status;
    private RulePolicy? reported;
    private Diagnosis? diagnosis;
    private (WorldModel Model, string Policy, Preview Preview)? previewed;

    public GuidedLearner(LearningTask task) =>
        (this.task, experience, choice) = (task, experience = new(task), new(task, experience));

    public SkillStatus Status => status ??= choice.JudgeOf(Rules).IsProven ? SkillStatus.WellTrained
        : Rules == choice.Current && choice.JudgeOf(Rules).IsRefuted && !HasQuestion() ? SkillStatus.Stuck
        : SkillStatus.Learning;

    public RulePolicy Rules => reported ??= choice.Reported;

    public Policy Policy => Rules.ToTable(sensing => task.ProfileOf(sensing).States);

    public string? WantedStart => task.Skill.WorksIn is { } state && !experience.UsesPrior && taught.IsDue(() => experience.Model) ? state : null;

    /// <summary>Any change to the skill's parts renews it.</summary>
    private double Hope => experience.LastPlayed?.Setup.Parts != task.Setup.Parts
        ? 1
        : Math.Exp(-Math.Pow(experience.ExploredInVain / (Settings.Patience * (1 + experience.Words.Basic / 15.0)), 2));

    public void Learn(Rollout rollout)
    {
        status = null;
        reported = null;
        diagnosis = null;
        all.Add(rollout);
        survey.Add(rollout);
        taught.Add(rollout);
        bool changed = cells.Add(rollout);
        (experience, choice) = changed ? (experience = new(task), new(task, experience)) : (experience, choice);
        foreach (Rollout each in (changed ? all : [rollout]).Where(each => !cells.IsLeftOut(each)))
        {
            experience.Add(each);
        }
    }

    /// <summary>
    /// Each try begins with the policy's own readings. It is then a trial of the policy, unless its start has a question that is
    /// worth asking. Numbers have no say in that, or else the policy would be tried only where it is easy.
    /// </summary>
    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
    {
        (RulePolicy policy, WorldModel model) = (choice.Current, experience.Model);
        Judge judge = choice.JudgeOf(policy);
        PolicyRun run = new(policy, rollout, task.ProfileOf);
        bool isTaught = rollout.BeganPrepared, fallsShort = judge.IsRefuted || !model.Goal.HasHit;
        rollout.Policy = (policy, false);

        // While the policy falls short, its choice of sensing action may be to blame, so other rollouts begin without it.
        bool looksItself = isTaught || (model.Words.Sensors.Length > 1 && fallsShort && random.Next(2) == 0);
        Stakes StakesOf(Situation start) => StakesAt(start, judge, looksItself ? null : run.States);
        IEnumerable<Move> Explore() =>
            new Explorer(model, rollout, random).Moves(StakesOf, Hope, insists: looksItself || run.HasNoWay, moves: !isTaught);

        bool Explores(Move next, bool hasMissed)
        {
            // A refusal counts against the policy either way. With no way known there is all to learn, but without a number
            // any move would be blind.
            if (next.Declining is not null)
            {
                return run.HasNoWay;
            }

            // A trial that is given up after a miss counts as a failure, so that is done only where little is lost.
            return (!hasMissed || fallsShort) && !choice.NeedsOnlyTrials(policy)
                && IsWorthExploring(model, new Explorer(model, rollout, random).Here, StakesOf, random);
        }

        if (looksItself)
        {
            return Explore();
        }

        // A reading may disturb the object, so a rollout that takes one for the survey is no trial.
        bool surveys = survey.IsDue && policy.Sensing.Count == 0 && model.Words.Sensors.Length > 0;
        IEnumerable<Move> looks = surveys ? model.Words.Sensors.Select(sensor => Move.Sense(sensor.Name)) : [];
        return looks.Concat(FollowOrExplore());

        IEnumerable<Move> FollowOrExplore()
        {
            (bool isDecided, bool hasMissed) = (false, false);
            foreach (Move move in run.Moves())
            {
                // A prior may know a setting that this robot has not been eased up to yet. The explorer does that.
                bool isBold = move.Kind == StepKind.Behave && model.IsBold(model.Words.Find(move.Name, move.Values).Action);
                if (isBold || (!isDecided && move.Kind != StepKind.Sense))
                {
                    isDecided = true;
                    bool explores = isBold || Explores(move, hasMissed);
                    rollout.Policy = (policy, !explores && !surveys);
                    if (explores)
                    {
                        foreach (Move experiment in Explore())
                        {
                            yield return experiment;
                        }

                        yield break;
                    }
                }

                yield return move;

                // Only a trial may go on after a miss, or the judge would take this rollout for one that was given up.
                if (surveys && move.Kind == StepKind.Basic)
                {
                    yield break;
                }

                (isDecided, hasMissed) = move.Kind == StepKind.Basic ? (false, true) : (isDecided, hasMissed);
            }
        }
    }

    public Assessment Assess() => new GuidedReport(task, choice.JudgeOf(Rules), () => experience.Model).Assess() with
    {
        Diagnosis = diagnosis ??= Diagnose(),
        Warnings = [.. cells.Warnings],
    };

    public MemoryView Inspect() => new GuidedReport(task, choice.JudgeOf(Rules), () => experience.Model).Inspect();

    /// <summary>A rollout that explores is also one trial less, which a question has to make up for.</summary>
    private static bool IsWorthExploring(WorldModel model, Situation read, Func<Situation, Stakes> stakesAt, Random random)
    {
        List<Case> like = model.StartModel.Named.FindAll(each => each.Situation.Agrees(read, model.Words.Named));
        bool varies = like.Count > 1 || model.Words.Numbers.Length > 0;
        Situation Imagined() => like.Count == 0
            ? read
            : random.Weighted(like, each => each.Weight, like[^1]).Situation with { Last = read.Last };
        return Enumerable.Range(0, varies ? ImaginedStarts : 1)
            .Select(_ => model.StartModel.Completed(Imagined(), random))
            .Average(start => new QuestionSearch(model, start, stakesAt(start), random).Best(1) is { } question
                ? question.Worth - question.Cost : 0)
            > TrialCost(model);
    }

    private static double TrialCost(WorldModel model) => model.Costs.Reset + 2;

    /// <summary>Play that has only just begun needs no explanation.</summary>
    private Diagnosis? Diagnose() => Status == SkillStatus.Stuck || (Status == SkillStatus.Learning && all.Count >= Settings.RareStartWait)
        ? new Diagnostician(experience.Model, choice.JudgeOf(Rules)).Diagnose(isStuck: Status == SkillStatus.Stuck)
        : null;

    private bool HasQuestion()
    {
        (WorldModel model, Judge judge, SeededRandom random) = (experience.Model, choice.JudgeOf(Rules), new(all.Count));
        List<Case> starts = model.StartModel.Stratified(model.Relevance.Numbers.Length > 0 ? Settings.RareStartWait : 1, random);
        return WantedStart is not null || starts.Any(start =>
            new QuestionSearch(model, start.Situation, StakesAt(start.Situation, judge, null), random).Best(1) is { } question
            && question.Worth - question.Cost > TrialCost(model));
    }

    private Preview PreviewOf(WorldModel model, RulePolicy policy)
    {
        if (previewed?.Model != model || previewed.Value.Policy != policy.Id)
        {
            previewed = (model, policy.Id, new(model, policy));
        }

        return previewed.Value.Preview;
    }

    /// <summary>The policy's forecast from a start counts as a few trials beside its real ones.</summary>
    private Stakes StakesAt(Situation start, Judge judge, string? name)
    {
        WorldModel model = experience.Model;
        Preview forecast = PreviewOf(model, judge.Policy);
        List<Case> like = model.StartModel.Named.FindAll(each => each.Situation.Agrees(start, model.Words.Named));
        Situation whole = start with { Last = null };
        whole = model.Relevance.Named.Aggregate(whole, (at, v) =>
            double.IsNaN(at.Values[v]) && like.Count > 0 ? at.With(v, like.MaxBy(each => each.Weight).Situation.Values[v]) : at);
        name ??= forecast.StartOf(whole);
        (Outlook outlook, StartRecord record) = (forecast.From(whole), judge.Starts.GetValueOrDefault(name) ?? new());
        double expected = 1 - Math.Pow(1 - outlook.Success, judge.Policy.MaxTries), weight = 2 * Settings.PriorTrials;
        double rate = (record.Successes + weight * expected) / (record.TrialsWithRefusals + weight);

        // The readings and the basic behaviour are paid for whatever the route.
        double steering = Math.Max(0, outlook.Cost - judge.Policy.Sensing.Count - model.Costs[model.Words.Basic]);
        return new(
            Math.Max(like.Sum(each => each.Weight), 1.0 / (1 + model.Starts.Count))
                * (model.Goal.Prior.Dimensions.Length > 0 ? Settings.LocalShare : 1),
            Math.Max(0, Math.Min(rate, outlook.Success + Settings.FaultRate) - Settings.ActionCost * steering),
            rate < judge.Floor || (judge.IsRefuted && rate < task.Skill.TargetSuccess),
            Hope)
        {
            PolicyMoves = Estimate.FromCounts(record.Successes, record.Trials).High < expected - Settings.MissChance
                || (judge.IsRefuted && record.Trials >= Settings.PriorTrials && rate < task.Skill.TargetSuccess)
                    ? forecast.Moves(whole) : null,
        };
    }
}
