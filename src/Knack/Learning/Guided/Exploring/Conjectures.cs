using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// The chance that some steps do what the model does not expect: that the basic behaviour works after them, or that the last of
/// them has an effect. It starts from a prior that falls with their number, and every similar try that failed lowers it.
/// </summary>
internal sealed class Conjectures(WorldModel model)
{
    private const int Drawn = 16, LongestDrawn = 3, LatestHits = 3;

    private Vocabulary Words => model.Words;

    /// <summary>While some states have never been met, the way likelier leads through those than an unfelt step.</summary>
    private double Unfelt { get; } = ChanceOfUnfelt(model) * model.Relevance.Named.Aggregate(1.0, (share, v) => share * Math.Pow(
        model.Goal.HasHit ? 1 : (model.Goal.Trials.Select(trial => trial.At.Values[v]).Distinct().Count() + 1.0)
            / (model.Words.Variables[v].States!.Length + 1), 2));

    /// <summary>
    /// The chance that an unknown sequence of this length is the one, where it repeats a step a third of the time.
    /// </summary>
    public double Prior(IReadOnlyList<(int Action, double[] Parameters)> steps, Situation at)
    {
        int[] before = [.. steps.Select(step => step.Action).Where(action => action < Words.Basic)];

        // Where numbers explain the successes, or these still lack a step, one that helps elsewhere would be a further region.
        bool isFurther = model.Goal.HasHit && (model.Relevance.Numbers.Length > 0 || model.Goal.IsWeak)
            && !(model.Goal.IsWeak && model.Goal.Covers(at));
        double unfelt = Unfelt * (isFurther ? Settings.RegionOdds : 1);
        return unfelt * before.Index().Aggregate(1.0, (prior, each) => prior * (each.Index == 0
            ? 1.0 / Words.Basic
            : Settings.LongerChance * (2.0 / 3 / Words.Basic + (each.Item == before[each.Index - 1] ? 1.0 / 3 : 0))));
    }

    /// <summary>
    /// Each behaviour alone, a few longer sequences, and the steps that came before effects which the model cannot explain.
    /// </summary>
    public IEnumerable<int[]> Sequences(Situation here, Random random)
    {
        int count = Words.Basic;
        IEnumerable<int[]> singles =
            (count <= 2 * Drawn ? Enumerable.Range(0, count) : Enumerable.Range(0, 2 * Drawn).Select(_ => random.Next(count)))
            .Select(int[] (action) => [action]);
        IEnumerable<int[]> longer = Enumerable.Range(0, count == 0 ? 0 : Drawn).Select(index =>
        {
            int[] sequence = new int[2 + index % (LongestDrawn - 1)];
            for (int i = 0; i < sequence.Length; i++)
            {
                sequence[i] = i > 0 && random.Next(3) == 0 ? sequence[i - 1] : random.Next(count);
            }

            return sequence;
        });
        IEnumerable<int[]> replications =
            from action in Enumerable.Range(0, count)
            from use in model[action].Uses.Where(use => use.Before.Agrees(here, Words.Named) && IsSurprise(action, use))
                .TakeLast(LatestHits)
            let before = use.Before.Actions.Where(each => each < count).ToArray()
            from sequence in (int[][])[.. Enumerable.Range(1, LongestDrawn).Select(length => before.TakeLast(length).ToArray()),
                .. before.Distinct().Select(int[] (each) => [each])]
            select (int[])[.. sequence, action];
        return Words.Task.Creativity ? singles.Concat(longer).Concat(replications) : singles;
    }

    /// <summary>The chance that the basic behaviour works in a situation that these steps have led to.</summary>
    public double OfSuccess(double prior, Situation at, double[] parameters, int[] steps)
    {
        // The condition may be on all that is known, or on just one variable or parameter.
        Scale[] scales = model.Goal.Prior.Scales;
        int[] dimensions =
            [.. Enumerable.Range(0, scales.Length).Where(d => !double.IsNaN(InWindow.Value(d, at.Values, parameters)))];
        bool single = !model.Goal.HasHit && dimensions.Length > 1;
        dimensions = model.Goal.HasHit
            ? [.. dimensions.Where(d => d >= at.Values.Length || model.Relevance.Variables.Contains(d))] : dimensions;
        (double whole, double[] alone) = (1, [.. dimensions.Select(_ => 1.0)]);
        double least = dimensions.Any(d => d >= Words.Named.Length) ? Settings.NarrowShare / 4 : 0;
        Dictionary<int, double> excused = [];

        // A step that helps where the basic behaviour works part of the time does so at all of those numbers.
        Region? partly = steps.Length == 0
            ? null
            : model.Goal.Consensus.FirstOrDefault(each => each.HoldsButForSteps(at, parameters));
        foreach (Trial trial in model.Goal.Trials)
        {
            double history = Likeness(trial.At, steps, at), all = 1;
            bool isInSame = history > 0 && partly?.HoldsButForSteps(trial.At, trial.Parameters) == true;
            for (int i = 0; i < dimensions.Length && history > 0; i++)
            {
                int d = dimensions[i];
                double gap = InWindow.Value(d, trial.At.Values, trial.Parameters) - InWindow.Value(d, at.Values, parameters);
                double near = double.IsNaN(gap) ? 0 : d < Words.Named.Length ? (gap == 0 ? 1 : 0)
                    : isInSame ? 1
                    : Math.Max(least, Math.Exp(-Math.Pow(scales[d].Wrap(gap) / (scales[d].Span * Settings.NarrowShare), 2)));
                (all, alone[i]) = (all * near, alone[i] * (1 - history * near * (1 - Settings.MissChance)));
            }

            // A success is only a hint where the basic behaviour works now and then anyhow, or where no region explains it.
            double usual = all > 0 && history > 0
                && (steps.Length > 0 || (trial.Hit && !model.Goal.Covers(trial.At, trial.Parameters)))
                ? Math.Min(model.Goal.Chance(trial.At, trial.Parameters), 1 - Settings.MissChance) : 0;
            double ratio = !trial.Hit ? Settings.MissChance / (1 - usual)
                : usual > 0 ? (1 - Settings.MissChance) / Math.Max(usual, Settings.WorthTrying)
                : Settings.MissChance;
            double factor = double.Lerp(1, ratio, history * Math.Max(all, all > 0 ? least : 0));
            whole *= factor;
            foreach (int other in factor < 1 && steps.Length == 0
                ? trial.At.Actions.Where(action => action < Words.Basic).Except(at.Actions) : [])
            {
                excused[other] = excused.GetValueOrDefault(other, 1) * factor;
            }
        }

        // One behaviour may have spoilt all the tries that came after it.
        whole += whole == 0 ? 0 : excused.Values.Sum(factor => whole / factor - whole) / Math.Max(1, Words.Basic);
        return Tempered(prior * (single ? (whole + alone.Average()) / 2 : whole));
    }

