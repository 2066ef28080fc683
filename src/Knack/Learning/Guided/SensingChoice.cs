namespace Knack.Guided;

/// <summary>The plans under all sensing actions as of one rollout: which is best, and which to play next.</summary>
internal sealed class SensingChoice
{
    /// <summary>How strongly play follows the success that a sensing action has led to so far.</summary>
    private const double Greed = 4;

    /// <summary>The prior weights of not sensing and of a useless sensing action, beside 1 for a faultless one.</summary>
    private const double BlindWeight = 0.08, LeastWeight = 0.02;

    /// <summary>The weight that is left to a sensing action if a better one tells the same states.</summary>
    private const double UnderstudyWeight = 0.25;

    /// <summary>The effort that a rival is owed for each unit of success rate that the best plan leaves to be had.</summary>
    private const double EffortPerHeadroom = 700;

    /// <summary>Differences in success rate that chance explains, between a route with sensing and the same without.</summary>
    private const double Tolerance = 0.1;

    private readonly SensingPlan blind;
    private double[]? weights;

    /// <summary>
    /// Whether the reading makes no difference to what is done, and outcomes do not say that sensing itself helps.
    /// </summary>
    private readonly bool isSensingNeedless;

    public SensingChoice(IReadOnlyList<Experience> experiences)
    {
        // Sensing actions that classify recordings share the skill's states, so a route of one is worth a try under the others.
        SensingPlan[] sensed = [.. experiences.Where(each => !each.Sensing.IsNone).Select(each => new SensingPlan(
            each, state => experiences.Where(other => other != each).Select(other => other.Favourite(state)).OfType<int[]>()))];
        SensingPlan[] played = [.. sensed.Where(plan => plan.Experience.Rollouts > 0)];
        SensingPlan? leader = played.MaxBy(plan => plan.Worth - Suspicion(plan, played));
        int[]? common = leader?.CommonRoute;
        blind = new(experiences.Single(each => each.Sensing.IsNone), _ => common is null ? [] : [common]);
        Plans = [.. sensed, blind];
        if (leader is null)
        {
            Best = blind.Experience.Rollouts > 0 ? blind : Plans.MaxBy(Weight)!;
            return;
        }

        isSensingNeedless = common is not null && blind.States[0].Suggested is [var route]
            && (route.Trials < 3 || route.Mean > leader.Success - Tolerance);
        bool blindWins = blind.Experience.Rollouts > 0 && blind.States[0].Best.Successes > 1
            && blind.Worth + (isSensingNeedless ? Tolerance : -Suspicion(blind, played)) > leader.Worth;
        Best = blindWins ? blind : leader;
    }

    public SensingPlan[] Plans { get; }

    public SensingPlan Best { get; }

    /// <summary>A sensing action that has not had its chance to do better than <see cref="Best"/>, or null.</summary>
    public SensingPlan? Neglected => isSensingNeedless && Best != blind
        ? blind
        : Plans.FirstOrDefault(plan => plan != Best && plan.Experience.Effort < Weight(plan) * EffortPerHeadroom * Headroom);

    /// <summary>
    /// The success rate that another sensing action might add. Misreadings limit a plan, however lucky it has been.
    /// </summary>
    private double Headroom => Best == blind
        ? (isSensingNeedless ? 0.9 : 1.05) - Best.Success
        : Math.Max(0.9, Best.Target + 0.04) - Math.Min(Best.Success, 0.95 * Best.Experience.Sensing.Accuracy);

    /// <summary>Until one plan reaches the target, effort is shared out by weight × exp(greed × promise).</summary>
    public SensingPlan Next()
    {
        if (isSensingNeedless)
        {
            return Neglected is { } rival && blind.Experience.Rollouts > 3 ? rival : blind;
        }

        if (Best.Success >= Best.Target && Best.States.All(state => state.IsSolved || !state.IsStart))
        {
            return StoppingRule.IsProven(Best) && Neglected is { } rival ? rival : Best;
        }

        // Play ends only when each has used up its patience, so those with some left come first.
        SensingPlan[] open = [.. Plans.Where(plan => !IsExhausted(plan))];
        return (open.Length > 0 ? open : Plans)
            .MinBy(plan => (plan.Experience.RecentEffort + 12) / (Weight(plan) * Math.Exp(Greed * Promise(plan))))!;
    }

    /// <summary>
    /// Whether a plan has had its chance. One that feels nothing gets a short one if another does fairly well.
    /// </summary>
    public bool IsExhausted(SensingPlan plan) => StoppingRule.IsExhausted(plan, Weight(plan))
        || (plan != Best && IsMute(plan) && (Best.TellsApart || Best.Success > 0.6) && plan.Experience.Effort > 30);

    /// <summary>How informative a sensing action seems, relative to the most informative one.</summary>
    private double Weight(SensingPlan plan) => (weights ??= Weigh())[Array.IndexOf(Plans, plan)];

    private double[] Weigh()
    {
        bool anyVaries =
            Plans.Any(plan => plan.Experience.Rollouts > 0 && plan != blind && plan.Experience.Repeatability.Monotony == 0);
        double[] own =
            [.. Plans.Select(plan => plan == blind || (anyVaries && IsMute(plan)) ? BlindWeight : Informativeness(plan))];
        double[] shared = [.. Plans.Select((plan, index) => own[index] * (IsUnderstudy(plan) ? UnderstudyWeight : 1))];
        return Vectors.Scale(shared, 1 / shared.Max());

        // What works for a named state carries over, so of the sensing actions that tell the same states, one does most work.
        bool IsUnderstudy(SensingPlan plan) => IsClassified(plan) && plan != Plans.Where(IsClassified)
            .MaxBy(other => own[Array.IndexOf(Plans, other)] * other.Experience.Starts.Familiarity);
    }

    private static bool IsClassified(SensingPlan plan) => plan.Experience.Sensing.Confusion is not null;

    private static bool IsMute(SensingPlan plan) => plan.Experience.Sensing.IsNone || plan.Experience.Repeatability.Monotony > 8;

    /// <summary>The cube of how far cross-validated accuracy is above chance, less if readings do not repeat.</summary>
    private static double Informativeness(SensingPlan plan)
    {
        SensingProfile sensing = plan.Experience.Sensing;
        double chance = 1.0 / sensing.States.Count, skill = chance == 1 ? 0 : (sensing.Accuracy - chance) / (1 - chance);
        return Math.Max(LeastWeight, plan.Experience.Repeatability.Fidelity * Math.Pow(skill, 3));
    }

    /// <summary>
    /// How much of a plan's worth may be luck. It is more without sensing, and most if a finer sensing action has found a state
    /// that fails, which this one may merely not have met lately.
    /// </summary>
    private static double Suspicion(SensingPlan plan, SensingPlan[] others)
    {
        bool coarser = others.Any(other => other.States.Length > plan.States.Length && other.TellsApart);
        return (coarser ? 1.3 : plan.Experience.Sensing.IsNone ? 1 : 0.3)
            / Math.Sqrt(1 + plan.States.Sum(state => state.Best.Trials));
    }

    /// <summary>The success so far, and how well the best reading foretells success, as if after four rollouts at 30%.</summary>
    private static double Promise(SensingPlan plan)
    {
        int rollouts = plan.Experience.Rollouts;
        double seen = rollouts == 0 ? 0 : (plan.Success + plan.Outlook.Goal.Take(plan.States.Length).Max()) / 2;
        return (rollouts * seen + 4 * 0.3) / (rollouts + 4);
    }
}
