using Knack.Learning.Guided.Exploring;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Trimming;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// Plays one rollout. Each try begins with the policy's own readings. It is then a trial of the policy, unless its start has a
/// question that is worth asking, or the policy is being trimmed. Numbers have no say in that, or else the policy would be
/// tried only where it is easy.
/// </summary>
internal sealed class RolloutPlayer
{
    /// <summary>With numbers or unread variables, so many starts like the real one decide whether a rollout explores.</summary>
    private const int ImaginedStarts = 2;

    private readonly GuidedLearner learner;
    private readonly RolloutInProgress rollout;
    private readonly Random random;
    private readonly RulePolicy policy;
    private readonly WorldModel model;
    private readonly Judge judge;
    private readonly PolicyRun run;
    private readonly bool isTaught;
    private readonly bool fallsShort;
    private readonly bool skipsPolicy;
    private readonly bool isOwedTrial;

    public RolloutPlayer(GuidedLearner learner, LearningTask task, RolloutInProgress rollout, Random random)
    {
        this.learner = learner;
        this.rollout = rollout;
        this.random = random;
        policy = learner.Choice.Current;
        model = learner.Model;
        judge = learner.Choice.JudgeOf(policy);
        run = new(policy, rollout, task.ProfileOf);
        isTaught = rollout.BeganPrepared;
        fallsShort = judge.IsRefuted || !model.Goal.HasHit;

        // While the policy falls short, its choice of sensing action may be to blame, so half of the rollouts begin without it.
        skipsPolicy = !rollout.BeganOrdinary || (model.Words.Readable > 1 && fallsShort && random.Next(2) == 0);

        double claim = learner.Choice.Prospects.ClaimToTrials(policy);
        isOwedTrial = claim == 1 || (claim > 0 && random.NextDouble() < claim);
    }

    /// <summary>A trial takes a reset, a reading and a try.</summary>
    public static double TrialCost(WorldModel model) => model.Costs.Reset + 2;

    public IEnumerable<Move> Moves(bool isSurveyDue)
    {
        rollout.Policy = (policy, false);
        if (skipsPolicy)
        {
            return Explore();
        }

        // A reading may disturb the object, so a rollout that takes one for the survey is no trial.
        bool surveys = isSurveyDue && policy.Sensing.Count == 0 && model.Words.Readable > 0;
        return (surveys ? LookAtAll() : []).Concat(FollowOrExplore(surveys));
    }

    /// <summary>A rollout from one of the few real starts of a skill that makes its own. It reads all of that start.</summary>
    public IEnumerable<Move> Survey()
    {
        rollout.Policy = (policy, false);
        return LookAtAll().Concat(Explore());
    }

    private IEnumerable<Move> LookAtAll() =>
        model.Words.Sensors.Take(model.Words.Readable).Select(sensor => Move.Sense(sensor.Name));

    private IEnumerable<Move> FollowOrExplore(bool surveys)
    {
        bool isTryDecided = false;
        bool hasMissed = false;
        bool trims = false;
        foreach (Move move in run.Moves())
        {
            bool isBold = IsBold(move);
            if (isBold || (!isTryDecided && move.Kind != StepKind.Sense))
            {
                isTryDecided = true;
                bool explores = isBold || ShouldExplore(move, hasMissed);
                trims = !explores && !hasMissed && ShouldTrim(move);
                rollout.Policy = (policy, !explores && !surveys && !trims);
                if (explores)
                {
                    foreach (Move experiment in Explore())
                    {
                        yield return experiment;
                    }

                    yield break;
                }
            }

            if (trims && ShortCutInPlaceOf(move) is { IsInDoubt: true } cut)
            {
                foreach (Move step in cut.Moves(model.Words))
                {
                    yield return step;
                }

                yield break;
            }

            yield return move;
            if (move.Kind == StepKind.Basic)
            {
                // Only a trial may go on after a miss, or the judge would take this rollout for one that was given up.
                if (surveys || trims)
                {
                    yield break;
                }

                isTryDecided = false;
                hasMissed = true;
            }
        }
    }

    /// <summary>A refusal stays a trial, so that it counts against the policy.</summary>
    private bool ShouldTrim(Move next) => next.Declining is null && learner.Choice.Prospects.IsDueForTrimming(policy);

    /// <summary>Null unless the move follows a look, since only a look tells where the run stands.</summary>
    private ShortCut? ShortCutInPlaceOf(Move move) =>
        move.Kind == StepKind.Behave && rollout.Steps is [.., { Kind: StepKind.Sense }]
            ? ShortCut.From(model, model.Complete(new Explorer(model, rollout, random).Here))
            : null;

    /// <summary>A prior may know a setting that this robot has not been eased up to yet. The explorer does that.</summary>
    private bool IsBold(Move move) =>
        move.Kind == StepKind.Behave && model.IsBold(model.Words.Find(move.Name, move.Values).Action);

    private IEnumerable<Move> Explore()
    {
        Explorer explorer = new(model, rollout, random);
        return explorer.Moves(StakesAt, learner.Hope, insists: skipsPolicy || run.HasNoWay, moves: !isTaught);
    }

    private Stakes StakesAt(Situation start) => learner.StakesAt(start, judge, skipsPolicy ? null : run.States);

    private bool ShouldExplore(Move next, bool hasMissed)
    {
        // A refusal counts against the policy either way. With no way known there is all to learn, but without a number any
        // move would be blind.
        if (next.Declining is not null)
        {
            return run.HasNoWay;
        }

        // A trial that is given up after a miss counts as a failure, so that is done only where little is lost.
        if (hasMissed && !fallsShort)
        {
            return false;
        }

        return !isOwedTrial && IsWorthExploring(new Explorer(model, rollout, random).Here);
    }

    /// <summary>A rollout that explores is also one trial less, which a question has to make up for.</summary>
    private bool IsWorthExploring(Situation read)
    {
        List<Case> alike = model.StartModel.Named.FindAll(each => each.Situation.Agrees(read, model.Words.Named));
        bool varies = alike.Count > 1 || model.Words.Numbers.Length > 0;
        int starts = varies ? ImaginedStarts : 1;
        double gains = 0;
        for (int i = 0; i < starts && gains / starts <= TrialCost(model); i++)
        {
            Situation start = Imagine(read, alike);
            Question? question = new QuestionSearch(model, start, StakesAt(start), random).Best(1);
            gains += question is { } best ? best.Worth - best.Cost : 0;
        }

        return gains / starts > TrialCost(model);
    }

    private Situation Imagine(Situation read, List<Case> alike)
    {
        Situation named = alike.Count == 0
            ? read
            : random.Weighted(alike, each => each.Weight, alike[^1]).Situation with { Last = read.Last };
        return model.StartModel.Completed(named, random);
    }
}
