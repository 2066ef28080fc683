using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Skills;

namespace Knack.Learning.Guided.Diagnosing;

/// <summary>
/// Finds why a skill is not well-trained. It names a cause only on evidence for that cause, and otherwise says that it does not
/// know.
/// </summary>
internal sealed class Diagnostician(WorldModel model, Judge judge)
{
    /// <summary>A cure is named if it promises this much more success.</summary>
    public const double Noticeable = 0.06;

    private const int PlentyOfReadings = 10, MostListed = 200, StartsLookedAt = 40;

    private Skill Skill => model.Words.Task.Skill;

    private Preview Preview => field ??= new(model, judge.Policy);

    /// <param name="isStuck">Whether play has given up. Otherwise it may only need more time.</param>
    public Diagnosis Diagnose(bool isStuck)
    {
        List<string> unsolved = Starts(start => start.Declines && judge.Common.Contains(start));
        List<string> solved = Starts(start => start.Trials > 0 && start.Successes >= judge.Floor * start.TrialsWithRefusals);
        bool meetsTarget = judge.Trials >= Settings.PriorTrials && judge.Rate >= Skill.TargetSuccess;
        if (judge.Check is { Disagrees: true } check)
        {
            return new([], []) { Causes = [RealStartsDiffer(check.Origins)] };
        }

        bool isOnCourse = !isStuck && !judge.IsRefuted && meetsTarget;
        return new([.. unsolved.Select(state => new UnsolvedState(state, Tried(state)))], solved)
        {
            Causes = isOnCourse ? [ProofUnfinished()] : Causes(unsolved, solved, isStuck),
        };
    }

    private List<string> Starts(Func<StartRecord, bool> sort) =>
        [.. judge.Starts.Where(each => sort(each.Value)).Select(each => each.Key).Order(StringComparer.Ordinal)];

    /// <summary>A faulty reading makes every later part look faulty too, so the causes come in the order of a run.</summary>
    private List<Cause> Causes(List<string> unsolved, List<string> solved, bool isStuck)
    {
        SensingCauses sensing = new(model, judge);
        TryCauses tries = new(model, judge);
        MoveCauses moves = new(model);
        if (!model.Goal.HasHit)
        {
            return [tries.NeverWorked()];
        }

        // A state that behaves like two looks like a slip to the search, which would then promise too much from more readings.
        List<Cause> twins = [.. sensing.Twins()];
        if (twins.Count == 0)
        {
            twins.AddRange(sensing.LuckyStarts(unsolved, Preview.StartOf));
        }

        List<Cause> unpredictable = [.. moves.Unpredictable()];
        bool isTrusted = twins.Count == 0 && (unpredictable.Count == 0 || !PromisesTooMuch());
        List<Cause> readings = isTrusted ? [.. MoreReadings()] : [];
        List<Cause> causes = [.. sensing.Unreliable(), .. twins, .. readings];
        if (twins.Count + readings.Count == 0 && moves.AllWereTriedIn(StartsWithoutWay()) && (isStuck || judge.IsRefuted))
        {
            string from = unsolved is [] or [SensingAction.AnyState] ? "the starts that fail" : Words.List(unsolved);
            causes.Add(tries.MayMakeUpForMeasure() ? tries.NoParametersFrom(from) : moves.Missing(from, solved));
        }

        causes.AddRange([.. unpredictable, .. tries.Ceiling()]);
        if (causes.Count == 0 && model.Relevance.Numbers.Length == 0)
        {
            causes.AddRange(sensing.WeakStart());
        }

        if (causes.Count == 0)
        {
            causes.AddRange(tries.BetterWhereTaught());
        }

        return causes.Count > 0 ? causes : [Unknown(isStuck)];
    }