    /// <summary>
    /// The chance that the robot carries a behaviour out. Trips in the same states count most, but those elsewhere do too.
    /// </summary>
    public double OfCompletion(int action, Situation at)
    {
        if (model[action].Completes is null)
        {
            return 1;
        }

        // The step before may have caused a trip in a way that no reading shows, which must not condemn the behaviour alone.
        int StepBefore(Situation then) => then.Actions.LastOrDefault(each => each < Words.Basic, -1);
        List<Use> alike =
            [.. model[action].Uses.Where(use => use.Before.Agrees(at, Words.Named) && StepBefore(use.Before) == StepBefore(at))];
        double usual = (model[action].Uses.Count(use => use.Completed) + Settings.Hope) / (model[action].Uses.Count + 1);
        return alike.Exists(use => use.Completed)
            ? (alike.Count(use => use.Completed) + usual) / (alike.Count + 1)
            : usual * Math.Pow(Settings.MissChance, alike.Count);
    }

    /// <summary>The chance that the last step has an effect here after the others, beyond what is known.</summary>
    public double OfEffect(double prior, Situation at, int[] steps, bool knowsWay)
    {
        // A try that only repeats the one before it says little more, whether it is past or planned.
        (int action, double odds) = (steps[^1], prior);
        bool IsRepeat(Situation before) => before.Actions.Count(each => each == action) >= steps.Count(each => each == action);
        Use? first = null;
        foreach (Use use in model[action].Uses)
        {
            if (use.Before.Agrees(at, Words.Named) && use.After.Any(double.IsFinite)
                && Likeness(use.Before, steps.AsSpan(..^1), at) is > 0 and double like)
            {
                // Faults lead anywhere, so only changes to one state confirm each other.
                bool confirms = IsSurprise(action, use)
                    && new Situation((first ??= use).After).Agrees(new(use.After), Words.Named);
                odds *= double.Lerp(1,
                    confirms ? 1 / Settings.FaultRate : IsRepeat(use.Before) ? Settings.Hope : Settings.MissChance, like);
            }
        }

        // A first use here is the table's question, unless only an effect that needs a second variable is left to hope for.
        bool isFirst = steps.Length == 1 && first is null && (knowsWay || Words.Named.Length < 2 || model[action].Uses.IsEmpty);
        return isFirst ? 0 : Tempered(odds) * (IsRepeat(at) ? Settings.MissChance : 1);
    }

    /// <summary>
    /// From odds to a chance. A conjecture that keeps being confirmed and still is not in the model is beyond the model.
    /// </summary>
    public static double Tempered(double odds) => odds / (1 + odds) / (1 + odds * Settings.FaultRate);

    /// <summary>Where every behaviour has been used and none shows, the way can only lie in one that does not.</summary>
    private static double ChanceOfUnfelt(WorldModel model)
    {
        bool wereAllUsed = Enumerable.Range(0, model.Words.Basic).All(action => model[action].Uses.Count > 0);
        return wereAllUsed && !model.Relevance.Actions.Any(model.Relevance.IsFelt) ? 1 : Settings.UnfeltChance;
    }

    /// <summary>
    /// 1 for a history that is just these steps, less the more others it has between or before them, and 0 if it lacks them.
    /// </summary>
    private double Likeness(Situation then, ReadOnlySpan<int> steps, Situation now)
    {
        (int found, int between, bool others) = (steps.Length, 0, false);
        int[] actions = then.Actions;
        for (int i = actions.Length - 1; i >= 0; i--)
        {
            if (found > 0 && actions[i] == steps[found - 1])
            {
                found--;
            }
            else if (actions[i] < Words.Basic)
            {
                (between, others) = (between + (found > 0 ? 1 : 0), others || !now.Actions.Contains(actions[i]));
            }
        }

        return found > 0 ? 0 : Math.Pow(1 - 2 * Settings.FaultRate, between) * (others ? 1 - 2 * Settings.MissChance : 1);
    }

    /// <summary>Whether a variable that matters changed in a way that the model does not count on.</summary>
    private bool IsSurprise(int action, Use use) => model[action].Changed(use) && model.Relevance.Variables.Any(v =>
        model[action].Compare(use, v) is var result
        && (result.Astray || (result is { Expected: true, Moved: true }
            && model[action].TakesHold?.Chance(use.Before, use.Parameters) < 1 - Settings.WorthTrying)));
}
