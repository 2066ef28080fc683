namespace Knack.Guided;

/// <summary>
/// What to try in a state without the model. The longer its proposals fail, the more often that is. Each method returns null to
/// follow the model once more.
/// </summary>
internal sealed class Fallback(SensingPlan plan, StatePlan state, RolloutInProgress rollout, Random random)
{
    /// <summary>How often to try a route again that worked before a change: at first, and once it has worked again.</summary>
    private const double Nostalgic = 0.25, Heartened = 0.75;

    /// <summary>How often to follow one of the <see cref="Hunches"/>, once so many actions were spent in vain.</summary>
    private const double Intuitive = 0.5, Puzzling = 25;

    /// <summary>
    /// How often to try something at random in a frustrating state, and how often that is a <see cref="Ramble"/> and not a
    /// <see cref="Mutation"/>.
    /// </summary>
    private const double Wild = 0.6, Rambling = 0.4;

    private readonly Experience experience = plan.Experience;

    private bool CanRamble => !state.IsSolved && plan.Outlook.Edges.Length > 0 && experience.CanSense(rollout);

    public IEnumerable<Move>? AtTheStart() =>
        (LostRoute() ?? (state.IsSound ? null : Unproposed())) is { } route ? experience.Behaviours.Moves(route)
        : state.IsSound || !plan.IsFrustrating(state) || experience.Behaviours.Count == 0
            || !Chance(state.IsSolved ? Wild / 4 : Wild) ? null
        : CanRamble && Chance(Rambling) ? Ramble.Moves(plan, rollout, random)
        : Trial.Moves(experience, state, new Mutation(plan, state, random).Draw(), random);

    /// <summary>What follows a detour is no trial of a route, so it has to sense on the way to be of use.</summary>
    public IEnumerable<Move>? AfterADetour() =>
        plan.IsFrustrating(state) && CanRamble && Chance(Wild) ? Ramble.Moves(plan, rollout, random) : null;

    /// <summary>What has broken may have been repaired, so it is tried a few times, unless a good route is as short.</summary>
    private int[]? LostRoute() =>
        experience.Routes.Tried(state.Reading)
            .Where(route => route.IsLost && route != state.Best.Route && experience.Allows(route.Behaviours, state.Reading))
            .MinBy(route => route.Behaviours.Length) is { } lost
        && (!state.IsSound || lost.Behaviours.Length < state.Best.Behaviours.Length)
        && Chance(lost.Outcomes.Successes > 0 ? Heartened : Nostalgic)
            ? lost.Behaviours
            : null;

    private int[]? Unproposed()
    {
        // The diagnosis is to say that every behaviour was tried.
        if (!state.IsSolved && StoppingRule.IsExhausted(plan, 0.7) && state.Untried.Any())
        {
            return [state.Untried.First()];
        }

        // Without sensing, a route that works now and then says little, and only a behaviour's own trial can do better.
        if (experience.Sensing.IsNone && state.Best.Successes > 0 && state.Untried.Any() && Chance(Intuitive))
        {
            return random.GetItems([.. state.Untried], 1);
        }

        return experience.Patience.SpentIn(state.Reading) > Puzzling && Chance(Intuitive)
            ? Hunches.For(experience, state.Reading, random)
            : null;
    }

    private bool Chance(double chance) => random.NextDouble() < chance;
}