    /// <summary>
    /// The starts from which the policy fails. Where it fails from all, and yet play has had successes, those show a way.
    /// </summary>
    private List<Situation> StartsWithoutWay()
    {
        List<(Case Start, Outlook Outlook)> starts = [.. model.StartModel.Stratified(StartsLookedAt, new SeededRandom(0))
            .Select(start => (start, Preview.From(start.Situation)))];
        List<Case> declined = [.. starts.Where(each => each.Outlook.Success < Settings.WorthTrying).Select(each => each.Start)];
        bool worksElsewhere = starts.Exists(each => each.Outlook.Success > judge.Floor);
        bool wasOnlyTaught = model.Goal.Trials.All(trial => trial.IsTaught || !trial.Hit);
        return worksElsewhere || wasOnlyTaught ? [.. declined.Select(start => start.Situation)] : [];
    }

    /// <summary>Whether the model gives the policy more than its trials allow, so that its advice is worth little.</summary>
    private bool PromisesTooMuch() =>
        Evaluator.Impartial(model).Rate(judge.Policy).Outlook.Success > judge.Rate + 2 * Noticeable;

    private IEnumerable<Cause> MoreReadings()
    {
        if (Skill.MaxReadings >= NumberProblems.MaxReadings / 2)
        {
            yield break;
        }

        int more = Math.Max(PlentyOfReadings, 2 * Skill.MaxReadings);
        double now = SuccessWith(Skill.MaxReadings);
        double then = SuccessWith(more);
        if (then > now + Noticeable && then > Skill.TargetSuccess - Noticeable)
        {
            yield return new(
                CauseKind.MoreReadings,
                $"A policy that may read more often is expected to reach {Words.Percent(then)} instead of {Words.Percent(now)}. "
                + $"Set 'max-readings: {more}', then play again.");
        }
    }

    private double SuccessWith(int readings) =>
        Evaluator.Impartial(model).Rate(PolicySearch.Find(model, readings, judge.Policy)).Outlook.Success;

    private Cause RealStartsDiffer(StartOrigins origins) => new(
        CauseKind.RealStartsDiffer,
        $"The policy succeeded in {origins.MadeSuccesses} of {origins.MadeTrials} trials from the starts that play made, "
        + $"but only in {origins.RealSuccesses} of {origins.RealTrials} from real resets. "
        + (judge.Check!.Uncovered.Count > 0
            ? "Real starts lie where play's own do not. "
            : "So real starts differ in something that no reading shows, and that handling the part takes away. ")
        + $"Add a sensing action that shows it. Or remove 'undo', run 'knack forget {Skill.Name}', and play from real resets.");

    private Cause ProofUnfinished() => judge.AwaitsRealTrials
        ? new(
            CauseKind.ProofUnfinished,
            $"Nothing is known to stand in the way. The policy's trials give {Words.Percent(judge.Rate)}, but too few of them "
            + "began from real resets. Play on, with somebody there to reset.")
        : TooFewTrials();

    private Cause TooFewTrials() => new(
        CauseKind.ProofUnfinished,
        $"Nothing is known to stand in the way. The policy's trials give {Words.Percent(judge.Rate)}, but they are too few "
        + $"to prove the target of {Words.Percent(Skill.TargetSuccess)}. Play on, or lower 'target-success'.");

    private Cause Unknown(bool isStuck) => new(
        CauseKind.Unknown,
        "I do not know what stands in the way. "
        + (isStuck ? "'knack play --actions 500' searches on" : "More play may show it")
        + (Skill.WorksIn is null ? ", and naming a situation in which it works under 'works-in' helps." : "."));

    /// <summary>The routes that have been tried from a start: no move at all, and each behaviour that was used there.</summary>
    private IReadOnlyList<string>[] Tried(string start)
    {
        bool WasUsed(int action) => model[action].Uses.Exists(use => Preview.StartOf(use.Before) == start);
        IEnumerable<string> used = Enumerable.Range(0, model.Words.Basic).Where(WasUsed).Select(model.Words.NameOf);
        return [[], .. used.Distinct().Take(MostListed).Select(IReadOnlyList<string> (name) => [name])];
    }
}
