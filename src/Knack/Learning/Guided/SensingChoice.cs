namespace Knack.Guided;

/// <summary>The plans under all sensing actions as of one rollout: which is best, and which to play next.</summary>
internal sealed class SensingChoice
{
    /// <summary>How strongly play follows the success that a sensing action has led to so far.</summary>
    private static readonly double Greed = Knob.Of("greed", 4);

    /// <summary>The prior weight of not sensing, beside 1 for a faultless sensing action.</summary>
    private static readonly double BlindWeight = Knob.Of("blind", 0.08);

    /// <summary>The effort that a rival is owed for each unit of success rate that the best plan leaves to be had.</summary>
    private const double EffortPerHeadroom = 700;

    public SensingChoice(IReadOnlyList<Experience> experiences)
    {
        SensingPlan[] sensed = [.. experiences.Where(each => !each.Sensing.IsNone).Select(each => new SensingPlan(each))];
        SensingPlan? leader = sensed.Where(plan => plan.Experience.Rollouts > 0).MaxBy(plan => plan.Worth);
        int[]? common = leader?.CommonRoute;
        Blind = new(experiences.Single(each => each.Sensing.IsNone), common);
        Plans = [.. sensed, Blind];

        // If the reading makes no difference to what is done, then it is a needless step, unless the outcomes say that it helps.
        IsSensingNeedless = common is not null && Blind.States[0].Suggested is { } blind
            && (blind.Trials < 3 || blind.Mean > leader!.Success - 0.1);
        Best = leader is null ? (Blind.Experience.Rollouts > 0 ? Blind : Plans.MaxBy(Weight)!)
            : Blind.Experience.Rollouts > 0 && Blind.States[0].Best is { Successes: > 1 } best
                && best.Worth > leader.Worth + (IsSensingNeedless ? -0.1 : 0.3 / Math.Sqrt(best.Trials)) ? Blind
            : leader;
    }

    public SensingPlan[] Plans { get; }

    public SensingPlan Best { get; }

    private SensingPlan Blind { get; }

    private bool IsSensingNeedless { get; }

    /// <summary>A sensing action that has not had the chance to show whether it does better than <see cref="Best"/>, or null.</summary>
    public SensingPlan? Neglected => IsSensingNeedless && Best != Blind ? Blind : Plans.FirstOrDefault(plan => plan != Best
        && plan.Experience.Effort < Weight(plan) * EffortPerHeadroom * ((Best == Blind && !IsSensingNeedless ? 1.05 : 0.9) - Best.Success));

    /// <summary>Shares the effort out in proportion to prior weight × exp(greed × success rate).</summary>
    public SensingPlan Next()
    {
        if (IsSensingNeedless)
        {
            return Neglected is { } rival && Blind.Experience.Rollouts > 3 ? rival : Blind;
        }

        if (Best.Success >= Best.Experience.Task.Skill.TargetSuccess && Best.States.All(state => state.IsSolved || !state.IsStart))
        {
            return StoppingRule.IsProven(Best) && Neglected is { } rival ? rival : Best;
        }

        SensingPlan[] open = [.. Plans.Where(plan => !StoppingRule.IsExhausted(plan, Weight(plan)))];
        return (open.Length > 0 ? open : Plans).MinBy(plan => (plan.Experience.Effort + 12)
            / (Weight(plan) * Math.Exp(Greed * Promise(plan))))!;
    }

    /// <summary>The success so far, and how well the best reading foretells success, both shrunk while there are few rollouts.</summary>
    private static double Promise(SensingPlan plan)
    {
        int rollouts = plan.Experience.Rollouts;
        double seen = rollouts == 0 ? 0 : (plan.Success + plan.Outlook.Goal.Take(plan.States.Length).Max()) / 2;
        return (rollouts * seen + Knob.Of("shrink", 4) * 0.3) / (rollouts + Knob.Of("shrink", 4));
    }

    /// <summary>The prior weight: the square of how far cross-validated accuracy is above chance.</summary>
    public double Weight(SensingPlan plan)
    {
        SensingProfile[] all = [.. plan.Experience.Task.Sensing];
        return Informativeness(plan.Experience.Sensing) / all.Max(Informativeness);

        static double Informativeness(SensingProfile sensing)
        {
            double chance = 1.0 / sensing.States.Count;
            return sensing.IsNone ? BlindWeight : chance == 1 ? 0.02 : Math.Max(0.02, Math.Pow(Math.Max(0, sensing.Accuracy - chance) / (1 - chance), 2));
        }
    }
}
