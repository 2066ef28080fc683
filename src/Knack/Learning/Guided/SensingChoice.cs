namespace Knack.Guided;

/// <summary>The plans under all sensing actions as of one rollout: which is best, and which to play next.</summary>
internal sealed class SensingChoice
{
    /// <summary>How strongly play follows the success that a sensing action has led to so far.</summary>
    private const double Greed = 4;

    /// <summary>The prior weight of not sensing, beside 1 for a faultless sensing action.</summary>
    private const double BlindWeight = 0.08;

    /// <summary>The effort that a rival is owed for each unit of success rate that the best plan leaves to be had.</summary>
    private const double EffortPerHeadroom = 700;

    public SensingChoice(IReadOnlyList<Experience> experiences)
    {
        SensingPlan[] sensed = [.. experiences.Where(each => !each.Sensing.IsNone).Select(each => new SensingPlan(
            each, state => experiences.Where(other => other != each).Select(other => other.Favourite(state)).OfType<int[]>()))];
        SensingPlan[] played = [.. sensed.Where(plan => plan.Experience.Rollouts > 0)];
        SensingPlan? leader = played.MaxBy(plan => plan.Worth - Suspicion(plan, played));
        int[]? common = leader?.CommonRoute;
        Blind = new(experiences.Single(each => each.Sensing.IsNone), _ => common is null ? [] : [common]);
        Plans = [.. sensed, Blind];

        // If the reading makes no difference to what is done, then it is a needless step, unless the outcomes say that it helps.
        IsSensingNeedless = common is not null && Blind.States[0].Suggested is [var blind]
            && (blind.Trials < 3 || blind.Mean > leader!.Success - 0.1);
        Best = leader is null ? (Blind.Experience.Rollouts > 0 ? Blind : Plans.MaxBy(Weight)!)
            : Blind.Experience.Rollouts > 0 && Blind.States[0].Best.Successes > 1
                && Blind.Worth + (IsSensingNeedless ? 0.1 : -Suspicion(Blind, played)) > leader.Worth ? Blind
            : leader;
    }

    public SensingPlan[] Plans { get; }

    public SensingPlan Best { get; }

    private SensingPlan Blind { get; }

    private bool IsSensingNeedless { get; }

    /// <summary>A sensing action that has not had the chance to show whether it does better than <see cref="Best"/>, or null.</summary>
    public SensingPlan? Neglected => IsSensingNeedless && Best != Blind ? Blind : Plans.FirstOrDefault(plan => plan != Best
        && plan.Experience.Effort < Weight(plan) * EffortPerHeadroom * Headroom);

    /// <summary>The success rate that another sensing action might add. Misreadings limit the best plan, however lucky it has been.</summary>
    private double Headroom => Best == Blind
        ? (IsSensingNeedless ? 0.9 : 1.05) - Best.Success
        : 0.9 - Math.Min(Best.Success, 0.95 * Best.Experience.Sensing.Accuracy);

    /// <summary>Shares the effort out in proportion to prior weight × exp(greed × success rate).</summary>
    public SensingPlan Next()
    {
        if (IsSensingNeedless)
        {
            return Neglected is { } rival && Blind.Experience.Rollouts > 3 ? rival : Blind;
        }

        if (Best.Success >= Best.Target && Best.States.All(state => state.IsSolved || !state.IsStart))
        {
            return StoppingRule.IsProven(Best) && Neglected is { } rival ? rival : Best;
        }

        SensingPlan[] open = [.. Plans.Where(plan => !StoppingRule.IsExhausted(plan, Weight(plan)))];
        return (open.Length > 0 ? open : Plans).MinBy(plan => (plan.Experience.Effort + 12)
            / (Weight(plan) * Math.Exp(Greed * Promise(plan))))!;
    }

    /// <summary>
    /// How much of a plan's worth may be luck. It is more if a finer sensing action has found a state that fails, which this one
    /// may merely not have met lately.
    /// </summary>
    private static double Suspicion(SensingPlan plan, SensingPlan[] others) =>
        (others.Any(other => other.States.Length > plan.States.Length && other.TellsApart) ? 1.3 : plan.Experience.Sensing.IsNone ? 1 : 0.3)
        / Math.Sqrt(1 + plan.States.Sum(state => state.Best.Trials));

    /// <summary>The success so far, and how well the best reading foretells success, both shrunk while there are few rollouts.</summary>
    private static double Promise(SensingPlan plan)
    {
        int rollouts = plan.Experience.Rollouts;
        double seen = rollouts == 0 ? 0 : (plan.Success + plan.Outlook.Goal.Take(plan.States.Length).Max()) / 2;
        return (rollouts * seen + 4 * 0.3) / (rollouts + 4);
    }

    /// <summary>The prior weight: the cube of how far cross-validated accuracy is above chance.</summary>
    public double Weight(SensingPlan plan)
    {
        return Informativeness(plan) / Plans.Max(Informativeness);

        static double Informativeness(SensingPlan plan)
        {
            SensingProfile sensing = plan.Experience.Sensing;
            double chance = 1.0 / sensing.States.Count;
            return sensing.IsNone ? BlindWeight : chance == 1 ? 0.02 : Math.Max(0.02, plan.Experience.Repeatability.Fidelity * Math.Pow(Math.Max(0, sensing.Accuracy - chance) / (1 - chance), 3));
        }
    }
}
