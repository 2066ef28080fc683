namespace Knack.Guided;

/// <summary>
/// The best known policy under one sensing action, as of one rollout. Each part is worked out when it is first needed.
/// </summary>
/// <param name="experience">What has been learnt under the sensing action.</param>
/// <param name="suggest">Gives, for the name of a state, routes that have worked under other sensing actions.</param>
internal sealed class SensingPlan(Experience experience, Func<string, IEnumerable<int[]>> suggest)
{
    /// <summary>
    /// The gain in success rate for which an experiment is worth a rollout, and the effort by which that has doubled.
    /// </summary>
    private const double Worthwhile = 0.003, Tiring = 300;

    private readonly Probe?[] probes = new Probe?[experience.Sensing.States.Count];

    public Experience Experience => experience;

    public double Target => experience.Task.Skill.TargetSuccess;

    public PolicyEvidence Evidence => field ??= PolicyEvidence.Of(States, experience.Starts.Familiarity);

    public Outlook Outlook => field ??= new(experience.Model, experience.Model.Goal.Chances, experience.Behaviours.Discounts);

    public StatePlan[] States =>
        field ??= [.. experience.Sensing.States.Select((name, index) =>
            new StatePlan(experience, Outlook, index, suggest(name)))];

    /// <summary>The states that rollouts have passed through, but that resets do not lead to.</summary>
    public IEnumerable<StatePlan> Waypoints =>
        States.Where(state => !state.IsStart && Vectors.Total(Outlook.Model.Confusions[state.Reading]) > 1);

    /// <summary>The expected success rate across the start states.</summary>
    public double Success => Mean(state => state.Best.Mean);

    /// <summary>That rate, less what the steps cost.</summary>
    public double Worth => Mean(state => state.Best.Worth);

    /// <summary>Whether it has found start states in which the skill works, and others in which it does not.</summary>
    public bool TellsApart => States.Any(state => state is { IsStart: true, IsSettled: true })
        && States.Any(state => state is { IsStart: true, Visits: > 1, IsSolved: false });

    /// <summary>The route that is best in every start state, if there are several such states and they agree.</summary>
    public int[]? CommonRoute
    {
        get
        {
            StatePlan[] starts = [.. States.Where(state => state.Visits > 0)];
            return starts.Length > 1 && starts.All(state =>
                state is { IsSolved: true, Best.Successes: > 1 }
                    && state.Best.Behaviours.AsSpan().SequenceEqual(starts[0].Best.Behaviours))
                ? starts[0].Best.Behaviours
                : null;
        }
    }

    /// <summary>
    /// Whether a state's fruitless effort would have paid for two tries of each behaviour, there and further on.
    /// </summary>
    public bool IsFrustrating(StatePlan state) => experience.Patience.SpentIn(state.Reading)
        > 30 + 4 * experience.Behaviours.Count * (1 + Waypoints.Count(other => other != state && !other.IsSolved));

    public Probe ProbeFor(StatePlan state) => probes[state.Reading] ??= Probe.Best(experience, Outlook, state);

    /// <summary>Whether the best experiment from this state is worth its rollout. A rare state has to promise more.</summary>
    public bool IsWorthImproving(StatePlan state) =>
        Math.Max(state.Challenger().Gain, ProbeFor(state).Gain) * Math.Min(1, 6 * state.Share)
        > Worthwhile * (1 + Math.Min(2, experience.Effort / Tiring));

    public Policy ToPolicy() => new(experience.Sensing.Name, States.ToDictionary(
        state => experience.Sensing.States[state.Reading],
        IReadOnlyList<string> (state) => experience.Behaviours.Names(state.Adopted.Behaviours)));

    /// <summary>The mean over first readings. Those that have never come up share one rollout's weight.</summary>
    private double Mean(Func<StatePlan, double> value)
    {
        double unseen = 1.0 / Math.Max(1, 0.3 * States.Count(state => state.Visits == 0));
        return experience.Starts.Familiarity * States.Sum(state => Weight(state) * value(state)) / States.Sum(Weight);

        double Weight(StatePlan state) => state.Share * (state.Visits == 0 ? unseen : 1);
    }
}
