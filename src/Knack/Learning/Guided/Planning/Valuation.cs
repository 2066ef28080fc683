namespace Knack.Guided;

/// <summary>
/// Given a value for each state, works out what a behaviour is expected to lead to. An untried one takes constant time.
/// </summary>
internal sealed class Valuation(WorldModel model, double[] values)
{
    private static readonly double UsualSlip = new Effect([], Effect.UsuallySlippery).Slip;

    private readonly double[] overDestinations = Vectors.Filled(model.States.Live, double.NaN);
    private readonly double[] overFunnels = Vectors.Filled(model.Behaviours, double.NaN);

    /// <summary>
    /// Σ qₛ(t) value(t) over the targets t other than s, and the chance of reaching one of them; both allow for slips.
    /// </summary>
    public (double Leaving, double Moves) Of(int state, int behaviour)
    {
        BehaviourBelief effect = model[behaviour];
        double mean, stay, slip = UsualSlip;
        if (effect.IsInformed(state))
        {
            Effect here = effect.At(state);
            (mean, stay, slip) = (Vectors.Dot(here.Targets, values), here.Targets[state], here.Slip);
        }
        else
        {
            double[] destinations = model.Regularities.Effects.Destinations[state];
            ReadOnlySpan<double> funnels = effect.Kinds.AsSpan(EffectPrior.Kinds);
            if (double.IsNaN(overDestinations[state]))
            {
                overDestinations[state] = Vectors.Dot(destinations, values);
            }

            if (double.IsNaN(overFunnels[behaviour]))
            {
                overFunnels[behaviour] = EffectPrior.FunnelReach * Vectors.Dot(funnels, values);
            }

            Blend mix = effect.MixAt(state);
            mean = mix.Expect(model.States, state, overDestinations[state], values) + overFunnels[behaviour];
            stay = mix.Stay + mix.Move * destinations[state] + EffectPrior.FunnelReach * funnels[state];
        }

        return ((1 - slip) * Math.Max(0, mean - stay * values[state]), (1 - slip) * (1 - stay));
    }
}
