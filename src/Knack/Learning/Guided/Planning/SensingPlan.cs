namespace Knack.Guided;

/// <summary>The best known policy under one sensing action, as of one rollout. Each part is worked out when it is first needed.</summary>
/// <param name="experience">What has been learnt under the sensing action.</param>
/// <param name="suggestion">A route that works in every state of another sensing action, if this one is <c>none</c>.</param>
internal sealed class SensingPlan(Experience experience, int[]? suggestion = null)
{
    private readonly Probe?[] probes = new Probe?[experience.Sensing.States.Count];

    public Experience Experience => experience;

    public Outlook Outlook => field ??= new(experience.Model, experience.Model.Goal.Chances, experience.Behaviours.Discounts);

    public StatePlan[] States =>
        field ??= [.. Enumerable.Range(0, probes.Length).Select(reading => new StatePlan(experience, Outlook, reading, suggestion))];

    /// <summary>The expected success rate across the start states.</summary>
    public double Success => States.Sum(state => state.Share * state.Best.Mean);

    /// <summary>That rate, less what the steps cost.</summary>
    public double Worth => States.Sum(state => state.Share * state.Best.Worth);

    /// <summary>The route that is best in every start state, if there are several such states and they agree.</summary>
    public int[]? CommonRoute
    {
        get
        {
            StatePlan[] starts = [.. States.Where(state => state.Visits > 0)];
            return starts.Length > 1 && starts.All(state =>
                state is { IsSolved: true, Best.Successes: > 1 } && state.Best.Behaviours.AsSpan().SequenceEqual(starts[0].Best.Behaviours))
                ? starts[0].Best.Behaviours
                : null;
        }
    }

    public Probe ProbeFor(StatePlan state) => probes[state.Reading] ??= Probe.Best(experience, Outlook, state);

    /// <summary>What the best experiment from this state may gain.</summary>
    public double OpenGain(StatePlan state) => Math.Max(state.Challenger().Gain, ProbeFor(state).Gain);

    public Policy ToPolicy() => new(experience.Sensing.Name, States.ToDictionary(
        state => experience.Sensing.States[state.Reading],
        IReadOnlyList<string> (state) => experience.Behaviours.Names(state.Best.Behaviours)));
}
